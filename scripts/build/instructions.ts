// Walks over a function's instructions. Only their lengths are known here, which is enough to find locals and calls.
import { Reader } from "./sections.js";

/** What follows an opcode: so many numbers in LEB128, then so many plain bytes. */
type Immediates = [numbers: number, bytes: number];
/** The first and last opcode of a range, and what follows each. Opcodes that are in no range have nothing after them. */
type Table = [first: number, last: number, ...Immediates][];

const PLAIN: Table = [
  [0x02, 0x04, 1, 0], // block, loop, if
  [0x0c, 0x0d, 1, 0], // br, br_if
  [0x10, 0x10, 1, 0], // call
  [0x11, 0x11, 2, 0], // call_indirect
  [0x20, 0x26, 1, 0], // locals, globals and tables
  [0x28, 0x3e, 2, 0], // loads and stores
  [0x3f, 0x42, 1, 0], // memory.size, memory.grow and whole constants
  [0x43, 0x43, 0, 4], // f32.const
  [0x44, 0x44, 0, 8], // f64.const
  [0xd0, 0xd0, 1, 0], // ref.null
  [0xd2, 0xd2, 1, 0], // ref.func
];

const BULK: Table = [
  [0x08, 0x08, 2, 0], // memory.init
  [0x09, 0x09, 1, 0], // data.drop
  [0x0a, 0x0a, 2, 0], // memory.copy
  [0x0b, 0x0b, 1, 0], // memory.fill
  [0x0c, 0x0c, 2, 0], // table.init
  [0x0d, 0x0d, 1, 0], // elem.drop
  [0x0e, 0x0e, 2, 0], // table.copy
  [0x0f, 0x11, 1, 0], // table.grow, table.size, table.fill
];

const SIMD: Table = [
  [0x00, 0x0b, 2, 0], // loads and stores
  [0x0c, 0x0d, 0, 16], // v128.const, i8x16.shuffle
  [0x15, 0x22, 0, 1], // reading and replacing a lane
  [0x54, 0x5b, 2, 1], // loads and stores of a lane
  [0x5c, 0x5d, 2, 0], // loads padded with zeros
];

const PREFIXED = new Map([
  [0xfc, BULK],
  [0xfd, SIMD],
]);

const BR_TABLE = 0x0e;
const TYPED_SELECT = 0x1c;
/** The opcodes of exceptions, tail calls, typed references, garbage collection and threads. Rust emits none of them. */
const UNKNOWN = new Set([6, 7, 8, 9, 10, 0x12, 0x13, 0x14, 0x15, 0x18, 0x19, 0x1f, 0xfb, 0xfe]);

export interface Instruction {
  opcode: number;
  /** The whole of it, with the opcode. */
  bytes: Buffer;
}

/** `localTypes` has one entry for each local that is no parameter. */
export function parseBody(body: Buffer): { localTypes: number[]; instructions: Instruction[] } {
  const reader = new Reader(body);
  // Locals are declared in runs of one type.
  const readRun = (): number[] => new Array<number>(reader.unsigned()).fill(reader.unsigned());
  const localTypes = Array.from({ length: reader.unsigned() }, readRun).flat();
  return { localTypes, instructions: instructionsIn(reader) };
}

/** The number after the opcode, such as a local's, a callee's or a constant that is not negative. */
export function operandOf({ bytes }: Instruction): number {
  return new Reader(bytes.subarray(1)).unsigned();
}

function instructionsIn(code: Reader): Instruction[] {
  const instructions: Instruction[] = [];
  while (!code.isAtEnd) {
    const start = code.at;
    const [opcode] = code.take(1);
    const [numbers, bytes] = immediatesOf(opcode, code);
    for (let left = numbers; left > 0; left--) code.unsigned();
    code.take(bytes);
    instructions.push({ opcode, bytes: code.since(start) });
  }
  return instructions;
}

/** It also reads any second opcode or count that the answer depends on. */
function immediatesOf(opcode: number, code: Reader): Immediates {
  if (UNKNOWN.has(opcode)) throw new Error(`The wasm has the opcode ${opcode}, which this script does not know.`);
  if (opcode === BR_TABLE) return [code.unsigned() + 1, 0];
  if (opcode === TYPED_SELECT) return [code.unsigned(), 0];
  const prefixed = PREFIXED.get(opcode);
  const key = prefixed ? code.unsigned() : opcode;
  const [, , numbers = 0, bytes = 0] = (prefixed ?? PLAIN).find(([first, last]) => first <= key && key <= last) ?? [];
  return [numbers, bytes];
}
