// `kcentroids`: the wasm is embedded, and compiled at the first call.
import { compileEmbedded } from "./engine/embedded.js";
import { setCompiler } from "./engine/module.js";

export * from "./api.js";

setCompiler(compileEmbedded);
