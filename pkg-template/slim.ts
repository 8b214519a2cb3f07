// `kcentroids/slim`: the caller says where the wasm is.
export * from "./api.js";
export { init, type WasmSource } from "./engine/init.js";
