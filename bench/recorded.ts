/**
 * Single runs of established codes on the benchmark's cluster files, measured for this project on one core of
 * an AMD EPYC (Zen 3, AVX2) virtual machine with GCC 12.2. The machine was often busy: allow 20% in cost.
 *
 * - NBODY6++GPU (Wang et al. 2015), github.com/nbody6ppgpu/Nbody6PPGPU-beijing at e101bce: AVX, no GPU or MPI,
 *   its profiling timer replaced by a cheap clock. Errors are from its own bookkeeping.
 * - PeTar (Wang et al. 2020), github.com/lwang-astro/PeTar at e969ec7, with SDAR edf1568 and FDPS 7.0: AVX2,
 *   no MPI or OpenMP. Errors are from a direct sum. It is designed for far larger clusters than these.
 */
export interface RecordedRun {
  readonly cluster: string;
  readonly code: "NBODY6++GPU" | "PeTar";
  readonly setting: string;
  /** Myr. */
  readonly until: number;
  /** User CPU time times the calibration rate, over `until`: calibration pairs per Myr. */
  readonly cost: number;
  /** The final energy error, over the cluster's energy with each binary as one body. */
  readonly error: number;
}

type Row = [string, RecordedRun["code"], string, number, number, number];

const ROWS: readonly Row[] = [
  ["equal-1k", "NBODY6++GPU", "eta 0.01", 16, 8.04e7, 6.9e-7],
  ["equal-1k", "NBODY6++GPU", "eta 0.02", 16, 5.99e7, 2.1e-5],
  ["equal-1k", "PeTar", "default", 16, 9.32e7, 6.5e-6],
  ["kroupa-4k", "NBODY6++GPU", "eta 0.01", 8, 1.49e9, 1.4e-5],
  ["kroupa-4k", "NBODY6++GPU", "eta 0.02", 8, 8.84e8, 5.9e-6],
  ["kroupa-4k", "PeTar", "default", 8, 2.77e9, 8.8e-5],
  ["kroupa-4k", "PeTar", "tree step doubled", 8, 1.76e9, 4.3e-4],
  ["binaries-4k", "NBODY6++GPU", "eta 0.01", 2, 2.99e9, 5.8e-8],
  ["binaries-4k", "PeTar", "default", 2, 1.41e10, 1.6e-3],
  ["collapse-2k", "NBODY6++GPU", "eta 0.01", 5, 1.69e9, 8.3e-2],
  ["collapse-2k", "NBODY6++GPU", "eta 0.02", 5, 1.65e9, 5.6e-2],
  ["collapse-2k", "PeTar", "default", 5, 6.95e9, 2.5e-1],
  ["kroupa-16k", "NBODY6++GPU", "eta 0.01", 2, 1.2e10, 2.3e-7],
  ["kroupa-16k", "PeTar", "default", 1, 2.23e10, 1.5e-7],
  ["kroupa-16k", "PeTar", "tree step doubled", 1, 1.39e10, 1.7e-6],
];

export const RECORDED_RUNS: readonly RecordedRun[] = ROWS.map(
  ([cluster, code, setting, until, cost, error]) => ({ cluster, code, setting, until, cost, error }),
);

/** The run that Hoarfrost's time is held against. */
export function referenceRun(name: string): RecordedRun {
  const run = RECORDED_RUNS.find(({ cluster, setting }) => cluster === name && setting === "eta 0.01");
  if (run === undefined) throw new Error(`No run of ${name} is recorded.`);
  return run;
}
