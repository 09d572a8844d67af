import type { Progress } from "../job.js";
import { duration, energyErrors, figures } from "./messages.js";

export interface Display {
  readonly show: (progress: Progress) => void;
  readonly close: () => void;
}

function fractionDone({ time, until }: Progress): number {
  return until > 0 ? time / until : 1;
}

/** The time left follows from the mean pace since `first`. */
function describe(progress: Progress, first: Progress): string {
  const { time, until, wallSeconds } = progress;
  const left = ((until - time) * (wallSeconds - first.wallSeconds)) / (time - first.time);
  const percent = String(Math.floor(100 * fractionDone(progress))).padStart(3);
  const outlook = Number.isFinite(left) ? `${duration(left)} left, ` : "";
  return `${percent}% ${figures(time, 4)} Myr, ${outlook}${energyErrors(progress)}`;
}

/** A line at every tenth of the run, and at least one a minute. */
export function logDisplay(say: (line: string) => void): Display {
  let first: Progress | undefined;
  let last: Progress;
  const tenth = (progress: Progress): number => Math.floor(10 * fractionDone(progress));
  const show = (progress: Progress): void => {
    if (first === undefined) first = last = progress;
    if (tenth(progress) === tenth(last) && progress.wallSeconds < last.wallSeconds + 60) return;
    last = progress;
    say(describe(progress, first));
  };
  return { show, close: () => {} };
}

export async function terminalDisplay(): Promise<Display> {
  const { default: bars } = await import("cli-progress");
  // These options leave the terminal's modes alone, since a killed process could not restore them.
  const options = { stream: process.stderr, hideCursor: false, linewrap: true, gracefulExit: false };
  const bar = new bars.SingleBar(
    { ...options, format: "{bar} {text}", barsize: 12 },
    bars.Presets.shades_classic,
  );
  let first: Progress | undefined;
  const show = (progress: Progress): void => {
    const text = describe(progress, first ?? progress);
    if (first === undefined) bar.start(1, fractionDone(progress), { text });
    else bar.update(fractionDone(progress), { text });
    first ??= progress;
  };
  return { show, close: () => bar.stop() };
}
