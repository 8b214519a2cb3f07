// `kcentroids` on Cloudflare Workers, which compile no bytes at run time but import compiled modules.
import { setModule } from "./engine/module.js";
import module from "./kcentroids.wasm";

export * from "./api.js";

setModule(module);
