import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, loadavg } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Options, Target } from "./section.js";

const REPOSITORY: string = fileURLToPath(new URL("../..", import.meta.url));
const RESULTS_FOLDER: string = join(REPOSITORY, "bench", "results");

export interface Results {
  readonly date: string;
  readonly commit: string;
  readonly node: string;
  readonly processor: string;
  readonly cores: number;
  /** The load average at the start: timings from a busy machine deserve less trust. */
  readonly load: number;
  readonly options: Options;
  readonly sections: Record<string, unknown>;
  readonly targets: (Target & { readonly verdict: string })[];
}

export function startResults(options: Options): Results {
  const git = spawnSync("git", ["describe", "--always", "--dirty"], { cwd: REPOSITORY, encoding: "utf8" });
  return {
    date: new Date().toISOString(),
    commit: git.stdout?.trim() || "unknown",
    node: process.version,
    processor: cpus()[0]?.model ?? "unknown",
    cores: availableParallelism(),
    load: loadavg()[0],
    options,
    sections: {},
    targets: [],
  };
}

/** Returns the path of the file. */
export function saveResults(results: Results): string {
  const path = join(RESULTS_FOLDER, `${results.date.replaceAll(":", "-")}.json`);
  mkdirSync(RESULTS_FOLDER, { recursive: true });
  writeFileSync(path, `${JSON.stringify(results, null, 1)}\n`);
  return path;
}

function savedPaths(): string[] {
  const names = existsSync(RESULTS_FOLDER) ? readdirSync(RESULTS_FOLDER) : [];
  return names.filter((name) => name.endsWith(".json")).map((name) => join(RESULTS_FOLDER, name));
}

/** Oldest first. JSON has written each NaN as null. */
export function loadResults(paths: readonly string[] = savedPaths()): Results[] {
  const load = (path: string): Results =>
    JSON.parse(readFileSync(path, "utf8"), (_, value) => value ?? Number.NaN);
  return paths.map(load).sort((first, second) => first.date.localeCompare(second.date));
}
