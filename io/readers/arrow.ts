import {
  CompressionType,
  compressionRegistry,
  DataType,
  type Table,
  tableFromIPC,
  type Vector,
} from "apache-arrow";
import lz4 from "lz4js";
import { allocateStars, MAXIMUM_STARS } from "../../physics/stars.js";
import { FORMAT_VERSION } from "../arrow.js";
import { InputError, quote } from "../input-error.js";
import type { ReadTable } from "./check.js";
import { findLayout, parseHeading, STAR_COLUMNS } from "./columns.js";
import { parseId } from "./fields.js";

const MAGIC: string = "ARROW1";

/** The IPC file format, which is Feather, or the IPC stream format. */
export function isArrow(head: Buffer): boolean {
  return head.toString("latin1", 0, 6) === MAGIC || head.toString("hex", 0, 4) === "ffffffff";
}

function parse(path: string, bytes: Buffer): Table {
  if (bytes.toString("latin1", 0, 6) === MAGIC && bytes.toString("latin1", bytes.length - 6) !== MAGIC) {
    throw new InputError(`${path} is an Arrow file that has been cut short.`);
  }
  // pandas compresses with LZ4 unless told otherwise.
  if (compressionRegistry.get(CompressionType.LZ4_FRAME) === null) {
    compressionRegistry.set(CompressionType.LZ4_FRAME, { decode: (data) => lz4.decompress(data) });
  }
  try {
    return tableFromIPC(bytes);
  } catch (error) {
    const compressed = (error as Error).message.includes("codec not found");
    throw new InputError(
      compressed
        ? `${path} is compressed with zstd; save it with LZ4 or uncompressed.`
        : `${path} is a damaged Arrow file.`,
    );
  }
}

function toId(value: number | bigint | string): bigint | undefined {
  if (typeof value === "string") return parseId(value.trim());
  if (typeof value === "number") return Number.isSafeInteger(value) ? BigInt(value) : undefined;
  return value === BigInt.asIntN(64, value) ? value : undefined;
}

/** Any Arrow table with the snapshot's column names. `scaled` says that the settings give its units. */
export function readArrow(path: string, bytes: Buffer, scaled: boolean): ReadTable {
  const table = parse(path, bytes);
  const { fields, metadata } = table.schema;
  const version = metadata.get("format_version");
  if (Number(version) > FORMAT_VERSION) {
    throw new InputError(
      `${path} has format ${Number(version)}, from a newer Hoarfrost; this one reads ${FORMAT_VERSION}.`,
    );
  }
  if (table.numRows > MAXIMUM_STARS) {
    throw new InputError(`${path} has ${table.numRows} rows, more stars than the limit of ${MAXIMUM_STARS}.`);
  }
  const headings = fields.map((field) => {
    const { name, unit } = parseHeading(field.name ?? "");
    return { name, unit: field.metadata.get("unit") || unit };
  });
  const { places, idPlace } = findLayout(headings, path, scaled);
  if (scaled && version !== undefined && headings[places[0]].unit === "Msun") {
    throw new InputError(`${path} is a snapshot, already in Msun, pc and km/s: leave out input.units.`);
  }

  const locate = (row: number): string => `row ${row}`;
  const copy = (place: number, store: (value: number | bigint | string, row: number) => void): void => {
    const { name } = headings[place];
    const { type } = fields[place];
    const isText = DataType.isUtf8(type) || DataType.isLargeUtf8(type);
    if (!(DataType.isFloat(type) || DataType.isInt(type) || (isText && place === idPlace))) {
      throw new InputError(
        `${path}: column ${name} must hold numbers, but its type is ${quote(String(type))}.`,
      );
    }
    let row = 0;
    for (const value of table.getChildAt(place) as Vector) {
      if (value === null || value === undefined)
        throw new InputError(`${path}, ${locate(row)}: ${name} is null or NaN.`);
      store(value, row++);
    }
    if (row !== table.numRows) throw new InputError(`${path} is a damaged Arrow file.`);
  };

  const stars = allocateStars(table.numRows);
  STAR_COLUMNS.forEach((name, column) => {
    const values = stars[name];
    copy(places[column], (value, row) => {
      values[row] = Number(value);
    });
  });
  if (idPlace >= 0) {
    copy(idPlace, (value, row) => {
      const id = toId(value);
      if (id === undefined) {
        throw new InputError(
          `${path}, ${locate(row)}: id is ${quote(String(value))}, not a whole number of 64 bits.`,
        );
      }
      stars.id[row] = id;
    });
  }
  return { stars, locate };
}
