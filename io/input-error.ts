import { distance } from "fastest-levenshtein";

/** The input or the settings are at fault. The message says where, and is all that a user needs. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}

/** A user's text for a message: quoted, short, and with control characters escaped. */
export function quote(text: string): string {
  const short = text.length > 60 ? `${text.slice(0, 57)}...` : text;
  return JSON.stringify(short).replace(/\p{Cc}/gu, "\ufffd");
}

/** ` Did you mean …?` when a choice is within a few keystrokes of `word`, else nothing. */
export function suggest(word: string, choices: readonly string[]): string {
  const lower = word.toLowerCase();
  const lastPart = (key: string): string => key.slice(key.lastIndexOf(".") + 1);
  let best = "";
  let least = Math.min(3, Math.max(1, Math.floor(word.length / 2))) + 0.5;
  for (const choice of choices) {
    const candidate = choice.toLowerCase();
    // The right name in the wrong section is a near miss too.
    const misplaced = lastPart(lower) === lastPart(candidate) ? 1.25 : Number.POSITIVE_INFINITY;
    const keystrokes = Math.min(distance(lower, candidate), misplaced);
    if (keystrokes < least) [best, least] = [choice, keystrokes];
  }
  return best === "" ? "" : ` Did you mean ${best}?`;
}
