import wasm from "./generated/wasm.js";
import { compilePacked } from "./unpack.js";

export function compileEmbedded(): WebAssembly.Module {
  return compilePacked(wasm);
}
