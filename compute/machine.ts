import { Worker } from "node:worker_threads";
import type { Arena } from "../ecs/arena.js";
import { type Instances, instantiate, listKernels, type ModulePlan, type TaskKernel } from "./instances.js";
import { builtFile, compileModule, type ModuleName } from "./modules.js";
import * as slot from "./task-board.js";
import type { WorkerStart } from "./worker.js";

export interface ModuleRequest {
  readonly name: ModuleName;
  readonly layout?: Record<string, number>;
  /** Private memory for each thread; the module imports its address as `layout.scratch`. */
  readonly scratchBytes?: number;
}

/** The kernel modules of one simulation, on the main thread and on workers that share its memory. */
export class Machine {
  private readonly plans: ModulePlan[];
  private readonly instances: Instances;
  private readonly kernels: TaskKernel[];
  private readonly kernelNumbers: Map<TaskKernel, number>;
  private readonly board: Int32Array;
  private readonly workers: Worker[] = [];

  constructor(
    readonly arena: Arena,
    requests: readonly ModuleRequest[],
    readonly threads: number,
  ) {
    this.plans = requests.map(({ name, layout = {}, scratchBytes = 0 }): ModulePlan => {
      const scratchStride = Math.ceil(scratchBytes / 64) * 64;
      const scratchBase = arena.allocate(Uint8Array, scratchStride * threads).byteOffset;
      return { name, module: compileModule(name), layout, scratchBase, scratchStride };
    });
    this.instances = instantiate(this.plans, arena.memory, 0);
    this.kernels = listKernels(this.instances);
    this.kernelNumbers = new Map(this.kernels.map((kernel, number) => [kernel, number]));
    this.board = arena.allocate(Int32Array, slot.BOARD_SLOTS);
  }

  /** The main thread's instance of a module. */
  exportsOf<Exports>(name: ModuleName): Exports {
    return this.instances[name] as Exports;
  }

  /** Runs `kernel(task, argument)` for every task from 0 to `tasks` - 1, in any order, and waits for all. */
  parallel(kernel: TaskKernel, tasks: number, argument: number): void {
    if (tasks <= 1 || this.threads === 1) {
      for (let task = tasks - 1; task >= 0; task--) kernel(task, argument);
      return;
    }
    if (this.workers.length === 0) this.startWorkers();
    const board = this.board;
    board[slot.KERNEL] = this.kernelNumbers.get(kernel) as number;
    board[slot.ARGUMENT] = argument;
    Atomics.store(board, slot.UNFINISHED, tasks);
    Atomics.store(board, slot.UNCLAIMED, tasks);
    Atomics.add(board, slot.ROUND, 1);
    if (Atomics.load(board, slot.SLEEPERS) > 0) Atomics.notify(board, slot.ROUND);
    slot.takeTasks(board, this.kernels);
    this.awaitTasks();
    if (board[slot.FAILED] !== 0) throw new Error("A kernel failed on a worker thread");
  }

  close(): void {
    for (const worker of this.workers.splice(0)) void worker.terminate();
  }

  private awaitTasks(): void {
    for (let poll = 0, left = 1; left > 0; poll++) {
      left = Atomics.load(this.board, slot.UNFINISHED);
      if (left > 0 && poll > slot.POLLS_BEFORE_SLEEP) Atomics.wait(this.board, slot.UNFINISHED, left);
    }
  }

  /** Nothing waits for a worker to start: until it has, the others take its share. */
  private startWorkers(): void {
    for (let thread = 1; thread < this.threads; thread++) {
      const workerData: WorkerStart = {
        plans: this.plans,
        memory: this.arena.memory,
        board: this.board,
        thread,
      };
      const worker = new Worker(builtFile("compute/worker.js"), { workerData, execArgv: [] });
      worker.on("error", (error: Error) =>
        process.emitWarning(`Worker thread ${thread} stopped: ${error.message}`),
      );
      worker.unref();
      this.workers.push(worker);
    }
  }
}
