import type { Calibration } from "../calibration.js";
import { FAR_FIELD_SIZES, type FarFieldRow, measureFarField } from "../far-field.js";
import { measureForceKernel, measureStepAllocation } from "../kernels.js";
import { announce, figure } from "../report.js";
import type { Findings, Options, Table, Target } from "../section.js";

const CALIBRATION_SECONDS: number = 0.5;

function farFieldTable(rows: readonly FarFieldRow[], rate: number): Table {
  const speeds = ["s/sweep", "pairs/s", "over calibration"];
  return {
    title: "Far force on one thread, counting N(N - 1) pairs a sweep, and the neighbour search",
    columns: ["stars", "method", ...speeds, "rms error", "99% error", "neighbours", "s/search"],
    rows: rows.map((row) => [
      String(row.stars),
      row.method,
      ...[row.secondsPerSweep, row.pairsPerSecond, row.pairsPerSecond / rate].map(figure),
      ...[row.rmsError, row.error99, row.neighboursPerStar, row.neighbourSeconds].map(figure),
    ]),
  };
}

/** The kernels by themselves, in this process and with default settings. */
export async function measure(options: Options, calibration: Calibration): Promise<Findings> {
  announce("kernels");
  const before = calibration.measure(CALIBRATION_SECONDS);
  const { pairsPerSecond } = measureForceKernel();
  const rate = (before + calibration.measure(CALIBRATION_SECONDS)) / 2;
  const { steps, bytesPerStep } = measureStepAllocation();
  const farField = measureFarField(options.quick ? FAR_FIELD_SIZES.slice(0, 2) : FAR_FIELD_SIZES);

  const kernelTable: Table = {
    title: "Kernels",
    columns: ["quantity", "value"],
    rows: [
      ["float64 force kernel, pairs/s", figure(pairsPerSecond)],
      ["calibration, pairs/s", figure(rate)],
      [`bytes allocated a step, over ${steps} steps`, figure(bytesPerStep)],
    ],
  };
  const targets: Target[] = [
    {
      name: "float64 force kernel over calibration",
      value: pairsPerSecond / rate,
      comparison: "≥",
      limit: 2.5,
      unjudged: calibration.problem,
    },
    { name: "bytes allocated a step", value: bytesPerStep, comparison: "≤", limit: 0 },
  ];
  const data = { rate, pairsPerSecond, steps, bytesPerStep, farField };
  return { tables: [kernelTable, farFieldTable(farField, rate)], targets, data };
}
