import type { TaskKernel } from "./instances.js";

/** Slots of the shared board through which threads take tasks. Busy slots sit on separate cache lines. */
export const ROUND: number = 0;
export const KERNEL: number = 1;
export const ARGUMENT: number = 2;
export const SLEEPERS: number = 3;
export const FAILED: number = 4;
export const UNCLAIMED: number = 16;
export const UNFINISHED: number = 32;
export const BOARD_SLOTS: number = 48;

/** A wake-up from `Atomics.wait` costs some 30 µs, so a thread first polls for about ten times that. */
export const POLLS_BEFORE_SLEEP: number = 40_000;

/**
 * Runs tasks until none is unclaimed. The kernel is read after the claim: the board cannot change while a
 * claimed task is unfinished. Tasks are handed out from the last to the first.
 */
export function takeTasks(board: Int32Array, kernels: readonly TaskKernel[]): void {
  for (let left = Atomics.load(board, UNCLAIMED); left > 0; left = Atomics.load(board, UNCLAIMED)) {
    if (Atomics.compareExchange(board, UNCLAIMED, left, left - 1) !== left) continue;
    try {
      kernels[board[KERNEL]](left - 1, board[ARGUMENT]);
    } catch (error) {
      Atomics.store(board, FAILED, 1);
      throw error;
    } finally {
      if (Atomics.sub(board, UNFINISHED, 1) === 1) Atomics.notify(board, UNFINISHED);
    }
  }
}
