// Textbook celestial mechanics, written apart from the kernels so that it can judge them.

export type Vector = readonly [number, number, number];

export interface Orbit {
  readonly r: Vector;
  readonly v: Vector;
  readonly mu: number;
}

export interface Star {
  readonly mass: number;
  readonly r: Vector;
  readonly v: Vector;
}

export const ZERO: Vector = [0, 0, 0];

export const scale = (a: Vector, k: number): Vector => [k * a[0], k * a[1], k * a[2]];
/** a + k b. */
export const add = (a: Vector, b: Vector, k = 1): Vector => [
  a[0] + k * b[0],
  a[1] + k * b[1],
  a[2] + k * b[2],
];
export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vector): number => Math.sqrt(dot(a, a));
export const distance = (a: Vector, b: Vector): number => norm(add(a, b, -1));
export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export const specificEnergy = ({ r, v, mu }: Orbit): number => dot(v, v) / 2 - mu / norm(r);
export const semiMajorAxis = (orbit: Orbit): number => -orbit.mu / (2 * specificEnergy(orbit));
export const period = (orbit: Orbit): number => 2 * Math.PI * Math.sqrt(semiMajorAxis(orbit) ** 3 / orbit.mu);
export const momentum = ({ r, v }: Pick<Orbit, "r" | "v">): Vector => cross(r, v);
export const eccentricityVector = ({ r, v, mu }: Orbit): Vector =>
  add(scale(cross(v, cross(r, v)), 1 / mu), r, -1 / norm(r));
export const eccentricity = (orbit: Orbit): number => norm(eccentricityVector(orbit));

export interface Elements {
  /** Negative for a hyperbola. */
  readonly a: number;
  readonly e: number;
  /** Eccentric or hyperbolic anomaly. */
  readonly anomaly?: number;
  readonly inclination?: number;
  readonly node?: number;
  readonly pericentre?: number;
}

function aboutZ([x, y, z]: Vector, angle: number): Vector {
  return [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle), z];
}

export function fromElements(mu: number, elements: Elements): Orbit {
  const { a, e, anomaly = 0, inclination = 0, node = 0, pericentre = 0 } = elements;
  const [cos, sin] =
    a > 0 ? [Math.cos(anomaly), Math.sin(anomaly)] : [Math.cosh(anomaly), Math.sinh(anomaly)];
  const size = Math.abs(a);
  const minor = size * Math.sqrt(Math.abs((1 - e) * (1 + e)));
  const rate = Math.sqrt(mu / size) / (a * (1 - e * cos));
  const orient = (inPlane: Vector): Vector => {
    const [x, y] = aboutZ(inPlane, pericentre);
    return aboutZ([x, y * Math.cos(inclination), y * Math.sin(inclination)], node);
  };
  return {
    mu,
    r: orient([a * (cos - e), minor * sin, 0]),
    v: orient([-size * sin * rate, minor * cos * rate, 0]),
  };
}

/** Kepler's equation in the easy direction. */
export function timeFromPericentre(mu: number, { a, e }: Elements, anomaly: number): number {
  const meanAnomaly = a > 0 ? anomaly - e * Math.sin(anomaly) : e * Math.sinh(anomaly) - anomaly;
  return meanAnomaly * Math.sqrt(Math.abs(a) ** 3 / mu);
}
