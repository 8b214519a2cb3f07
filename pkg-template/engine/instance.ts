// The one instance of the full engine, which all entries but `kcentroids/kmeans` share.
import type * as bindings from "./generated/bindings.js";
import { createGlue } from "./generated/glue.js";
import { hostEngine, type Runtime } from "./host.js";
import { getModule } from "./module.js";

/** What src/bindings exports. */
export type Engine = typeof bindings & Runtime;

/** Runs `work` on the engine. It may be nested, but no wasm object or pointer may outlive it. */
export const withEngine = /* @__PURE__ */ hostEngine<Engine>(getModule, createGlue);
