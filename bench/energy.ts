/** Energies by direct summation in float64. This checks the simulator, so it shares no code with it. */
import { allocateStars, type Stars } from "../physics/stars.js";
import { GRAVITY } from "../physics/units.js";

/** pc: ten times the widest binary of the benchmark's clusters, and far below the distance between stars. */
const WIDEST_BINARY: number = 0.01;

/** Neumaier's compensated sum: binaries can hold a thousand times the energy that errors are set against. */
function compensatedSum(terms: Float64Array): number {
  let sum = 0;
  let lost = 0;
  for (const term of terms) {
    const next = sum + term;
    lost += Math.abs(sum) >= Math.abs(term) ? sum - next + term : term - next + sum;
    sum = next;
  }
  return sum + lost;
}

/** Msun (km/s)². */
export function totalEnergy({ mass, x, y, z, vx, vy, vz }: Stars): number {
  const shares = new Float64Array(mass.length);
  for (let star = 0; star < mass.length; star++) {
    let depth = 0;
    for (let other = 0; other < star; other++) {
      const dx = x[other] - x[star];
      const dy = y[other] - y[star];
      const dz = z[other] - z[star];
      depth += mass[other] / Math.sqrt(dx * dx + dy * dy + dz * dz);
    }
    shares[star] = mass[star] * (0.5 * (vx[star] ** 2 + vy[star] ** 2 + vz[star] ** 2) - GRAVITY * depth);
  }
  return compensatedSum(shares);
}

/** The binaries at the head of a table, each on adjacent rows, as McLuster and our generator write them. */
export function countLeadingBinaries({ mass, x, y, z, vx, vy, vz }: Stars): number {
  let row = 0;
  for (; row + 1 < mass.length; row += 2) {
    const gap = (column: Float64Array): number => column[row + 1] - column[row];
    const speed = Math.hypot(gap(vx), gap(vy), gap(vz));
    const inverseAxis =
      2 / Math.hypot(gap(x), gap(y), gap(z)) - speed ** 2 / (GRAVITY * (mass[row] + mass[row + 1]));
    if (inverseAxis < 1 / WIDEST_BINARY) break;
  }
  return row / 2;
}

/** The energy with each leading binary as one body at its centre of mass, in Msun (km/s)². */
export function clusterEnergy(stars: Stars): number {
  const binaries = countLeadingBinaries(stars);
  const bodies = allocateStars(stars.mass.length - binaries);
  const bodyOf = (row: number): number => (row < 2 * binaries ? row >> 1 : row - binaries);
  stars.mass.forEach((mass, row) => {
    bodies.mass[bodyOf(row)] += mass;
  });
  for (const name of ["x", "y", "z", "vx", "vy", "vz"] as const) {
    stars[name].forEach((value, row) => {
      bodies[name][bodyOf(row)] += (value * stars.mass[row]) / bodies.mass[bodyOf(row)];
    });
  }
  return totalEnergy(bodies);
}
