import { closeSync, fdatasyncSync, fsyncSync, openSync, renameSync, rmSync, writeSync } from "node:fs";
import { errorCode } from "../run-error.js";

/** Replaces a file in one move: readers, and a machine that loses power, see the old content or the new. */
export function writeAtomically(path: string, draft: string, pieces: readonly Uint8Array[]): void {
  try {
    const file = openSync(draft, "w");
    try {
      for (const piece of gather(pieces)) {
        for (let done = 0; done < piece.length; ) done += writeSync(file, piece, done);
      }
      fdatasyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

/** Joins a small file's pieces to save system calls, and leaves a large file's to save memory. */
function gather(pieces: readonly Uint8Array[]): readonly Uint8Array[] {
  return byteLength(pieces) < 1 << 18 ? [Buffer.concat(pieces)] : pieces;
}

export function byteLength(pieces: readonly Uint8Array[]): number {
  return pieces.reduce((total, piece) => total + piece.length, 0);
}

/** Makes the renames in a folder outlast a loss of power, where the system can. */
export function syncFolder(path: string): void {
  if (process.platform === "win32") return;
  const folder = openSync(path, "r");
  try {
    fsyncSync(folder);
  } catch (error) {
    if (errorCode(error) !== "EINVAL" && errorCode(error) !== "ENOTSUP") throw error;
  } finally {
    closeSync(folder);
  }
}
