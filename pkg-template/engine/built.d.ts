// The modules that the build writes into generated/.

declare module "*/glue.js" {
  export const createGlue: import("./host.js").GlueFactory;
}

declare module "*/wasm.js" {
  const wasm: import("./byte-text.js").PackedBytes;
  export default wasm;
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
