// Packs and unpacks pairs as a group evolves.
import { admitsInChain, admitsInside, forgetVerdicts } from "./admission";
import { discardPair, isPair } from "./body";
import { chainLength, joinMembers, memberAt, pairAt, restring, splitMember } from "./chain";
import { makeMean, makeOsculating } from "./handover";

/** @inline */
function staysPacked(index: i32): bool {
  const pair = memberAt(index);
  return (chainLength === 1 || admitsInChain(pair, index, index)) && admitsInside(pair);
}

function unpackStrained(): bool {
  const before = chainLength;
  for (let index = 0; index < chainLength; index++) {
    while (isPair(memberAt(index)) && !staysPacked(index)) {
      makeOsculating();
      splitMember(index);
    }
  }
  return chainLength !== before;
}

/** The last two bodies always become one pair, bound or not, since nothing is left to perturb them. */
function packUnstrained(): bool {
  const before = chainLength;
  for (let index = 0; index < chainLength - 1; ) {
    const pair = pairAt(index);
    if (chainLength === 2 || admitsInChain(pair, index, index + 1)) {
      makeOsculating();
      joinMembers(index, pair);
      index = chainLength === 2 ? 0 : max(index - 1, 0);
    } else {
      discardPair(pair);
      index++;
    }
  }
  return chainLength !== before;
}

/** Leaves one body, or three or more, with every pair on its mean orbit. Says whether the bodies changed. */
export function regroup(): bool {
  forgetVerdicts();
  const unpacked = unpackStrained();
  if (unpacked) restring();
  const packed = packUnstrained();
  makeMean();
  return unpacked || packed;
}
