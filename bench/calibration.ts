import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { scratchFolder } from "./child.js";

export const CALIBRATION_SOURCE: string = fileURLToPath(
  new URL("../../bench/calibration.c", import.meta.url),
);

export interface Calibration {
  /** Why there is no rate, when there is none. */
  readonly problem?: string;
  /** Pairs per CPU second, measured now; NaN without a program, which blanks every ratio made from it. */
  measure(seconds: number): number;
}

/** Compiles a C program that takes a CPU time in seconds, and prints a rate as its first word. */
export function compileCalibration(source: string): Calibration {
  const program = join(scratchFolder(), "calibration");
  const { error, status, stderr } = spawnSync("cc", ["-O2", source, "-o", program, "-lm"], {
    encoding: "utf8",
  });
  if (status !== 0) {
    const problem = error ? "there is no C compiler (cc)" : `cc failed: ${stderr.split("\n")[0]}`;
    return { problem, measure: () => Number.NaN };
  }
  return {
    measure: (seconds: number): number =>
      Number.parseFloat(spawnSync(program, [String(seconds)], { encoding: "utf8" }).stdout),
  };
}
