import {
  type Data,
  Field,
  Float32,
  Float64,
  Int32,
  Int64,
  makeData,
  RecordBatch,
  RecordBatchFileWriter,
  Schema,
  Struct,
  tableFromIPC,
  Uint8,
  Utf8,
  util,
} from "apache-arrow";
import type { Column, ColumnValues } from "../ecs/column.js";

/** Of the tables and the summary. It rises when a reader of the old files would misread the new. */
export const FORMAT_VERSION: number = 1;

/** A column of numbers or of text. */
export interface TableColumn extends Omit<Column, "values"> {
  readonly values: ColumnValues | readonly string[];
}

/** Hands out the file as views of the columns, where the stock writer would copy them all. */
class PieceWriter extends RecordBatchFileWriter {
  readonly pieces: Uint8Array[] = [];

  protected override _write(chunk: Uint8Array): this {
    if (!this._started) return this;
    const piece = util.toUint8Array(chunk);
    this.pieces.push(piece);
    this._position += piece.byteLength;
    return this;
  }
}

function numericType(values: ColumnValues): Float64 | Float32 | Int64 | Int32 | Uint8 {
  if (values instanceof Float64Array) return new Float64();
  if (values instanceof Float32Array) return new Float32();
  if (values instanceof BigInt64Array) return new Int64();
  return values instanceof Int32Array ? new Int32() : new Uint8();
}

function packValidity(valid: Uint8Array): { nullBitmap: Uint8Array; nullCount: number } {
  const nullBitmap = new Uint8Array(8 * Math.ceil(valid.length / 64));
  let nullCount = 0;
  for (let row = 0; row < valid.length; row++) {
    if (valid[row] === 0) nullCount++;
    else nullBitmap[row >> 3] |= 1 << (row & 7);
  }
  return { nullBitmap, nullCount };
}

function toData({ values, valid }: TableColumn): Data {
  const { length } = values;
  const nulls = valid === undefined ? { nullCount: 0 } : packValidity(valid.subarray(0, length));
  if (ArrayBuffer.isView(values)) {
    // The overloads of makeData take one type at a time.
    return makeData({ type: numericType(values) as Float64, length, data: values as Float64Array, ...nulls });
  }
  const texts = values.map((text) => Buffer.from(text));
  const valueOffsets = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) valueOffsets[row + 1] = valueOffsets[row] + texts[row].length;
  return makeData({ type: new Utf8(), length, valueOffsets, data: Buffer.concat(texts), ...nulls });
}

/** An Arrow IPC file, in pieces that share memory with the columns: write them before the columns change. */
export function encodeTable(
  columns: readonly TableColumn[],
  metadata: Record<string, string> = {},
): Uint8Array[] {
  const children = columns.map(toData);
  const fields = columns.map(
    ({ name, unit, valid }, at) =>
      new Field(name, children[at].type, valid !== undefined, new Map([["unit", unit]])),
  );
  const schema = new Schema(
    fields,
    new Map(Object.entries({ format_version: `${FORMAT_VERSION}`, ...metadata })),
  );
  const rows = makeData({
    type: new Struct(fields),
    length: children[0]?.length ?? 0,
    nullCount: 0,
    children,
  });
  const writer = new PieceWriter();
  writer.write(new RecordBatch(schema, rows));
  writer.finish();
  return writer.pieces;
}

/** The columns that `encodeTable` was given. */
export function decodeTable(bytes: Uint8Array): TableColumn[] {
  const table = tableFromIPC(bytes);
  return table.schema.fields.map(({ name, type, nullable, metadata }, at): TableColumn => {
    const vector = table.getChildAt(at);
    if (vector === null) throw new Error(`Column ${name} is missing`);
    const values = type instanceof Utf8 ? Array.from(vector, (text) => text ?? "") : vector.toArray();
    const column = { name, unit: metadata.get("unit") ?? "", values };
    if (!nullable) return column;
    return { ...column, valid: new Uint8Array(vector.length).map((_, row) => Number(vector.isValid(row))) };
  });
}
