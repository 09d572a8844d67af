import { type ChildProcess, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { type Table, tableFromIPC } from "apache-arrow";
import { parse } from "smol-toml";
import { onTestFinished } from "vitest";

export const PROJECT: string = fileURLToPath(new URL("../..", import.meta.url));
export const HOARFROST: string = join(PROJECT, "dist/cli/main.js");

export interface Outcome {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export interface Launched {
  readonly child: ChildProcess;
  readonly done: Promise<Outcome>;
  /** Resolves once the file exists; rejects if the process ends first. */
  reaches(path: string): Promise<void>;
}

export function launch([program, ...words]: readonly string[], cwd?: string): Launched {
  const child = spawn(program, words, { cwd, stdio: ["ignore", "pipe", "pipe"] });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text: string) => {
      output[name] += text;
    });
  }
  const done = new Promise<Outcome>((resolve, reject) => {
    child.on("error", reject).on("close", (status) => resolve({ status, ...output }));
  });
  const reaches = async (path: string): Promise<void> => {
    while (!existsSync(path)) {
      if (child.exitCode !== null) throw new Error(`The run ended without ${path}: ${output.stderr}`);
      await sleep(1);
    }
  };
  return { child, done, reaches };
}

export function hoarfrost(...words: string[]): Promise<Outcome> {
  return launch([HOARFROST, ...words]).done;
}

/** Runs a command that must exit with 0. */
export async function succeed(...words: string[]): Promise<Outcome> {
  const outcome = await hoarfrost(...words);
  if (outcome.status !== 0) throw new Error(`Exit status ${outcome.status}: ${outcome.stderr}`);
  return outcome;
}

export function sets(...assignments: string[]): string[] {
  return assignments.flatMap((assignment) => ["--set", assignment]);
}

export function snapshotPath(folder: string, number: number): string {
  return join(folder, "snapshots", `${String(number).padStart(6, "0")}.arrow`);
}

export function readTable(...path: string[]): Table {
  return tableFromIPC(readFileSync(join(...path)));
}

export function column<Value = number>(table: Table, name: string): Value[] {
  return [...(table.getChild(name) ?? [])];
}

export function readSummary(folder: string): Record<string, unknown> {
  return JSON.parse(readFileSync(join(folder, "summary.json"), "utf8"));
}

function filesOf(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
}

/** Every table of a run, byte for byte. */
export function tablesOf(folder: string): Record<string, string> {
  const names = filesOf(folder).filter((name) => name.endsWith(".arrow"));
  return Object.fromEntries(
    names.map((name) => [
      name,
      createHash("sha256")
        .update(readFileSync(join(folder, name)))
        .digest("hex"),
    ]),
  );
}

/** Throws if a file of the folder does not open. */
export function openEverything(folder: string): void {
  for (const name of filesOf(folder)) {
    if (name.endsWith(".arrow") && !readTable(folder, name).schema.metadata.has("format_version")) {
      throw new Error(`${name} is not whole`);
    }
    if (name.endsWith(".json")) readSummary(folder);
    if (name.endsWith(".toml")) parse(readFileSync(join(folder, name), "utf8"));
  }
}
