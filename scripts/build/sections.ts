// The little of WebAssembly's binary format that the build reads and writes itself.

export const CODE_SECTION = 10;
const CUSTOM_SECTION = 0;
const HEADER_BYTES = 8;

export class Reader {
  private at = 0;

  constructor(private readonly bytes: Buffer) {}

  /** A whole number in LEB128: seven bits to a byte, the lowest first. */
  unsigned(): number {
    const byte = this.bytes.readUInt8(this.at++);
    return byte < 128 ? byte : byte - 128 + 128 * this.unsigned();
  }

  /** Bytes that follow their length. */
  sized(): Buffer {
    const length = this.unsigned();
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }
}

export function sectionOf(wasm: Buffer, id: number): Reader {
  const reader = new Reader(wasm.subarray(HEADER_BYTES));
  while (reader.unsigned() !== id) reader.sized();
  return new Reader(reader.sized());
}

export function unsigned(value: number): Buffer {
  return value < 128 ? Buffer.of(value) : Buffer.concat([Buffer.of(128 + (value % 128)), unsigned(value >>> 7)]);
}

export function sized(bytes: Buffer): Buffer {
  return Buffer.concat([unsigned(bytes.length), bytes]);
}

export function customSection(name: string, content: Buffer = Buffer.alloc(0)): Buffer {
  return Buffer.concat([Buffer.of(CUSTOM_SECTION), sized(Buffer.concat([sized(Buffer.from(name)), content]))]);
}
