import { CompressionType, compressionRegistry, RecordBatchReader, Table } from "apache-arrow";
import { ByteBuffer } from "flatbuffers";
import lz4 from "lz4js";
import { InputError } from "../input-error.js";

const MAGIC: string = "ARROW1";

/** The IPC file format, which is Feather, or the IPC stream format. */
export function isArrow(head: Buffer): boolean {
  return head.toString("latin1", 0, 6) === MAGIC || head.toString("hex", 0, 4) === "ffffffff";
}

/** Arrow's reader trusts the lengths of the lists in a file's metadata; a damaged one makes it fill the memory. */
function withCheckedLengths<Result>(read: () => Result): Result {
  const { prototype } = ByteBuffer;
  const unchecked = prototype.__vector_len;
  prototype.__vector_len = function (this: ByteBuffer, offset: number): number {
    const length = unchecked.call(this, offset);
    if (length < 0 || length > this.capacity()) throw new RangeError("A list is longer than its buffer");
    return length;
  };
  try {
    return read();
  } finally {
    prototype.__vector_len = unchecked;
  }
}

/** lz4js trusts the sizes of a frame's blocks likewise, so they are walked first; a read past the end throws. */
function decompress(frame: Uint8Array): Uint8Array {
  const view = new DataView(frame.buffer, frame.byteOffset, frame.length);
  const [sizeBytes, checksumBytes] = [frame[4] & 0x08 ? 8 : 0, frame[4] & 0x10 ? 4 : 0];
  for (let at = 7 + sizeBytes; view.getUint32(at, true) !== 0; ) {
    at += 4 + (view.getUint32(at, true) & 0x7fffffff) + checksumBytes;
  }
  return lz4.decompress(frame);
}

function readBatches(bytes: Buffer): Table {
  const reader = RecordBatchReader.from(bytes).open();
  if (!reader.isFile()) return new Table(reader.readAll());
  // By number, since the file reader's iterator never gets past a batch that it cannot find.
  const batches = Array.from({ length: reader.numRecordBatches }, (_, number) => {
    const batch = reader.readRecordBatch(number);
    if (batch === null) throw new RangeError("A batch is missing");
    return batch;
  });
  return new Table(reader.schema, batches);
}

/** Parses a user's Arrow file, which may be compressed or damaged. */
export function parseArrow(path: string, bytes: Buffer): Table {
  if (bytes.toString("latin1", 0, 6) === MAGIC && bytes.toString("latin1", bytes.length - 6) !== MAGIC) {
    throw new InputError(`${path} is an Arrow file that has been cut short.`);
  }
  // pandas compresses with LZ4 unless told otherwise.
  if (compressionRegistry.get(CompressionType.LZ4_FRAME) === null) {
    compressionRegistry.set(CompressionType.LZ4_FRAME, { decode: decompress });
  }
  try {
    return withCheckedLengths(() => readBatches(bytes));
  } catch (error) {
    if (!(error as Error).message.includes("codec not found")) throw damagedArrow(path);
    throw new InputError(`${path} is compressed with zstd; save it with LZ4 or uncompressed.`);
  }
}

export function damagedArrow(path: string): InputError {
  return new InputError(`${path} is a damaged Arrow file.`);
}
