import { CALIBRATION_SOURCE, type Calibration, compileCalibration } from "../calibration.js";
import { figure } from "../report.js";
import type { Findings, Options } from "../section.js";

/** The calibration's rate, and with `--calibrate` that of the built-in loop beside it. */
export async function measure(options: Options, calibration: Calibration): Promise<Findings> {
  const loops: [string, Calibration][] = [[options.calibrate ?? "bench/calibration.c", calibration]];
  if (options.calibrate) loops.push(["bench/calibration.c", compileCalibration(CALIBRATION_SOURCE)]);
  const data = loops.map(([source, loop]) => ({
    source,
    pairsPerSecond: loop.measure(options.quick ? 0.3 : 2),
    problem: loop.problem,
  }));
  const rows = data.map(({ source, pairsPerSecond, problem }) => [source, problem ?? figure(pairsPerSecond)]);
  const title = "Calibration: a scalar all-pairs loop in C";
  return { tables: [{ title, columns: ["source", "pairs/s"], rows }], targets: [], data };
}
