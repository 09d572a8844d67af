// Found pairs on their way to the caller's list. Branches stage blocks wherever there is room; once all
// counts are known, each copies its own to its place. A block is the address of the next, a length, then
// runs: a row, a count, and that many other rows.
import { Search } from "./paths";

/** What one branch has found. 32 bytes. */
@unmanaged
export class Haul {
  pairCount: u64;
  firstPair: u64;
  firstBlock: usize;
  /** Where to note the address of the next block. */
  link: usize;
}

/** @inline */
export function haulOf(search: Search, branch: i32): Haul {
  return changetype<Haul>(search.hauls + ((<usize>branch) << 5));
}

export function openStaging(search: Search, staging: usize, words: u32): void {
  search.staging = staging;
  search.stagingWords = words;
  search.claimedWords = 0;
}

export function openHaul(haul: Haul): void {
  haul.pairCount = 0;
  haul.firstBlock = 0;
  haul.link = changetype<usize>(haul) + offsetof<Haul>("firstBlock");
}

/** With no room left the words are only counted, for the caller to make room and search again. */
export function stageRuns(search: Search, haul: Haul, runs: usize, bytes: usize): void {
  const words = <u64>(bytes >> 2) + 2;
  const start = atomic.add<u64>(changetype<usize>(search) + offsetof<Search>("claimedWords"), words);
  if (start + words > <u64>search.stagingWords) return;
  const block = search.staging + ((<usize>start) << 2);
  store<usize>(block, 0);
  store<usize>(block, bytes, 4);
  memory.copy(block + 8, runs, bytes);
  store<usize>(haul.link, block);
  haul.link = block;
}

export function countPairs(search: Search): void {
  let total: u64 = 0;
  for (let branch = 0; branch < search.bodies.branchCount; branch++) {
    haulOf(search, branch).firstPair = total;
    total += haulOf(search, branch).pairCount;
  }
  search.pairCount = <f64>total;
  search.stagedWords = <f64>search.claimedWords;
}

export function setPairList(search: Search, pairs: usize): void {
  search.pairs = pairs;
}

/** Task: writes a branch's pairs. */
export function listPairs(branch: i32, search: Search): void {
  const haul = haulOf(search, branch);
  let pair = search.pairs + ((<usize>haul.firstPair) << 3);
  const lastPair = pair + ((<usize>haul.pairCount) << 3);
  for (let block = haul.firstBlock; block !== 0; block = load<usize>(block)) {
    const stop = block + 8 + load<usize>(block, 4);
    for (let run = block + 8; run < stop; ) {
      const row = v128.load32_splat(run);
      const bytes = load<usize>(run, 4) << 2;
      run += 8;
      let at: usize = 0;
      // Eight at a time may overshoot the run, which the next overwrites, but not the branch.
      for (; at < bytes && pair + 2 * at + 64 <= lastPair; at += 32) {
        const front = v128.load(run + at);
        const back = v128.load(run + at, 16);
        v128.store(pair + 2 * at, v128.shuffle<i32>(row, front, 0, 4, 1, 5));
        v128.store(pair + 2 * at, v128.shuffle<i32>(row, front, 2, 6, 3, 7), 16);
        v128.store(pair + 2 * at, v128.shuffle<i32>(row, back, 0, 4, 1, 5), 32);
        v128.store(pair + 2 * at, v128.shuffle<i32>(row, back, 2, 6, 3, 7), 48);
      }
      for (; at < bytes; at += 4) {
        store<i32>(pair + 2 * at, i32x4.extract_lane(row, 0));
        store<i32>(pair + 2 * at, load<i32>(run + at), 4);
      }
      run += bytes;
      pair += 2 * bytes;
    }
  }
}
