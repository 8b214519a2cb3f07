// The cases of an SPSS file, which come plain, with a byte for each common value, or with that and zlib.
import { Unzlib } from "fflate";
import { Cursor, joinBytes } from "../bytes.js";
import { checkLimit } from "../limits.js";
import { type Dictionary, SLOT_BYTES } from "./dictionary.js";

const COMPRESSION = { none: 0, codes: 1, zlib: 2 };
/** The codes between these stand for small whole numbers. */
const CODE = { padding: 0, end: 252, stored: 253, spaces: 254, missing: 255 };
export const SYSTEM_MISSING = -Number.MAX_VALUE;
/** Deflate expands at most a thousandfold, which bounds the memory of one step. */
const CHUNK_BYTES = 2 ** 14;

/** The bytes of each case in turn. They hold only until the next is asked for. */
export function* casesOf(file: Cursor, { compression, slots, bias, caseCount }: Dictionary): Generator<Cursor> {
  if (!Object.values(COMPRESSION).includes(compression)) throw new Error("its compression is of no known kind");
  const { littleEndian } = file;
  const data = compression === COMPRESSION.zlib ? new Cursor(unzipBlocks(file), littleEndian) : file;
  const current = new Cursor(new Uint8Array(slots * SLOT_BYTES), littleEndian);
  const fill =
    compression === COMPRESSION.none ? plainFiller(data, current.bytes) : codeFiller(data, current.bytes, bias);
  let count = 0;
  for (; count !== caseCount && fill(); count++) {
    checkLimit("unzipped bytes", count * current.bytes.length);
    yield current;
  }
  if (caseCount !== undefined && count < caseCount) throw new Error(`it has ${count} of its ${caseCount} cases`);
}

/** Fills in the next case, and returns whether there was one. */
type Filler = () => boolean;

function plainFiller(data: Cursor, target: Uint8Array): Filler {
  return () => {
    if (data.left === 0) return false;
    target.set(data.take(target.length));
    return true;
  };
}

/** Codes come eight at a time, followed by the values that have none. */
function codeFiller(data: Cursor, target: Uint8Array, bias: number): Filler {
  const view = new DataView(target.buffer);
  let codes = new Cursor(new Uint8Array());
  return () => {
    for (let at = 0; at < target.length; ) {
      if (codes.left === 0 && data.left > 0) codes = new Cursor(data.take(SLOT_BYTES));
      const code = codes.left > 0 ? codes.uint8() : CODE.end;
      if (code === CODE.padding) continue;
      if (code === CODE.end && at > 0) throw new Error("its last case is cut short");
      if (code === CODE.end) return false;
      if (code === CODE.stored) target.set(data.take(SLOT_BYTES), at);
      else if (code === CODE.spaces) target.fill(0x20, at, at + SLOT_BYTES);
      else view.setFloat64(at, code === CODE.missing ? SYSTEM_MISSING : code - bias, data.littleEndian);
      at += SLOT_BYTES;
    }
    return true;
  };
}

/** A list at the end of the file gives the place and the sizes of each block. */
function unzipBlocks(file: Cursor): Uint8Array {
  const uint64 = (): number => {
    const [first, second] = [file.uint32(), file.uint32()];
    return file.littleEndian ? first + second * 2 ** 32 : first * 2 ** 32 + second;
  };
  const [, listStart] = [uint64(), uint64(), uint64()];
  let blockStart = file.at;
  const chunks: Uint8Array[] = [];
  let total = 0;
  for (let count = file.seek(listStart + 20).int32(); count > 0; count--) {
    const [size, packedSize] = [file.skip(16).uint32(), file.uint32()];
    const packed = new Cursor(file.bytes).seek(blockStart).take(packedSize);
    blockStart += packedSize;
    total += size;
    checkLimit("unzipped bytes", total);
    chunks.push(unzipBlock(packed, size));
  }
  return joinBytes(chunks);
}

/** fflate checks no checksums, and a damaged digit must not pass. */
function unzipBlock(packed: Uint8Array, size: number): Uint8Array {
  const chunks: Uint8Array[] = [];
  let length = 0;
  const unzlib = new Unzlib((chunk) => {
    length += chunk.length;
    if (length > size) throw new Error("a block is longer than stated");
    chunks.push(chunk);
  });
  for (let at = 0; at < packed.length; at += CHUNK_BYTES) {
    unzlib.push(packed.subarray(at, at + CHUNK_BYTES), at + CHUNK_BYTES >= packed.length);
  }
  const block = joinBytes(chunks);
  const stated = new Cursor(packed, false).seek(packed.length - 4).uint32();
  if (adler32(block) !== stated) throw new Error("a block fails its checksum");
  return block;
}

function adler32(bytes: Uint8Array): number {
  const modulus = 65_521;
  let [sum, sumOfSums] = [1, 0];
  for (let at = 0; at < bytes.length; at++) {
    sum = (sum + bytes[at]) % modulus;
    sumOfSums = (sumOfSums + sum) % modulus;
  }
  return sumOfSums * 2 ** 16 + sum;
}
