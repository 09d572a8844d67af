// The map of a thread's private memory, about 1 MiB. Nothing in it outlives a call.
import { scratch } from "./layout";

export const MAXIMUM_STARS: i32 = 512;
export const BODY_BYTES: usize = 192;
export const LINK_BYTES: usize = 48;
export const STAGES: i32 = 5;
/** A row of the extrapolation table: the time, then up to 12 variables a body, each in two lanes. */
export const ROW_BYTES: usize = 16 * (1 + 12 * 512);
export const POINT_BYTES: usize = 128;

export const bodyPool: usize = scratch;
export const chainMembers: usize = bodyPool + 2 * 512 * BODY_BYTES;
export const chainLinks: usize = chainMembers + 512 * 4;
export const spareLinks: usize = chainLinks + 512 * LINK_BYTES;
/** Twice the length of a chain, which grows from the middle towards both ends. */
export const chainOrder: usize = spareLinks + 512 * LINK_BYTES;
export const unchained: usize = chainOrder + 2 * 512 * 4;
export const frontier: usize = unchained + 512 * 4;
export const pairList: usize = frontier + 512 * 4;
export const leapfrogPoints: usize = pairList + 512 * 4;
export const leapfrogLinks: usize = leapfrogPoints + 512 * POINT_BYTES;
export const tableRows: usize = leapfrogLinks + 512 * 2 * LINK_BYTES;
export const tableWeights: usize = tableRows + <usize>STAGES * ROW_BYTES;
export const stepChange: usize = tableWeights + <usize>STAGES * 16;
export const spareOrbit: usize = stepChange + ROW_BYTES;
export const passingOrbit: usize = spareOrbit + 64;
export const arcStart: usize = passingOrbit + 64;
export const arcImpulse: usize = arcStart + 64;
export const groupCentre: usize = arcImpulse + 64;
export const turnState: usize = groupCentre + 64;
