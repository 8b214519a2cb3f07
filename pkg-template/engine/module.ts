// Where the compiled wasm comes from. Each entry of the package supplies it in its own way.
import { KCentroidsError } from "../errors.js";

let compiled: WebAssembly.Module | undefined;
let compileOnDemand: (() => WebAssembly.Module) | undefined;

export function setModule(module: WebAssembly.Module): void {
  compiled = module;
}

/** Names a way to get the module, which is taken at the first call unless `setModule` came before it. */
export function setCompiler(compile: () => WebAssembly.Module): void {
  compileOnDemand = compile;
}

export function hasModule(): boolean {
  return compiled !== undefined;
}

export function getModule(): WebAssembly.Module {
  compiled ??= compileOnDemand?.();
  if (compiled) return compiled;
  throw new KCentroidsError(
    "NOT_INITIALIZED",
    'kcentroids/slim has no WebAssembly yet. Call `await init(url)` first, or import "kcentroids", which embeds it.',
  );
}
