import type { Stars } from "../physics/stars.js";
import { GRAVITY } from "../physics/units.js";
import { checkStars } from "./readers/check.js";
import { STAR_COLUMNS, STAR_UNITS } from "./readers/columns.js";
import { readChunks, splitLines } from "./readers/source.js";
import { readText } from "./readers/text.js";

/** The units of a file in N-body units, in Msun and pc. Without them it is in Msun, pc and km/s. */
export interface InputUnits {
  readonly mass?: number;
  readonly length?: number;
}

function convertUnits(stars: Stars, mass: number, length: number): void {
  const scales: Record<string, number> = {
    Msun: mass,
    pc: length,
    "km/s": Math.sqrt((GRAVITY * mass) / length),
  };
  for (const name of STAR_COLUMNS) {
    const column = stars[name];
    const scale = scales[STAR_UNITS[name]];
    for (let row = 0; row < column.length; row++) column[row] *= scale;
  }
}

/** The stars of a plain table, a CSV file or an Arrow file. Throws an `InputError` that says where it is wrong. */
export function readStars(path: string, { mass, length }: InputUnits = {}): Stars {
  const scaled = mass !== undefined && length !== undefined;
  const table = readText(path, splitLines(path, readChunks(path)), scaled);
  if (scaled) convertUnits(table.stars, mass, length);
  checkStars(path, table);
  return table.stars;
}
