import buildId from "./generated/build-id.js";

/** The glue fits only the wasm it was generated with, so the build marks that with a section named by its hash. */
export function isThisBuild(module: WebAssembly.Module): boolean {
  return WebAssembly.Module.customSections(module, buildId).length > 0;
}
