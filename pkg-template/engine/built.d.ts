// The modules that the build writes into generated/.

declare module "*/generated/glue.js" {
  /** wasm-bindgen's functions, both those for callers and those that the wasm imports, with fresh state. */
  export function createGlue(
    decoder: unknown,
    encoder: unknown,
  ): WebAssembly.ModuleImports & { __wbg_set_wasm(exports: WebAssembly.Exports): void };
}

declare module "*/generated/base64.js" {
  const base64: string;
  export default base64;
}

declare module "*/generated/build-id.js" {
  const id: string;
  export default id;
}

declare module "*/generated/worker-source.js" {
  const source: string;
  export default source;
}

// Cloudflare's bundler turns this import into a compiled module.
declare module "*/kcentroids.wasm" {
  const module: WebAssembly.Module;
  export default module;
}
