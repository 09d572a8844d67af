// How a thread's private memory is divided. The total must fit `scratchBytes` in compute/field/module.ts.
import { scratch } from "./layout";

const KIB: usize = 1024;

/** 400 KiB for partial sums (totals.ts). No other kernel may write here. @inline */
export function ledgerArea(): usize {
  return scratch;
}

/** 16 KiB for the bodies that a kernel holds fixed while others stream past. @inline */
export function targetArea(): usize {
  return scratch + 400 * KIB;
}

/** 48 KiB for the bodies or expansions being worked on. @inline */
export function workArea(): usize {
  return scratch + 416 * KIB;
}

/** 48 KiB for the sources of tides. @inline */
export function tideArea(): usize {
  return scratch + 464 * KIB;
}

/** 128 KiB for stacks and short lists. @inline */
export function stackArea(): usize {
  return scratch + 512 * KIB;
}

/** 384 KiB for one expansion at each depth of the tree. @inline */
export function frameArea(): usize {
  return scratch + 640 * KIB;
}

export const LIST_BYTES: usize = 1024 * KIB;

/** `LIST_BYTES` for long lists. @inline */
export function listArea(): usize {
  return scratch + 1024 * KIB;
}
