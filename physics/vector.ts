/** Much quicker than `Math.hypot`, whose care about overflow a cluster's numbers do not need. */
export function length(x: number, y: number, z: number): number {
  return Math.sqrt(x * x + y * y + z * z);
}
