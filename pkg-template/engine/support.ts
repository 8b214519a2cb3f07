// Why a runtime cannot run the engine, in words that say what to do about it.
import { KCentroidsError } from "../errors.js";

/** A module with one empty function that has a local of type v128. */
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 6, 1, 4, 1, 1, 123, 11];
const EMPTY_MODULE = SIMD_PROBE.slice(0, 8);

export function unsupported(message: string, cause?: unknown): KCentroidsError {
  return new KCentroidsError("UNSUPPORTED_RUNTIME", message, { cause });
}

export function checkSimd(): void {
  if (typeof WebAssembly === "object" && WebAssembly.validate(Uint8Array.from(SIMD_PROBE))) return;
  throw unsupported(
    "kcentroids needs WebAssembly with SIMD, which this runtime lacks or has switched off. " +
      "Use at least Chrome 115, Edge 115, Firefox 114, Safari 16.4 or Node 20.16.",
  );
}

/** Throws if the runtime compiles no bytes at all, as opposed to rejecting the ones that it was given. */
export function checkCompilingAllowed(): void {
  try {
    new WebAssembly.Module(Uint8Array.from(EMPTY_MODULE));
  } catch (cause) {
    throw unsupported(
      "This runtime forbids compiling WebAssembly. On a page, add 'wasm-unsafe-eval' to script-src in the content " +
        "security policy. In an edge function, import kcentroids/kcentroids.wasm and pass it to `init` of kcentroids/slim.",
      cause,
    );
  }
}
