import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** What a whole process used, start-up and output included. */
export interface Usage {
  /** User and system time of all threads. */
  readonly cpuSeconds: number;
  readonly wallSeconds: number;
  /** Largest resident size; NaN unless the process loads peak-memory.ts. */
  readonly peakBytes: number;
}

export interface Failure {
  readonly failure: string;
}

/** Node does not give a child's CPU time, but a POSIX shell does. Descriptor 3 carries the figures. */
const TIMING_SCRIPT: string = '"$@"; status=$?; times >&3; exit $status';

const runningGroups: Set<number> = new Set();
const folders: Set<string> = new Set();

function killGroup(leader: number): void {
  try {
    process.kill(-leader, "SIGKILL");
  } catch {
    // It has just ended by itself.
  }
}

process.on("exit", () => {
  runningGroups.forEach(killGroup);
  folders.forEach(removeFolder);
});

/** A new temporary folder that goes when the benchmark ends, at the latest. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "hoarfrost-bench-"));
  folders.add(folder);
  return folder;
}

function removeFolder(folder: string): void {
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  folders.delete(folder);
}

/** Does some work in a temporary folder. An exception becomes a failure, so that the benchmark goes on. */
export async function attempt<Result>(work: (folder: string) => Promise<Result>): Promise<Result | Failure> {
  const folder = scratchFolder();
  try {
    return await work(folder);
  } catch (error) {
    return { failure: error instanceof Error ? error.message.split("\n")[0] : String(error) };
  } finally {
    removeFolder(folder);
  }
}

export function succeeded<Result extends object>(outcome: Result | Failure): outcome is Result {
  return !("failure" in outcome);
}

/** One figure of a run; NaN if the run failed or was not made. */
export function figureOf<Result extends object>(
  run: Result | Failure | undefined,
  pick: (result: Result) => number,
): number {
  return run !== undefined && succeeded(run) ? pick(run) : Number.NaN;
}

/** The last two figures of `times` are the user and system time of the shell's children. */
function childSeconds(figures: string): number {
  const [user, system] = [...figures.matchAll(/(\d+)m([\d.]+)s/g)]
    .slice(-2)
    .map(([, minutes, seconds]) => 60 * Number(minutes) + Number(seconds));
  return user + system;
}

/** The line of a program's standard error that most likely says why it stopped. */
function complaint(messages: string): string {
  const lines = messages.trim().split("\n");
  return (lines.findLast((line) => /^\w*Error\b/.test(line)) ?? lines[lines.length - 1]).slice(0, 200);
}

/** Runs a command in a folder. Throws if it fails, or outlasts a wall time in seconds. */
export async function timeCommand(command: readonly string[], folder: string, limit: number): Promise<Usage> {
  const began = performance.now();
  const child = spawn("sh", ["-c", TIMING_SCRIPT, "sh", ...command], {
    cwd: folder,
    env: { ...process.env, LC_ALL: "C" },
    stdio: ["ignore", "ignore", "pipe", "pipe"],
    // A process group of its own, so that the program can be stopped together with its shell.
    detached: true,
  });
  await once(child, "spawn");
  const leader = child.pid as number;
  runningGroups.add(leader);

  let messages = "";
  let figures = "";
  let timedOut = false;
  child.stdio[2]?.on("data", (chunk: Buffer) => {
    messages = (messages + chunk).slice(-8192);
  });
  child.stdio[3]?.on("data", (chunk: Buffer) => {
    figures += chunk;
  });
  const timer = setTimeout(() => {
    timedOut = true;
    killGroup(leader);
  }, 1000 * limit);
  const [status, signal] = await once(child, "close");
  clearTimeout(timer);
  runningGroups.delete(leader);

  if (timedOut) throw new Error(`timed out after ${limit} s`);
  if (status !== 0) throw new Error(`exit ${status ?? signal}: ${complaint(messages)}`);
  return {
    cpuSeconds: childSeconds(figures),
    wallSeconds: (performance.now() - began) / 1000,
    peakBytes: Number(/^peak (\d+)$/m.exec(figures)?.[1]),
  };
}
