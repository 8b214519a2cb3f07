// What the readers of binary formats share.
import { describe, KCentroidsError } from "../errors.js";
import { invalidTable } from "./messages.js";

export function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((character, index) => bytes[index] === character.charCodeAt(0));
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** The readers throw damage as plain errors, which this words for the user. `kind` is such as "workbook". */
export function refusingDamage<T>(kind: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    if (cause instanceof KCentroidsError) throw cause;
    const reason = describe(cause instanceof Error ? cause.message : cause);
    throw invalidTable(`The ${kind} is damaged or incomplete (${reason}). Save or download it again.`, cause);
  }
}

/** Reads bytes in order, and throws rather than pass their end. */
export class Cursor {
  at = 0;
  littleEndian: boolean;
  readonly bytes: Uint8Array;
  private readonly view: DataView;

  constructor(bytes: Uint8Array, littleEndian = true) {
    this.bytes = bytes;
    this.littleEndian = littleEndian;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get left(): number {
    return this.bytes.length - this.at;
  }

  seek(at: number): this {
    this.at = 0;
    return this.skip(at);
  }

  skip(count: number): this {
    this.advance(count);
    return this;
  }

  take(count: number): Uint8Array {
    return this.bytes.subarray(this.advance(count), this.at);
  }

  uint8(): number {
    return this.bytes[this.advance(1)];
  }

  uint16(): number {
    return this.view.getUint16(this.advance(2), this.littleEndian);
  }

  uint32(): number {
    return this.view.getUint32(this.advance(4), this.littleEndian);
  }

  int32(): number {
    return this.view.getInt32(this.advance(4), this.littleEndian);
  }

  float64(): number {
    return this.view.getFloat64(this.advance(8), this.littleEndian);
  }

  /** Returns where the bytes start. */
  private advance(count: number): number {
    if (!(count >= 0 && count <= this.left)) throw new Error("a part of it ends too soon");
    this.at += count;
    return this.at - count;
  }
}
