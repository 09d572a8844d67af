import type { ModuleName } from "./modules.js";

/** What a thread needs to make its own instance of a kernel module. It can be sent to a worker. */
export interface ModulePlan {
  readonly name: ModuleName;
  readonly module: WebAssembly.Module;
  /** Constants that the module imports from "layout", mostly addresses. */
  readonly layout: Record<string, number>;
  /** Each thread's private memory, imported as `layout.scratch`: thread k's starts at base + k stride. */
  readonly scratchBase: number;
  readonly scratchStride: number;
}

/** A parallel kernel: it does one task, and its result must not depend on which thread runs it. */
export type TaskKernel = (task: number, argument: number) => void;

export type Instances = Partial<Record<ModuleName, WebAssembly.Exports>>;

/** Instantiates in order, so that a module can import the functions of an earlier one under its name. */
export function instantiate(
  plans: readonly ModulePlan[],
  memory: WebAssembly.Memory,
  thread: number,
): Instances {
  const instances: Instances = {};
  for (const plan of plans) {
    const layout = { ...plan.layout, scratch: plan.scratchBase + thread * plan.scratchStride };
    instances[plan.name] = new WebAssembly.Instance(plan.module, {
      ...instances,
      env: { memory },
      layout,
    }).exports;
  }
  return instances;
}

/** Every exported function, in an order that all threads agree on. */
export function listKernels(instances: Instances): TaskKernel[] {
  return Object.values(instances)
    .flatMap((exports) => Object.values(exports))
    .filter((value): value is TaskKernel => typeof value === "function");
}
