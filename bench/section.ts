import type { Calibration } from "./calibration.js";

export interface Options {
  /** Short runs of small clusters, which try the benchmark itself and judge no target. */
  readonly quick: boolean;
  /** KEY=VALUE settings for every run of Hoarfrost. */
  readonly set: readonly string[];
  /** Names of clusters; empty means all. */
  readonly only: readonly string[];
  readonly seeds: number;
  /** Wall seconds that any one run may take. */
  readonly timeout: number;
  readonly clusters?: string;
  readonly peer?: string;
  readonly calibrate?: string;
}

export interface Target {
  readonly name: string;
  /** NaN when the measurement failed, which misses the target. */
  readonly value: number;
  readonly comparison: "≤" | "≥";
  readonly limit: number;
  /** The reason, if the value cannot be held against the limit. */
  readonly unjudged?: string;
}

export interface Table {
  readonly title: string;
  readonly columns: readonly string[];
  /** The last cell of a short row is a remark, and runs across the remaining columns. */
  readonly rows: readonly (readonly string[])[];
}

export interface Findings {
  readonly tables: readonly Table[];
  readonly targets: readonly Target[];
  /** The unrounded measurements, for the results file. */
  readonly data: unknown;
}

export type Section = (options: Options, calibration: Calibration) => Promise<Findings>;
