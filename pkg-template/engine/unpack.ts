// Compiles wasm that is embedded in the JavaScript.
import { fromText, type PackedBytes } from "./byte-text.js";
import { checkCompilingAllowed, checkSimd, unsupported } from "./support.js";

export function compilePacked(wasm: PackedBytes): WebAssembly.Module {
  checkSimd();
  try {
    return new WebAssembly.Module(fromText(wasm));
  } catch (cause) {
    checkCompilingAllowed();
    throw unsupported(
      "This runtime could not compile the embedded WebAssembly. Chrome and Edge before 115 compile it only in a " +
        "worker, or by `await init(url)` of kcentroids/slim.",
      cause,
    );
  }
}
