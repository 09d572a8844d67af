export interface OrbitalElements {
  /** Negative for an unbound pair. */
  readonly semiMajorAxis: number;
  readonly eccentricity: number;
}

/** From relative position, relative velocity and G(m1 + m2), as seven numbers. */
export function orbitalElements(state: Float64Array): OrbitalElements {
  const [x, y, z, vx, vy, vz, pull] = state;
  const overDistance = 1 / Math.hypot(x, y, z);
  const speed2 = (vx * vx + vy * vy + vz * vz) / pull;
  const radial = (x * vx + y * vy + z * vz) / pull;
  const along = speed2 - overDistance;
  return {
    semiMajorAxis: 1 / (2 * overDistance - speed2),
    eccentricity: Math.hypot(along * x - radial * vx, along * y - radial * vy, along * z - radial * vz),
  };
}
