/** What the plot shows of each cluster, from saved results. */
import { type Case, TIME_RATIO_LIMIT } from "../cases.js";
import { figureOf } from "../child.js";
import { RECORDED_RUNS } from "../recorded.js";
import { median } from "../report.js";
import type { Results } from "../results.js";
import { judgedError, referenceSeconds, type Trial } from "../trial.js";

export type Code = "Hoarfrost" | "NBODY6++GPU, eta 0.01" | "NBODY6++GPU, recorded" | "PeTar, recorded";

export interface Point {
  readonly code: Code;
  readonly label: string;
  /** CPU time on the machine of the results. */
  readonly seconds: number;
  readonly error: number;
  /** Seconds and error of the single runs, when the point is their median. */
  readonly runs: readonly (readonly [number, number])[];
}

export interface Panel {
  readonly cluster: Case;
  /** NaN if the results have neither a peer nor a calibration. */
  readonly secondsLimit: number;
  readonly points: readonly Point[];
}

function medianPoint(code: Code, label: string, runs: [number, number][]): Point {
  const [seconds, error] = [0, 1].map((axis) => median(runs.map((run) => run[axis])));
  return { code, label, seconds, error, runs: runs.length > 1 ? runs.filter((run) => run[1] > 0) : [] };
}

/** The trials of each set of settings, from the last of the results that has them at full length. */
function latestTrials({ name, until }: Case, saved: readonly Results[]): Map<string, Trial[]> {
  const latest = new Map<string, Trial[]>();
  for (const { options, sections } of saved) {
    const all: Trial[] = Array.isArray(sections.clusters) ? sections.clusters : [];
    const trials = all.filter((trial) => trial.cluster === name && trial.until === until);
    const label = options.set.map((setting) => setting.replace(/^integrator\./, "")).join(", ") || "default";
    if (trials.length > 0) latest.set(label, trials);
  }
  return latest;
}

/** `saved` is oldest first. Undefined if none of it has this cluster. */
export function collectPanel(cluster: Case, saved: readonly Results[]): Panel | undefined {
  const latest = latestTrials(cluster, saved);
  if (latest.size === 0) return undefined;
  const points = [...latest].map(([label, trials]) =>
    medianPoint(
      "Hoarfrost",
      label,
      trials.map((trial) => [figureOf(trial.hoarfrost, (run) => run.cpuSeconds), judgedError(trial)]),
    ),
  );

  const withPeer = saved
    .filter(({ options }) => options.peer)
    .map((results) => latestTrials(cluster, [results]));
  const sideBySide = withPeer.flatMap((trials) => [...trials.values()]).at(-1);
  if (sideBySide) {
    const runs = sideBySide.map(({ peer }): [number, number] => [
      figureOf(peer, (run) => run.cpuSeconds),
      figureOf(peer, (run) => run.finalError),
    ]);
    points.push(medianPoint("NBODY6++GPU, eta 0.01", "", runs));
  }

  const trials = [...latest.values()].flat();
  const rate = median(trials.map((trial) => trial.rate).filter(Number.isFinite));
  for (const { code, setting, until, cost, error } of RECORDED_RUNS.filter(
    (run) => run.cluster === cluster.name,
  )) {
    const label = until === cluster.until ? setting : `${setting}*`;
    points.push({
      code: `${code}, recorded`,
      label,
      seconds: (cost * cluster.until) / rate,
      error,
      runs: [],
    });
  }
  return {
    cluster,
    secondsLimit: TIME_RATIO_LIMIT * median((sideBySide ?? trials).map(referenceSeconds)),
    points: points.filter(({ seconds, error }) => seconds > 0 && error > 0),
  };
}
