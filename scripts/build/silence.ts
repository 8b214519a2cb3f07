// Empties the functions that print values into text which no user needs, so that wasm-opt can drop all that they call.
// Rust's printing of floats and escaping of strings would otherwise be 9 KB of the download.
import { functionBodies, functionNames, withFunctionBodies } from "./sections.js";

const PRINTERS = [
  // serde-wasm-bindgen's own account of a wrong value. `Record` discards it, and words the fault itself.
  /^<serde\w*(\[\w+\])?::de::Unexpected as core\S*::fmt::Display>::fmt/,
  // Only that account prints a float. The crate's messages use `number_phrase`, which asks JavaScript.
  /^<f64 as core\S*::fmt::Display>::fmt/,
  // The offending value in a panic of the standard library. The panic keeps the rest of its message, and its place.
  /^<.* as core\S*::fmt::Debug>::fmt/,
];

/** No locals, `i32.const 0` and `end`, which is `Ok(())`. */
const PRINTS_NOTHING = Buffer.of(0, 0x41, 0, 0x0b);

/** The wasm must still have its names. */
export function withPrintersSilenced(wasm: Buffer): Buffer {
  const names = functionNames(wasm);
  const isPrinter = (index: number): boolean => PRINTERS.some((printer) => printer.test(names[index] ?? ""));
  const bodies = functionBodies(wasm).map((body, index) => (isPrinter(index) ? PRINTS_NOTHING : body));
  return withFunctionBodies(wasm, bodies);
}
