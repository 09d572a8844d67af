import { standardModel } from "../cases.js";
import { attempt, type Failure, figureOf, succeeded } from "../child.js";
import { drawCluster, evolve, type Run } from "../hoarfrost.js";
import { announce, failed, figure } from "../report.js";
import type { Findings, Options, Target } from "../section.js";

const FRACTIONS: readonly number[] = [0.1, 0.5, 1];

/** Time against the fraction of stars in binaries. The stars are as many, so the bodies grow fewer. */
export async function measure(options: Options): Promise<Findings> {
  const [stars, until] = options.quick ? [2000, 1 / 16] : [10_000, 1 / 2];
  const data: { fraction: number; run: Run | Failure }[] = [];
  for (const fraction of FRACTIONS) {
    announce(`binary fraction ${fraction}`);
    const run = await attempt(async (folder) => {
      const input = drawCluster(folder, { ...standardModel(stars), binary_fraction: fraction }, 1);
      return evolve(folder, { input, until, threads: 1 }, options);
    });
    data.push({ fraction, run });
  }

  const seconds = data.map(({ run }) => figureOf(run, ({ cpuSeconds }) => cpuSeconds));
  const rows = data.map(({ fraction, run }) => [
    String(fraction),
    figure(stars * (1 - fraction / 2)),
    ...(succeeded(run)
      ? [run.cpuSeconds, run.cpuSeconds / seconds[0], run.finalError].map(figure)
      : [failed(run)]),
  ]);
  const title = `Binaries: ${stars} stars for ${until} Myr on one thread`;
  const columns = ["fraction", "bodies", "CPU s", "over the first", "final error"];
  const target: Target = {
    name: "time at binary fraction 1 over 0.1",
    value: seconds[seconds.length - 1] / seconds[0],
    comparison: "≤",
    limit: 1.25,
  };
  return { tables: [{ title, columns, rows }], targets: [target], data };
}
