import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { encodeTable, type TableColumn } from "../../io/arrow.js";
import { InputError } from "../../io/input-error.js";
import { readStars } from "../../io/read-stars.js";
import { STAR_COLUMNS, STAR_UNITS } from "../../io/readers/columns.js";
import { MAXIMUM_STARS, type Stars } from "../../physics/stars.js";
import { GRAVITY } from "../../physics/units.js";
import { useScratch } from "./scratch.js";

const scratch = useScratch();
const read = (content: string | Uint8Array): Stars => readStars(scratch.file(content));
const rowsOf = (stars: Stars): number[][] =>
  Array.from(stars.mass, (_, row) => STAR_COLUMNS.map((name) => stars[name][row]));

const PLAIN: string = "1.5 0.25 -1234.5 0 1 2 3e-5\n2 1 2 3 -0.5 0 0\n";
const ROWS: number[][] = [
  [1.5, 0.25, -1234.5, 0, 1, 2, 3e-5],
  [2, 1, 2, 3, -0.5, 0, 0],
];
const NAMED: string = `mass x y z vx vy vz\n${PLAIN}`;
const CSV: string = NAMED.replaceAll(" ", ",");
const withIds = (...ids: string[]): string =>
  `id,mass,x,y,z,vx,vy,vz\n${ids.map((id, row) => `${id},1,${row},0,0,0,0,0\n`).join("")}`;

function arrowFile(
  rows: number[][],
  change: Record<string, Partial<TableColumn>> = {},
  metadata = {},
): Buffer {
  const columns = STAR_COLUMNS.map((name, at) => {
    return {
      name,
      unit: STAR_UNITS[name],
      values: Float64Array.from(rows, (row) => row[at]),
      ...change[name],
    };
  });
  return Buffer.concat(encodeTable(columns, metadata));
}

describe("the same stars come from", () => {
  it.each<[string, string | Uint8Array]>([
    ["a plain table", PLAIN],
    [
      "tabs, indents, blank lines and remarks",
      `# x y z are in pc\n\n  ${PLAIN.replaceAll(" ", " \t").replace("\n", " # first\n\n")}`,
    ],
    ["no last line end", PLAIN.trimEnd()],
    ["a plain table with commas", PLAIN.replaceAll(" ", ", ")],
    ["Fortran exponents", PLAIN.replace("e-5", "D-05")],
    ["McLuster's header", `#Mass_[Msun] x_[pc] y_[pc] z_[pc] vx_[km/s] vy_[km/s] vz_[km/s]\n${PLAIN}`],
    ["a header in a comment", "# columns: x y z vx vy vz m\n0.25 -1234.5 0 1 2 3e-5 1.5\n1 2 3 -0.5 0 0 2"],
    ["CSV", CSV],
    ["Windows line ends and a byte-order mark", `\ufeff${CSV.replaceAll("\n", "\r\n")}`],
    ["old Mac line ends", CSV.replaceAll("\n", "\r")],
    ["UTF-16", Buffer.from(`\ufeff${CSV}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${CSV}`, "utf16le").swap16()],
    ["semicolons and decimal commas", NAMED.replaceAll(" ", ";").replaceAll(".", ",")],
    ["quoted fields", CSV.replace(/[^,\n]+/g, '"$&"')],
    ["a title, capitals and units", `My cluster, 2024\n\n${CSV.replace("mass,x", "M (Msun),X [pc]")}`],
    [
      "other columns, in any order",
      ',vz,note,mass,x,y,z,vx,vy\n0,3e-5,"a, ""b""\nc",1.5,0.25,-1234.5,0,1,2\n1,0,,2,1,2,3,-0.5,0',
    ],
    ["Arrow", arrowFile(ROWS)],
  ])("%s", (_, content) => {
    const stars = read(content);
    expect(rowsOf(stars)).toEqual(ROWS);
    expect([...stars.id]).toEqual([0n, 1n]);
  });
});

describe("a reader", () => {
  it("keeps every bit of numbers and ids", () => {
    const number = fc.double({ min: -1e30, max: 1e30, noNaN: true }).map((value) => value + 0);
    const star = fc.tuple(
      fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
      fc.array(number, { minLength: 5, maxLength: 5 }),
    );
    const stars = fc.uniqueArray(star, { minLength: 1, selector: ([id]) => id });
    const property = fc.property(stars, fc.constantFrom(" ", ",", ";", "\t"), (given, delimiter) => {
      const rows = given.map(([, values], row) => [0.1, row, ...values]);
      const lines = [["id", ...STAR_COLUMNS], ...rows.map((row, at) => [given[at][0], ...row])];
      const found = read(lines.map((line) => line.join(delimiter)).join("\n"));
      expect(rowsOf(found)).toEqual(rows);
      expect([...found.id]).toEqual(given.map(([id]) => id));
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  it("counts lines across the pieces of a long file", () => {
    const lines = Array.from({ length: 20_000 }, (_, row) => `1 ${row} 0 0 0 0 0\r\n`).join("");
    expect(read(lines).x).toEqual(Float64Array.from({ length: 20_000 }, (_, row) => row));
    expect(() => read(`${lines}1 9000 0 0 1 1 1`)).toThrow(/line 20001: .*same position .* line 9001/);
  });

  it("takes pandas' compressed Feather, with float32 and integer columns", () => {
    const stars = readStars(fileURLToPath(new URL("fixtures/pandas.feather", import.meta.url)));
    expect(stars.id[39]).toBe(2n ** 53n + 40n);
    expect(rowsOf(stars)[39]).toEqual([1.5, 39, 0.25, 0, 1, 2, 3]);
  });

  it("scales N-body units, but not a snapshot", () => {
    const units = { mass: 100, length: 2 };
    const [first] = rowsOf(readStars(scratch.file("0.5 1 0 0 0 1 0"), units));
    expect(first).toEqual([50, 2, 0, 0, 0, Math.sqrt((GRAVITY * 100) / 2), 0]);
    expect(() => readStars(scratch.file(arrowFile(ROWS)), units)).toThrow(/already in Msun/);
  });

  it.each<[string, string | Uint8Array, RegExp]>([
    ["infinity", `${PLAIN}1 inf 0 0 0 0 0`, /line 3: x is "inf"/],
    ["an overflow", `${PLAIN}1 1e200 0 0 0 0 0`, /line 3: x is 1e\+200/],
    ["hexadecimal", `${PLAIN}1 0x10 0 0 0 0 0`, /line 3: x is "0x10"/],
    ["a word in the first row", `1 a b 0 0 0 0\n${PLAIN}`, /line 1: x is "a"/],
    ["an empty cell", `${CSV}1,,0,0,0,0,0`, /line 4: x is empty/],
    ["a spreadsheet's error", `${CSV}#DIV/0!,5,0,0,0,0,0`, /line 4: mass is "#DIV\/0!"/],
    ["no mass", `${PLAIN}0 5 0 0 0 0 0`, /line 3: mass is 0, but must be positive/],
    ["a long row", "7 1 0 0 0 0 0 0", /line 1: 8 columns/],
    ["0 and -0 as one place", "1 0 0 0 0 0 0\n1 -0 0 0 1 0 0", /line 2: .*same position .* line 1/],
    ["a fractional id", withIds("1.5"), /line 2: id is "1.5"/],
    ["an id beyond 64 bits", withIds("9223372036854775808"), /line 2: id/],
    ["an id that has lost digits", withIds("1.23457E+11"), /line 2: id/],
    ["only a header", "mass,x,y,z,vx,vy,vz\n", /holds no stars/],
    ["a missing column", CSV.replace("mass", "mas"), /line 1: no column is named mass.*"mas"/],
    ["a repeated column", "mass,x,x,y,z,vx,vy,vz\n", /two columns are named x/],
    ["other units", CSV.replace("x", "x [kpc]"), /x is in "kpc" but must be in pc/],
    ["a comma that may mark thousands", "1,234;0;0;0;0;0;0", /line 1: .*thousands/],
    ["both decimal marks", "1,5;0.5;0;0;0;0;0", /line 1: .*decimal point/],
    ["an open quotation", `${CSV}"1,0,0,0,0,0,0`, /line 4: a quotation mark/],
    ["an endless line", "1".repeat(300_000), /line 1: longer than the limit/],
    ["gzip", gzipSync(PLAIN), /gzip/],
    ["binary data", new Uint8Array(100), /is not text/],
    ["NaN in Arrow", arrowFile([ROWS[0], ROWS[1].with(4, Number.NaN)]), /row 1: vx is NaN/],
    ["a null in Arrow", arrowFile(ROWS, { y: { valid: Uint8Array.of(1, 0) } }), /row 1: y is null/],
    ["text in Arrow", arrowFile(ROWS, { y: { values: ["1", "2"] } }), /column y must hold numbers/],
    ["other units in Arrow", arrowFile(ROWS, { vz: { unit: "pc/Myr" } }), /vz is in "pc\/Myr"/],
    ["Arrow with no rows", arrowFile([]), /holds no stars/],
    ["half an Arrow file", arrowFile(ROWS).subarray(0, 500), /cut short/],
    ["a newer snapshot", arrowFile(ROWS, {}, { format_version: "99" }), /newer Hoarfrost/],
  ])("refuses %s", (_, content, message) => {
    const path = scratch.file(content);
    expect(() => readStars(path)).toThrow(InputError);
    expect(() => readStars(path)).toThrow(message);
    expect(() => readStars(path)).toThrow(path);
  });

  it("refuses an Arrow file of more stars than the limit", () => {
    const file = Buffer.concat(
      encodeTable([{ name: "mass", unit: "", values: new Uint8Array(MAXIMUM_STARS + 1) }]),
    );
    expect(() => read(file)).toThrow(`limit of ${MAXIMUM_STARS}`);
  });

  it("either reads a damaged file or explains itself", () => {
    const files = [
      Buffer.from(CSV),
      arrowFile(ROWS),
      readFileSync(new URL("fixtures/pandas.feather", import.meta.url)),
    ];
    const property = fc.property(fc.constantFrom(...files), fc.nat(), fc.nat(255), (file, place, byte) => {
      try {
        expect(read(Uint8Array.from(file).with(place % file.length, byte)).id.length).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 600 });
  });
});
