// `kcentroids/plot`: the plots call the engine, and must work where the main entry was never imported.
import { compileEmbedded } from "./engine/embedded.js";
import { setCompiler } from "./engine/module.js";

export * from "./plot/index.js";

setCompiler(compileEmbedded);
