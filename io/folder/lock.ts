import { createHash } from "node:crypto";
import {
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { errorCode, RunError } from "../run-error.js";

/*
 * A claim on a folder is an empty file whose name says who made it. A process makes its claim first and then
 * looks for others, so of two that race at least one sees the other. A lock that rests on age alone would not
 * do: it would hold up a resume after a kill, and expire during a long step.
 */
const CLAIM: RegExp = /^\.lock-(?<machine>\w+)-(?<inode>\d+)-(?<pid>\d+)-(?<birth>\d+)-\w+$/;

/** A process on another machine counts as dead once it has not touched its claim for this long. */
const SILENCE_MILLISECONDS: number = 30_000;

function readOr(fallback: string, read: () => string): string {
  try {
    return read();
  } catch {
    return fallback;
  }
}

/** Names the space in which process numbers mean something: a host, or a container on it. */
function machineName(): string {
  const container = readOr("", () => readlinkSync("/proc/self/ns/pid"));
  return createHash("sha256").update(`${hostname()} ${container}`).digest("hex").slice(0, 12);
}

/** When a process started, which tells it from a later one of the same number; "0" where that is unknown. */
function birthOf(pid: number): string {
  return readOr("0", () => {
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8")
      .replace(/^.*\) /s, "")
      .split(" ");
    return fields[0] === "Z" ? "dead" : fields[19];
  });
}

function isRunning(pid: number, birth: string): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) !== "EPERM") return false;
  }
  return [birth, "0"].includes(birthOf(pid));
}

async function isStillTouched(claim: string): Promise<boolean> {
  const touched = (): number => statSync(claim, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const before = touched();
  const deadline = Math.min(before, Date.now()) + SILENCE_MILLISECONDS;
  while (Date.now() < deadline && touched() === before) await sleep(100);
  return touched() > before;
}

/** Who else writes to the folder, if anyone. Clears the claims of the dead on the way. */
async function findRival(folder: string, own: string): Promise<string | undefined> {
  const self = CLAIM.exec(own)?.groups as Record<string, string>;
  for (const name of readdirSync(folder)) {
    const other = CLAIM.exec(name)?.groups;
    if (other === undefined || name === own) continue;
    // A claim with another inode came along when a folder was copied.
    if (other.inode === self.inode) {
      if (other.machine !== self.machine) {
        if (await isStillTouched(join(folder, name))) return `process ${other.pid} on another machine`;
      } else if (isRunning(Number(other.pid), other.birth)) return `process ${other.pid}`;
    }
    rmSync(join(folder, name), { force: true });
  }
  return undefined;
}

/** Either the name of this process's new claim, or who holds the folder instead. */
export async function claimFolder(folder: string): Promise<{ claim: string } | { rival: string }> {
  const { ino } = statSync(folder, { bigint: true });
  const unique = process.hrtime.bigint().toString(36);
  const claim = `.lock-${machineName()}-${ino}-${process.pid}-${birthOf(process.pid)}-${unique}`;
  for (let attempt = 1; ; attempt++) {
    writeFileSync(join(folder, claim), "", { flag: "wx" });
    const rival = await findRival(folder, claim);
    if (rival === undefined) return { claim };
    releaseClaim(folder, claim);
    if (attempt === 3) return { rival };
    // Two that start together may both have stepped back.
    await sleep(50 * Math.random());
  }
}

/** Shows other machines that this process lives, and stops it if one of them has taken the folder over. */
export function renewClaim(folder: string, claim: string): void {
  try {
    utimesSync(join(folder, claim), new Date(), new Date());
  } catch (error) {
    if (errorCode(error) !== "ENOENT") return;
    throw new RunError(`${folder} has been moved, deleted or taken over by another process.`);
  }
}

export function releaseClaim(folder: string, claim: string): void {
  rmSync(join(folder, claim), { force: true });
}
