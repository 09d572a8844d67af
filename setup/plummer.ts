import { type RandomStream, randomVector, type Vector } from "../physics/random.js";

export interface Motion {
  readonly position: Vector;
  readonly velocity: Vector;
}

/** Cuts the sphere at 39 scale radii, so that no stray star drags the centre of mass out of the core. */
const KEPT_MASS: number = 0.999;

/** A draw from the isotropic Plummer sphere with G = M = a = 1 (Aarseth, Hénon & Wielen 1974, A&A 37, 183). */
export function drawPlummer(random: RandomStream): Motion {
  const radius = 1 / Math.sqrt((KEPT_MASS * random()) ** (-2 / 3) - 1);
  const escapeSpeed = Math.SQRT2 * (1 + radius * radius) ** -0.25;
  // The speed over the escape speed has the density q² (1 - q²)^3.5, which stays below 0.1.
  let q = random();
  while (0.1 * random() > q * q * (1 - q * q) ** 3.5) q = random();
  return { position: randomVector(random, radius), velocity: randomVector(random, q * escapeSpeed) };
}
