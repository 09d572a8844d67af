import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Calibration } from "../calibration.js";
import { CASES, type Case, TIME_RATIO_LIMIT } from "../cases.js";
import { figureOf, succeeded } from "../child.js";
import { announce, failed, figure, median, medianAndRange } from "../report.js";
import type { Findings, Options, Table, Target } from "../section.js";
import { judgedError, referenceSeconds, runTrial, type Source, type Trial, timeRatio } from "../trial.js";

const QUICK_SHARE: number = 1 / 16;

/** The cluster's file if there is one, then the drawn clusters; at least one of the two. */
function sources(name: string, { clusters, seeds }: Options): Source[] {
  const file = clusters && join(clusters, `${name}.txt`);
  const files = file && existsSync(file) ? [{ file }] : [];
  const drawn = Math.max(seeds, 1 - files.length);
  return [...files, ...Array.from({ length: drawn }, (_, index) => ({ seed: index + 1 }))];
}

function sourceName(source: Source): string {
  return "file" in source ? "file" : `seed ${source.seed}`;
}

function trialRow(trial: Trial): string[] {
  const { cluster, source, until, hoarfrost, peer } = trial;
  const start = [cluster, sourceName(source), figure(until)];
  if (!succeeded(hoarfrost)) return [...start, failed(hoarfrost)];
  const { cpuSeconds, wallSeconds, peakBytes, finalError, summedError, largestError } = hoarfrost;
  return [
    ...start,
    ...[cpuSeconds, wallSeconds, peakBytes / 1e6].map(figure),
    `${figure(referenceSeconds(trial))} ${peer && succeeded(peer) ? "measured" : "recorded"}`,
    ...[timeRatio(trial), finalError, summedError, largestError].map(figure),
  ];
}

function trialTable(trials: readonly Trial[]): Table {
  const times = ["CPU s", "wall s", "MB", "NBODY6++ s", "ratio"];
  return {
    title: "Clusters on one thread, with cluster_energy_error as reported and by an independent sum",
    columns: ["cluster", "stars", "Myr", ...times, "final error", "summed", "largest"],
    rows: trials.map(trialRow),
  };
}

function peerTable(trials: readonly Trial[]): Table {
  return {
    title: "NBODY6++GPU on the same stars",
    columns: ["cluster", "stars", "CPU s", "over recorded", "final error", "largest"],
    rows: trials.flatMap(({ peer, ...trial }) => {
      if (peer === undefined) return [];
      const cells = succeeded(peer)
        ? [
            peer.cpuSeconds,
            peer.cpuSeconds / referenceSeconds(trial),
            peer.finalError,
            peer.largestError,
          ].map(figure)
        : [failed(peer)];
      return [[trial.cluster, sourceName(trial.source), ...cells]];
    }),
  };
}

function spreadTable(groups: readonly Trial[][]): Table {
  return {
    title: "Medians and ranges",
    columns: ["cluster", "finished", "ratio", "final error", "largest error", "NBODY6++ final error"],
    rows: groups
      .filter((trials) => trials.length > 1)
      .map((trials) => [
        trials[0].cluster,
        `${trials.filter(({ hoarfrost }) => succeeded(hoarfrost)).length} of ${trials.length}`,
        medianAndRange(trials.map(timeRatio)),
        medianAndRange(trials.map(judgedError)),
        medianAndRange(trials.map(({ hoarfrost }) => figureOf(hoarfrost, (run) => run.largestError))),
        medianAndRange(trials.map(({ peer }) => figureOf(peer, (run) => run.finalError))),
      ]),
  };
}

function caseTargets(
  { name, errorLimit }: Case,
  trials: readonly Trial[],
  calibration: Calibration,
): Target[] {
  const subject = trials.length > 1 ? `${name}, median of ${trials.length}` : name;
  const sideBySide = trials.every(({ peer }) => peer && succeeded(peer));
  return [
    {
      name: `${subject}: time over NBODY6++`,
      value: median(trials.map(timeRatio)),
      comparison: "≤",
      limit: TIME_RATIO_LIMIT,
      unjudged: sideBySide ? undefined : calibration.problem,
    },
    {
      name: `${subject}: final error`,
      value: median(trials.map(judgedError)),
      comparison: "≤",
      limit: errorLimit,
    },
  ];
}

/** Time and energy error on the clusters that the peers were timed on. */
export async function measure(options: Options, calibration: Calibration): Promise<Findings> {
  const groups: Trial[][] = [];
  const targets: Target[] = [];
  for (const full of CASES.filter(({ name }) => options.only.length === 0 || options.only.includes(name))) {
    const chosen = options.quick ? { ...full, until: full.until * QUICK_SHARE } : full;
    const trials: Trial[] = [];
    for (const source of sources(chosen.name, options)) {
      announce(`${chosen.name}, ${sourceName(source)}`);
      trials.push(await runTrial(chosen, source, options, calibration));
    }
    groups.push(trials);
    targets.push(...caseTargets(chosen, trials, calibration));
  }
  const data = groups.flat();
  return { tables: [trialTable(data), peerTable(data), spreadTable(groups)], targets, data };
}
