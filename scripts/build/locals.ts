// Gives the busiest locals the same numbers in every function. wasm-opt numbers them from the end of the parameters,
// so one idiom has different bytes in different functions, which gzip cannot match. This makes the download 2% smaller.
import { type Instruction, operandOf, parseBody } from "./instructions.js";
import { functionBodies, parameterCounts, unsigned, withFunctionBodies } from "./sections.js";

const [LOCAL_GET, LOCAL_TEE, GLOBAL_SET] = [0x20, 0x22, 0x24];
const I32 = 0x7f;

/** The number of the local that points to a function's stack frame. Few functions have more parameters than this. */
const FRAME_NUMBER = 8;
/** So many of the busiest whole numbers follow it. Rarer ones fill the gap between the parameters and it. */
const BUSY_LOCALS = 4;

interface Local {
  type: number;
  uses: number;
}

/** This must come after the optimising passes of wasm-opt, which would undo it. */
export function withLocalsAligned(wasm: Buffer): Buffer {
  const counts = parameterCounts(wasm);
  const bodies = functionBodies(wasm).map((body, index) => aligned(body, counts[index]));
  return withFunctionBodies(wasm, bodies);
}

function aligned(body: Buffer, parameterCount: number): Buffer {
  const { localTypes, instructions } = parseBody(body);
  const locals = localTypes.map((type) => ({ type, uses: 0 }));
  const localOf = (instruction: Instruction): Local | undefined => {
    const isLocal = instruction.opcode >= LOCAL_GET && instruction.opcode <= LOCAL_TEE;
    return isLocal ? locals[operandOf(instruction) - parameterCount] : undefined;
  };

  const used = instructions.map(localOf);
  for (const local of used) if (local) local.uses++;
  // A function with a frame starts by lowering the stack pointer, and keeps a copy of it.
  const lowering = instructions.findIndex(({ opcode }) => opcode === GLOBAL_SET);
  const order = arranged(locals, used[lowering - 1], parameterCount);
  const code = instructions.map(({ opcode, bytes }, at) => {
    const local = used[at];
    return local ? Buffer.concat([Buffer.of(opcode), unsigned(parameterCount + order.indexOf(local))]) : bytes;
  });
  return Buffer.concat([declaration(order), ...code]);
}

function arranged(locals: Local[], frame: Local | undefined, parameterCount: number): Local[] {
  const sorted = locals.filter((local) => local !== frame).sort((a, b) => b.type - a.type || b.uses - a.uses);
  if (!frame && sorted.length === 0) return [];
  const wholes = sorted.filter(({ type }) => type === I32);
  const spare = (): Local => (wholes.length > BUSY_LOCALS && wholes.pop()) || { type: I32, uses: 0 };
  const inFramesPlace = frame ?? spare();
  const gap = Array.from({ length: FRAME_NUMBER - parameterCount }, spare);
  return [...gap, inFramesPlace, ...wholes, ...sorted.filter(({ type }) => type !== I32)];
}

/** In runs of one type. */
function declaration(locals: Local[]): Buffer {
  const starts = [...locals.keys()].filter((index) => locals[index].type !== locals[index - 1]?.type);
  const runs = starts.flatMap((start, run) => [
    unsigned((starts[run + 1] ?? locals.length) - start),
    Buffer.of(locals[start].type),
  ]);
  return Buffer.concat([unsigned(starts.length), ...runs]);
}
