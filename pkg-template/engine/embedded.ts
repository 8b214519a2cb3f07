import base64 from "./generated/base64.js";
import { checkCompilingAllowed, checkSimd, unsupported } from "./support.js";

export function compileEmbedded(): WebAssembly.Module {
  checkSimd();
  try {
    return new WebAssembly.Module(decode(base64));
  } catch (cause) {
    checkCompilingAllowed();
    throw unsupported(
      "This runtime could not compile the embedded WebAssembly. Chrome and Edge before 115 compile it only in a " +
        "worker, or by `await init(url)` of kcentroids/slim.",
      cause,
    );
  }
}

function decode(encoded: string): Uint8Array<ArrayBuffer> {
  // The loop below runs cold, so it would take a good part of the first call's time.
  const native = globalThis as unknown as { Uint8Array: { fromBase64?: Decoder }; Buffer?: { from: Decoder } };
  const decoded = native.Uint8Array.fromBase64?.(encoded) ?? native.Buffer?.from(encoded, "base64");
  if (decoded) return decoded;
  const text = atob(encoded);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

type Decoder = (encoded: string, encoding?: "base64") => Uint8Array<ArrayBuffer>;
