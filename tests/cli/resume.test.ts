import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { useScratch } from "../io/scratch.js";
import {
  column,
  HOARFROST,
  hoarfrost,
  type Launched,
  launch,
  openEverything,
  readSummary,
  readTable,
  sets,
  snapshotPath,
  succeed,
  tablesOf,
} from "./command.js";

const scratch = useScratch();
const JOB: string[] = sets("cluster.n=200", "cluster.binary_fraction=0.2", "until=1", "output.every=0.025");
/** Still going whenever a test gets round to it. */
const ENDLESS_JOB: string[] = [...JOB, ...sets("until=1000")];

let reference: Promise<Record<string, string>> | undefined;

/** The tables of `JOB` when nothing disturbs it. */
function unbroken(): Promise<Record<string, string>> {
  const out = scratch.path();
  reference ??= succeed("run", "--out", out, ...JOB).then(() => tablesOf(out));
  return reference;
}

async function expectToResume(out: string, ...words: string[]): Promise<void> {
  openEverything(out);
  await succeed("resume", out, ...words);
  expect(tablesOf(out)).toEqual(await unbroken());
  expect(readdirSync(out).filter((name) => name.startsWith("."))).toEqual([]);
}

async function killAt(running: Launched, path: string, delay: number = 0): Promise<void> {
  await running.reaches(path);
  if (delay > 0) await sleep(delay);
  running.child.kill("SIGKILL");
  await running.done;
}

describe("after kill -9, resume reaches the same bits", () => {
  it("when the folder has only just appeared", async () => {
    const out = scratch.path();
    await killAt(launch([HOARFROST, "run", "--out", out, ...JOB]), out);
    await expectToResume(out);
  });

  it("when snapshots have run ahead of the checkpoint", async () => {
    const out = scratch.path();
    await killAt(launch([HOARFROST, "run", "--out", out, ...JOB]), snapshotPath(out, 12));
    await expectToResume(out, "--threads", "1");
  });

  it("time and again, amid a checkpoint at every step", async () => {
    const out = scratch.path();
    let words = ["run", "--out", out, ...JOB, ...sets("checkpoint.interval=0")];
    for (const delay of [0, 1, 2, 3, 5, 8]) {
      const next = existsSync(out) ? readdirSync(join(out, "snapshots")).length + 1 : 1;
      await killAt(launch([HOARFROST, ...words]), snapshotPath(out, Math.min(next, 40)), delay);
      openEverything(out);
      words = ["resume", out];
    }
    await expectToResume(out, ...sets("checkpoint.interval=60"));
  });

  it("or, if there is no folder yet, run does", async () => {
    const out = scratch.path();
    const running = launch([HOARFROST, "run", "--out", out, ...JOB]);
    while (!readdirSync(scratch.root).some((name) => name.includes(basename(out))));
    await killAt(running, scratch.root);
    await succeed(...(existsSync(out) ? ["resume", out] : ["run", "--out", out, ...JOB]));
    expect(tablesOf(out)).toEqual(await unbroken());
    expect(readdirSync(scratch.root).filter((name) => name.startsWith("."))).toEqual([]);
  });
});

describe("a run checkpoints and exits 3", () => {
  it.each(["SIGINT", "SIGTERM"] as const)("on %s", async (signal) => {
    const out = scratch.path();
    const running = launch([HOARFROST, "run", "--out", out, ...ENDLESS_JOB]);
    await running.reaches(snapshotPath(out, 1));
    running.child.kill(signal);
    const { status, stderr } = await running.done;
    expect(stderr).toContain(`Stopped by ${signal}`);
    expect(stderr).toContain(`hoarfrost resume ${out}`);
    expect([status, readSummary(out).status]).toEqual([3, "stopped"]);

    const [whole, until] = [scratch.path(), `${Number(readSummary(out).time) + 0.1}`];
    await succeed("run", "--out", whole, ...JOB, "--until", until);
    await succeed("resume", out, "--until", until);
    expect(tablesOf(out)).toEqual(tablesOf(whole));
  });

  it("at its wall-time limit, having made progress", async () => {
    const out = scratch.path();
    expect((await hoarfrost("run", "--out", out, ...JOB, ...sets("wall_time_limit=1e-6"))).status).toBe(3);
    const { time } = readSummary(out);
    expect((await hoarfrost("resume", out)).status).toBe(3);
    expect(readSummary(out).time).toBeGreaterThan(time as number);
    await expectToResume(out, ...sets("wall_time_limit=1 h"));
  });
});

describe("resume", () => {
  it("extends a finished run to the bits of a longer one, and then has nothing to do", async () => {
    const out = scratch.path();
    await succeed("run", "--out", out, ...JOB, "--until", "0.3");
    await expectToResume(out, "--until", "1");
    await expectToResume(out);
    expect(readFileSync(join(out, "run.toml"), "utf8")).toContain("until = 1\n");
  });

  it("needs neither the input nor the first working folder, and thins out snapshots that nobody asked for", async () => {
    const [cwd, out] = [scratch.path(), scratch.path()];
    mkdirSync(cwd);
    const input = scratch.file("1 0 0 0 0 0 0\n1 1 0 0 0 0.1 0");
    await launch(
      [
        HOARFROST,
        "run",
        "--input",
        `../${basename(input)}`,
        "--out",
        `../${basename(out)}`,
        "--until",
        "0.04",
      ],
      cwd,
    ).done;
    for (const path of [cwd, input]) rmSync(path, { recursive: true });
    await succeed("resume", out, "--until", "0.055");
    await succeed("resume", out, "--until", "8");
    expect(column(readTable(out, "diagnostics.arrow"), "time")).toEqual([
      0, 0.01, 0.02, 0.03, 0.04, 0.05, 0.055, 2, 4, 6, 8,
    ]);
  });

  it("is refused while another process has the folder", async () => {
    const out = scratch.path();
    const running = launch([HOARFROST, "run", "--out", out, ...ENDLESS_JOB]);
    await running.reaches(out);
    const { status, stderr } = await hoarfrost("resume", out);
    expect([status, stderr]).toEqual([2, `error: ${out} is in use by process ${running.child.pid}.\n`]);
    running.child.kill("SIGTERM");
    expect((await running.done).status).toBe(3);
  });
});

describe("of two runs that start together in one folder", () => {
  it("exactly one goes ahead", async () => {
    const out = scratch.path();
    const outcomes = await Promise.all([1, 2].map(() => hoarfrost("run", "--out", out, ...JOB)));
    expect(outcomes.map(({ status }) => status).sort()).toEqual([0, 2]);
    expect(tablesOf(out)).toEqual(await unbroken());
  });
});

describe("a write that fails leaves the last checkpoint whole", () => {
  const canMount = spawnSync("unshare", ["-rm", "mount", "-t", "tmpfs", "none", scratch.root]).status === 0;

  it.skipIf(!canMount)("on a full disk", async () => {
    const [disk, out] = [scratch.path(), scratch.path()];
    mkdirSync(disk);
    // The small disk exists only for this shell, which copies the run off it.
    const script =
      'disk=$1 out=$2; shift 2; mount -t tmpfs -o size=500k none "$disk"; "$@" --out "$disk/run"; status=$?; cp -r "$disk/run" "$out"; exit $status';
    const words = [HOARFROST, "run", ...JOB, ...sets("checkpoint.interval=0")];
    const { status, stderr } = await launch(["unshare", "-rm", "sh", "-c", script, "sh", disk, out, ...words])
      .done;
    expect(stderr).toMatch(/error: Cannot write .*: the disk is full. The last checkpoint is whole.*\n$/);
    expect(status).toBe(1);
    await expectToResume(out, ...sets("checkpoint.interval=60"));
  });

  it("under a limit on file size", async () => {
    const limited = (...words: string[]) =>
      launch(["sh", "-c", 'ulimit -f 8; exec "$@"', "sh", HOARFROST, ...words]).done;
    const out = scratch.path();
    expect((await limited("run", "--out", out, ...JOB)).status).toBe(1);
    expect(readdirSync(scratch.root).filter((name) => name.includes(basename(out)))).toEqual([]);

    await succeed("run", "--out", out, ...JOB, "--until", "0.5");
    const { status, stderr } = await limited("resume", out, "--until", "1");
    expect(stderr).toMatch(
      /^error: Cannot write .*checkpoint.bin: .*file size. The last checkpoint is whole.*\n$/,
    );
    expect(status).toBe(1);
    await expectToResume(out, "--until", "1");
  });
});
