import type { Settings } from "./settings.js";

/** Output times closer than this fraction of the interval are one and the same. */
const COINCIDENCE: number = 1e-9;

/** The product in decimal, rounded once, so that three times 0.1 is the 0.3 that a user would ask for. */
function multiple(count: number, every: number): number {
  const [mantissa, exponent] = every.toExponential().split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  return Number(`${BigInt(whole + fraction) * BigInt(count)}e${Number(exponent) - fraction.length}`);
}

/** The time of the output after the one at `previous`, for a simulation that is now at `time`. */
export function nextOutputTime(
  time: number,
  previous: number,
  { until, output: { every } }: Settings,
): number {
  const margin = COINCIDENCE * Math.min(every, until);
  let count = Math.floor(time / every);
  while (multiple(count, every) < time || multiple(count, every) <= previous + margin) count++;
  const next = multiple(count, every);
  return next < until - margin ? next : until;
}
