// The small engine of `kcentroids/kmeans`, which is the crate with only its feature `kmeans`.
import type * as bindings from "../engine/generated/kmeans/bindings.js";
import { createGlue } from "../engine/generated/kmeans/glue.js";
import wasm from "../engine/generated/kmeans/wasm.js";
import { hostEngine, type Runtime } from "../engine/host.js";
import { compilePacked } from "../engine/unpack.js";

let module: WebAssembly.Module | undefined;

function getModule(): WebAssembly.Module {
  module ??= compilePacked(wasm);
  return module;
}

/** @internal */
export const withEngine = hostEngine<typeof bindings & Runtime>(getModule, createGlue);
