// Sends every failed index check to one panic. Each of the 1,500 checks otherwise has code to pass on its index, its
// length and its place in the source, which is 3% of the download. Other panics, and a quick build, keep all of that.
import { operandOf, parseBody } from "./instructions.js";
import {
  dataSegments,
  firstOwnFunction,
  functionBodies,
  functionNames,
  unsigned,
  withFunctionBodies,
} from "./sections.js";

/** The standard library's panics for an index and for a range. The last argument of each is the address of a place. */
const INDEX_PANIC = /^core\S*::(panicking::panic_bounds_check|slice::index::slice_\w+_fail)(::h\w+)?$/;
/** See src/bindings/runtime.rs. */
const SHARED_PANIC = "failOnIndex";

const [UNREACHABLE, END, CALL, I32_CONST] = [0x00, 0x0b, 0x10, 0x41];
/** A place is the address and length of a file's name, a line and a column. */
const PLACE_BYTES = 16;

/** The wasm must still have its names. wasm-opt then drops the arguments, which nothing reads any more. */
export function withOneIndexPanic(wasm: Buffer): Buffer {
  const names = functionNames(wasm);
  const first = firstOwnFunction(new WebAssembly.Module(new Uint8Array(wasm)));
  const isIndexPanic = (index: number): boolean => INDEX_PANIC.test(names[index] ?? "");
  const shared = names.indexOf(SHARED_PANIC);
  if (shared < 0) throw new Error(`The wasm has no function ${SHARED_PANIC}.`);

  const callShared = Buffer.concat([Buffer.of(0, CALL), unsigned(first + shared), Buffer.of(UNREACHABLE, END)]);
  const bodies = functionBodies(wasm).map((body, index) => (isIndexPanic(index) ? callShared : body));
  const changed = withFunctionBodies(wasm, bodies);
  const places = bodies.flatMap((body) => lastArguments(body, (callee) => isIndexPanic(callee - first)));
  for (const { address, bytes } of dataSegments(changed)) {
    const within = places.map((place) => place - address).filter((start) => start >= 0 && start < bytes.length);
    for (const start of within) bytes.fill(0, start, start + PLACE_BYTES);
  }
  return changed;
}

/** The constants that come just before the calls of some functions. */
function lastArguments(body: Buffer, isWanted: (callee: number) => boolean): number[] {
  const { instructions } = parseBody(body);
  return instructions.flatMap((instruction, at) => {
    const isArgument = instruction.opcode === I32_CONST && instructions[at + 1].opcode === CALL;
    return isArgument && isWanted(operandOf(instructions[at + 1])) ? [operandOf(instruction)] : [];
  });
}
