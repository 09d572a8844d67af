// Gravity written out plainly, to test the kernels against. A star is [mass, x, y, z, vx, vy, vz].
import { GRAVITY, KERNEL_TIME_PER_MYR } from "../../physics/units.js";

export const minus = (a, b) => a.map((value, axis) => value - b[axis]);
export const dot = (a, b) => a.reduce((sum, value, axis) => sum + value * b[axis], 0);
export const norm = (a) => Math.sqrt(dot(a, a));
export const position = (star) => star.slice(1, 4);
export const velocity = (star) => star.slice(4, 7);

/** The acceleration of every star, from the pairs (i, j) that `counts` admits. */
export function accelerations(stars, softening = 0, counts = (_i, _j) => true) {
  return stars.map((star, i) => {
    const sum = [0, 0, 0];
    stars.forEach((other, j) => {
      if (j === i || !counts(i, j)) return;
      const separation = minus(position(other), position(star));
      const factor = (GRAVITY * other[0]) / (dot(separation, separation) + softening ** 2) ** 1.5;
      for (let axis = 0; axis < 3; axis++) sum[axis] += factor * separation[axis];
    });
    return sum;
  });
}

/** The sum that the paper's gradient acceleration multiplies by ε²/24. */
export function gradientTerms(stars) {
  const pulls = accelerations(stars);
  return stars.map((star, i) => {
    const sum = [0, 0, 0];
    stars.forEach((other, j) => {
      if (j === i) return;
      const r = minus(position(other), position(star));
      const a = minus(pulls[j], pulls[i]);
      for (let axis = 0; axis < 3; axis++) {
        sum[axis] += ((GRAVITY * other[0]) / norm(r) ** 5) * (dot(r, r) * a[axis] - 3 * dot(a, r) * r[axis]);
      }
    });
    return sum;
  });
}

export function totalEnergy(stars, softening = 0) {
  let energy = 0;
  stars.forEach(([mass, x, y, z, vx, vy, vz], i) => {
    energy += 0.5 * mass * (vx * vx + vy * vy + vz * vz);
    for (let j = 0; j < i; j++) {
      const other = stars[j];
      const distance2 = (other[1] - x) ** 2 + (other[2] - y) ** 2 + (other[3] - z) ** 2;
      energy -= (GRAVITY * mass * other[0]) / Math.sqrt(distance2 + softening ** 2);
    }
  });
  return energy;
}

/** The classical Runge-Kutta method, in equal steps. */
export function rungeKutta(start, myr, steps) {
  const step = (myr * KERNEL_TIME_PER_MYR) / steps;
  const slope = (stars) => accelerations(stars).map((pull, i) => [0, ...velocity(stars[i]), ...pull]);
  const move = (stars, slopes, length) =>
    stars.map((star, i) => star.map((value, slot) => value + length * slopes[i][slot]));
  let stars = start;
  for (let count = 0; count < steps; count++) {
    const first = slope(stars);
    const second = slope(move(stars, first, step / 2));
    const third = slope(move(stars, second, step / 2));
    const fourth = slope(move(stars, third, step));
    stars = move(move(stars, first, step / 6), second, step / 3);
    stars = move(move(stars, third, step / 3), fourth, step / 6);
  }
  return stars;
}

/** The largest displacement of any star, over the reference's rms distance from the origin. */
export function positionError(stars, reference) {
  const radius = Math.sqrt(
    reference.reduce((sum, star) => sum + norm(position(star)) ** 2, 0) / reference.length,
  );
  return Math.max(...stars.map((star, i) => norm(minus(position(star), position(reference[i]))))) / radius;
}

/** Two stars at apocentre about a moving centre, in a plane tilted about the x axis. */
export function binary(firstMass, secondMass, axis, eccentricity, centre = [0, 0, 0, 0, 0, 0], tilt = 0) {
  const mass = firstMass + secondMass;
  const distance = axis * (1 + eccentricity);
  const speed = Math.sqrt((GRAVITY * mass * (1 - eccentricity)) / distance);
  const relative = [distance, 0, 0, 0, speed * Math.cos(tilt), speed * Math.sin(tilt)];
  const star = (own, share) => [own, ...centre.map((value, slot) => value + share * relative[slot])];
  return [star(firstMass, -secondMass / mass), star(secondMass, firstMass / mass)];
}

export function elements(first, second) {
  const pull = GRAVITY * (first[0] + second[0]);
  const r = minus(position(second), position(first));
  const v = minus(velocity(second), velocity(first));
  const pointer = r.map((value, axis) => ((dot(v, v) - pull / norm(r)) * value - dot(r, v) * v[axis]) / pull);
  return { axis: 1 / (2 / norm(r) - dot(v, v) / pull), eccentricity: norm(pointer), pointer };
}
