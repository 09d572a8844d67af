interface PowerLaw {
  readonly from: number;
  readonly to: number;
  /** dN/dm = weight m^-slope. */
  readonly slope: number;
  readonly weight: number;
}

/** Kroupa (2001, MNRAS 322, 231), from 0.08 to 100 Msun and continuous at 0.5 Msun. */
const LIGHT: PowerLaw = { from: 0.08, to: 0.5, slope: 1.3, weight: 1 };
const HEAVY: PowerLaw = { from: 0.5, to: 100, slope: 2.3, weight: 0.5 };

function countOf({ from, to, slope, weight }: PowerLaw): number {
  return (weight * (to ** (1 - slope) - from ** (1 - slope))) / (1 - slope);
}

function massAtCount({ from, slope, weight }: PowerLaw, count: number): number {
  return (from ** (1 - slope) + (count * (1 - slope)) / weight) ** (1 / (1 - slope));
}

const LIGHT_COUNT: number = countOf(LIGHT);
const TOTAL_COUNT: number = LIGHT_COUNT + countOf(HEAVY);

/** The mass in Msun that a given fraction of the stars lie below. */
export function kroupaMass(fraction: number): number {
  const count = fraction * TOTAL_COUNT;
  return count < LIGHT_COUNT ? massAtCount(LIGHT, count) : massAtCount(HEAVY, count - LIGHT_COUNT);
}
