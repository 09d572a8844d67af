import type { Failure } from "./child.js";
import type { Table, Target } from "./section.js";

/** Three significant digits, or a dash for what was not measured. */
export function figure(value: number): string {
  if (!Number.isFinite(value)) return "-";
  const size = Math.abs(value);
  if (size !== 0 && (size < 0.01 || size >= 1e5)) return value.toExponential(2).replace("e+", "e");
  return size >= 100 || Number.isInteger(value) ? value.toFixed(0) : value.toPrecision(3);
}

export function failed({ failure }: Failure): string {
  return `FAILED: ${failure}`;
}

/** A failed measurement (NaN) ranks worst, so that failures cannot flatter the median. */
export function median(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function medianAndRange(values: readonly number[]): string {
  const measured = values.filter(Number.isFinite);
  if (measured.length === 0) return "-";
  return `${figure(median(values))} (${figure(Math.min(...measured))} to ${figure(Math.max(...measured))})`;
}

export function verdict({ value, comparison, limit, unjudged }: Target): string {
  if (unjudged !== undefined) return `not judged: ${unjudged}`;
  return (comparison === "≤" ? value <= limit : value >= limit) ? "met" : "MISSED";
}

export function targetTable(targets: readonly Target[]): Table {
  return {
    title: "Targets",
    columns: ["target", "measured", "limit", "verdict"],
    rows: targets.map((target) => [
      target.name,
      figure(target.value),
      `${target.comparison} ${figure(target.limit)}`,
      verdict(target),
    ]),
  };
}

export function formatTable({ title, columns, rows }: Table): string {
  const widths = columns.map((heading, column) =>
    Math.max(heading.length, ...rows.map((row) => (column + 1 < row.length ? row[column].length : 0))),
  );
  const line = (cells: readonly string[]): string =>
    cells
      .map((cell, column) => cell.padEnd(widths[column]))
      .join("  ")
      .trimEnd();
  return [title, ...[columns, widths.map((width) => "-".repeat(width)), ...rows].map(line)].join("\n");
}

export function announce(work: string): void {
  process.stderr.write(`… ${work}\n`);
}
