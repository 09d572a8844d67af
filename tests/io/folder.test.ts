import { cpSync, mkdirSync, readdirSync, renameSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { allowedThreads } from "../../io/allowed-threads.js";
import { decodeTable, encodeTable } from "../../io/arrow.js";
import { type Checkpoint, encodeCheckpoint, readCheckpoint } from "../../io/folder/checkpoint.js";
import { claimFolder, renewClaim } from "../../io/folder/lock.js";
import { RowLog } from "../../io/folder/row-log.js";
import { resolveSettings } from "../../io/settings.js";
import { useScratch } from "./scratch.js";

const scratch = useScratch();

describe("a checkpoint", () => {
  const checkpoint: Checkpoint = {
    record: {
      build: { hoarfrost: "1", build: "2", node: "3", backend: "wasm" },
      settings: resolveSettings({ input: { file: "é\n.txt" } }),
      automaticOutput: true,
      wallSeconds: 1,
      secondsPerSystem: { kick: 0.5 },
    },
    state: {
      scalars: { third: 1 / 3, zero: -0, unset: Number.NaN, never: Number.POSITIVE_INFINITY },
      columns: [
        { name: "a", unit: "pc", values: Float64Array.of(-0, Number.NaN, 5e-324) },
        { name: "b", unit: "", values: Float32Array.of(1, 2, 0.1) },
        { name: "c", unit: "", values: new Int32Array(new SharedArrayBuffer(64), 4, 3).fill(-1) },
        { name: "d", unit: "", values: Uint8Array.of(0, 1, 255) },
        {
          name: "e",
          unit: "",
          values: BigInt64Array.of(2n ** 63n - 1n, 7n, -1n),
          valid: Uint8Array.of(1, 0, 1),
        },
      ],
    },
    diagnostics: [],
    events: [{ name: "kind", unit: "", values: ["merger", "é"] }],
  };
  const bytes = Uint8Array.from(Buffer.concat(encodeCheckpoint(checkpoint)));

  it("gives back every bit", () => {
    expect(readCheckpoint(scratch.file(bytes))).toEqual(checkpoint);
  });

  it("is refused when cut short or changed anywhere", () => {
    for (let place = 0; place < bytes.length; place += 61) {
      expect(() => readCheckpoint(scratch.file(bytes.subarray(0, place)))).toThrow(/is damaged/);
      expect(() => readCheckpoint(scratch.file(bytes.with(place, bytes[place] ^ 1)))).toThrow(/is damaged/);
    }
  });
});

describe("a growing table", () => {
  it("fills with nulls where a row lacks a column, also after a round trip", () => {
    const cell = <Value>(value: Value) => ({ value, unit: "" });
    const first = new RowLog();
    first.append({ id: cell(2n ** 60n), mass: { value: 2, unit: "Msun" } });
    const second = new RowLog(decodeTable(Buffer.concat(encodeTable(first.columns()))));
    second.append({ id: cell(5n), cause: cell("tide") });
    expect(second.columns()).toEqual([
      { name: "id", unit: "", values: BigInt64Array.of(2n ** 60n, 5n) },
      { name: "mass", unit: "Msun", values: Float64Array.of(2, 0), valid: Uint8Array.of(1, 0) },
      { name: "cause", unit: "", values: ["", "tide"], valid: Uint8Array.of(0, 1) },
    ]);
  });
});

describe("a claim on a folder", () => {
  async function claimed(): Promise<{ folder: string; claim: string }> {
    const folder = scratch.path();
    mkdirSync(folder);
    return { folder, ...((await claimFolder(folder)) as { claim: string }) };
  }

  function moveToOtherMachine(folder: string, claim: string): string {
    const foreign = claim.replace(/^.lock-\w+/, ".lock-elsewhere");
    renameSync(join(folder, claim), join(folder, foreign));
    return foreign;
  }

  it("keeps others out of the folder, but not out of a copy", async () => {
    const { folder } = await claimed();
    expect(await claimFolder(folder)).toEqual({ rival: `process ${process.pid}` });
    cpSync(folder, `${folder}-copy`, { recursive: true });
    expect(await claimFolder(`${folder}-copy`)).toHaveProperty("claim");
  });

  it("holds from another machine while it is renewed", async () => {
    const { folder, claim } = await claimed();
    const foreign = moveToOtherMachine(folder, claim);
    const heartbeat = setInterval(() => renewClaim(folder, foreign), 20);
    const outcome = await claimFolder(folder).finally(() => clearInterval(heartbeat));
    expect(outcome).toEqual({ rival: `process ${process.pid} on another machine` });
  });

  it("lapses when another machine falls silent, whose process then stops", async () => {
    const { folder, claim } = await claimed();
    const foreign = moveToOtherMachine(folder, claim);
    utimesSync(join(folder, foreign), 1000, 1000);
    expect(await claimFolder(folder)).toEqual({ claim: readdirSync(folder)[0] });
    expect(() => renewClaim(folder, foreign)).toThrow(/taken over/);
  });
});

describe("the default number of threads", () => {
  const version2 = {
    "/proc/self/cgroup": "0::/job/step\n",
    "/sys/fs/cgroup/job/step/cpu.max": "max 100000\n",
  };
  const version1 = {
    "/proc/self/cgroup": "2:cpuset:/\n1:cpu,cpuacct:/job\n",
    "/sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_period_us": "100000\n",
  };

  it.each<[string, Record<string, string>, Record<string, string>, number]>([
    ["the affinity", version2, {}, 16],
    ["a parent's quota", { ...version2, "/sys/fs/cgroup/job/cpu.max": "350000 100000\n" }, {}, 3],
    ["a quota of half a CPU", { ...version2, "/sys/fs/cgroup/cpu.max": "50000 100000\n" }, {}, 1],
    [
      "a version 1 quota",
      { ...version1, "/sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_quota_us": "200000\n" },
      {},
      2,
    ],
    [
      "no version 1 quota",
      { ...version1, "/sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_quota_us": "-1\n" },
      {},
      16,
    ],
    ["Slurm", {}, { SLURM_CPUS_PER_TASK: "4", SLURM_CPUS_ON_NODE: "8" }, 4],
  ])("follows %s", (_, files, environment, threads) => {
    expect(allowedThreads({ cpus: 16, environment, read: (path) => files[path] ?? "" })).toBe(threads);
  });
});
