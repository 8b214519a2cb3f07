// The parts of a zip archive. fflate's own reader checks no checksums, and a damaged digit must not pass.
import { Inflate } from "fflate";
import { checkLimit } from "../limits.js";

const END_OF_DIRECTORY = 0x06054b50;
const DIRECTORY_ENTRY = 0x02014b50;
const IN_ZIP64_FIELD = 0xffffffff;
const STORED = 0;
/** Deflate expands at most a thousandfold, which bounds the memory of one step. */
const CHUNK_BYTES = 2 ** 14;

interface Entry {
  method: number;
  checksum: number;
  size: number;
  packedSize: number;
  offset: number;
}

/** Damage is thrown as a plain error, which the caller words. Names ignore letter case. */
export class Archive {
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private readonly entries = new Map<string, Entry>();
  private unzipped = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let end = bytes.length - 22;
    while (end >= 0 && this.uint32(end) !== END_OF_DIRECTORY) end--;
    if (end < 0) throw new Error("its end is missing");
    let at = this.uint32(end + 16);
    if (at === IN_ZIP64_FIELD) at = this.uint64(this.uint64(end - 12) + 48);
    while (this.uint32(at) === DIRECTORY_ENTRY) at = this.readEntry(at);
  }

  has(name: string): boolean {
    return this.entries.has(name.toLowerCase());
  }

  /** Hands over a part piece by piece, so that it is never in memory as a whole. */
  read(name: string, onChunk: (chunk: Uint8Array) => void): void {
    const entry = this.entries.get(name.toLowerCase());
    if (!entry) throw new Error(`${name} is missing`);
    this.unzipped += entry.size;
    checkLimit("unzipped bytes", this.unzipped);

    const start = entry.offset + 30 + this.uint16(entry.offset + 26) + this.uint16(entry.offset + 28);
    const packed = this.bytes.subarray(start, start + entry.packedSize);
    let [size, checksum] = [0, 0];
    const accept = (chunk: Uint8Array): void => {
      size += chunk.length;
      if (size > entry.size) throw new Error(`${name} is longer than stated`);
      checksum = crc32(chunk, checksum);
      onChunk(chunk);
    };
    const inflate = new Inflate(accept);
    for (let at = 0; at < packed.length; at += CHUNK_BYTES) {
      const chunk = packed.subarray(at, at + CHUNK_BYTES);
      if (entry.method === STORED) accept(chunk);
      else inflate.push(chunk, at + CHUNK_BYTES >= packed.length);
    }
    if (checksum !== entry.checksum) throw new Error(`${name} fails its checksum`);
  }

  /** Returns where the next entry starts. */
  private readEntry(at: number): number {
    const nameEnd = at + 46 + this.uint16(at + 28);
    const extraEnd = nameEnd + this.uint16(at + 30);
    let extra = nameEnd;
    while (extra < extraEnd && this.uint16(extra) !== 1) extra += 4 + this.uint16(extra + 2);
    let wideFields = 0;
    const [size, packedSize, offset] = [24, 20, 42].map((field) => {
      const value = this.uint32(at + field);
      return value === IN_ZIP64_FIELD ? this.uint64(extra + 4 + 8 * wideFields++) : value;
    });
    const name = new TextDecoder().decode(this.bytes.subarray(at + 46, nameEnd));
    const entry = { method: this.uint16(at + 10), checksum: this.uint32(at + 16), size, packedSize, offset };
    this.entries.set(name.replaceAll("\\", "/").toLowerCase(), entry);
    return extraEnd + this.uint16(at + 32);
  }

  private uint16(at: number): number {
    return this.view.getUint16(at, true);
  }

  private uint32(at: number): number {
    return this.view.getUint32(at, true);
  }

  private uint64(at: number): number {
    return Number(this.view.getBigUint64(at, true));
  }
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let value = byte;
  for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
  return value;
});

function crc32(bytes: Uint8Array, previous: number): number {
  let value = ~previous;
  for (let index = 0; index < bytes.length; index++) value = CRC_TABLE[(value ^ bytes[index]) & 255] ^ (value >>> 8);
  return ~value >>> 0;
}
