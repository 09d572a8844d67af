import { standardModel } from "../cases.js";
import { attempt, type Failure, figureOf, succeeded } from "../child.js";
import { drawCluster, evolve, type Run } from "../hoarfrost.js";
import { announce, failed, figure } from "../report.js";
import type { Findings, Options, Target } from "../section.js";

interface Size {
  readonly stars: number;
  /** Myr. */
  readonly until: number;
}

type Measured = Size & { readonly run: Run | Failure };

/** A few steps each. One span for 1e4 and 1e5, so that the first evaluation of the forces weighs about alike. */
const SIZES: readonly Size[] = [
  { stars: 1e3, until: 1 / 4 },
  { stars: 1e4, until: 1 / 16 },
  { stars: 1e5, until: 1 / 16 },
  { stars: 1e6, until: 1 / 128 },
];

const QUICK_SIZES: readonly Size[] = [
  { stars: 1e3, until: 1 / 64 },
  { stars: 1e4, until: 1 / 64 },
];

function farSecondsPerStep({ secondsPerSystem, steps }: Run): number {
  return secondsPerSystem.far_force / steps;
}

function row({ stars, run }: Measured): string[] {
  if (!succeeded(run)) return [String(stars), failed(run)];
  const { steps, cpuSeconds, peakBytes, finalError } = run;
  return [
    String(stars),
    ...[steps, farSecondsPerStep(run), cpuSeconds, peakBytes / 1e6, finalError].map(figure),
  ];
}

function targets(data: readonly Measured[]): Target[] {
  const at = (count: number, pick: (run: Run) => number): number =>
    figureOf(data.find(({ stars }) => stars === count)?.run, pick);
  const megabytes = (run: Run): number => run.peakBytes / 1e6;
  return [
    {
      name: "far step, 1e5 stars over 1e4",
      value: at(1e5, farSecondsPerStep) / at(1e4, farSecondsPerStep),
      comparison: "≤",
      limit: 15,
    },
    { name: "MB to take steps with 1e6 stars", value: at(1e6, megabytes), comparison: "≤", limit: 2000 },
    ...data.map(
      ({ stars }): Target => ({
        name: `MB for ${stars} stars (150 MB + 1 kB a star)`,
        value: at(stars, megabytes),
        comparison: "≤",
        limit: 150 + stars / 1000,
      }),
    ),
  ];
}

/** The cost of a far step, and the peak memory, against the number of stars. */
export async function measure(options: Options): Promise<Findings> {
  const data: Measured[] = [];
  for (const { stars, until } of options.quick ? QUICK_SIZES : SIZES) {
    announce(`${stars} stars`);
    const run = await attempt(async (folder) => {
      const input = drawCluster(folder, standardModel(stars), 1);
      // Steps end on snapshots, so there are at least two however long they could be.
      return evolve(folder, { input, until, every: until / 2, threads: 1 }, options);
    });
    data.push({ stars, until, run });
  }
  const title = "Growth with the number of stars, at one density and on one thread";
  const columns = ["stars", "steps", "far s/step", "CPU s", "MB", "final error"];
  return { tables: [{ title, columns, rows: data.map(row) }], targets: targets(data), data };
}
