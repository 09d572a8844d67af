import { workerData } from "node:worker_threads";
import { instantiate, listKernels, type ModulePlan } from "./instances.js";
import { POLLS_BEFORE_SLEEP, ROUND, SLEEPERS, takeTasks } from "./task-board.js";

export interface WorkerStart {
  readonly plans: readonly ModulePlan[];
  readonly memory: WebAssembly.Memory;
  readonly board: Int32Array;
  readonly thread: number;
}

function awaitNextRound(board: Int32Array, round: number): void {
  for (let poll = 0; poll < POLLS_BEFORE_SLEEP; poll++) if (Atomics.load(board, ROUND) !== round) return;
  Atomics.add(board, SLEEPERS, 1);
  Atomics.wait(board, ROUND, round);
  Atomics.sub(board, SLEEPERS, 1);
}

const { plans, memory, board, thread } = workerData as WorkerStart;
const kernels = listKernels(instantiate(plans, memory, thread));
// Serves until the main thread terminates it.
for (;;) {
  const round = Atomics.load(board, ROUND);
  takeTasks(board, kernels);
  awaitNextRound(board, round);
}
