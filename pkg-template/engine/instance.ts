// The one wasm instance: made on first use, and replaced when it is damaged or has grown very large.
import { type ErrorCode, KCentroidsError } from "../errors.js";
import type * as bindings from "./generated/bindings.js";
import { createGlue } from "./generated/glue.js";
import { getModule } from "./module.js";
import { PlainDecoder, PlainEncoder } from "./text.js";

/** What src/bindings exports. A view of `memory.buffer` is valid only until the next call into the engine. */
export type Engine = typeof bindings & { readonly memory: WebAssembly.Memory };

// Wasm memory never shrinks, so it is given back by dropping the instance. But growing it anew costs page faults.
/** Above this size the garbage collector may take the instance, so that only calls in quick succession share it. */
const LARGE_BYTES = 32 * 2 ** 20;
/** Above this size it is dropped at once. */
const VERY_LARGE_BYTES = 256 * 2 ** 20;

let held: { deref(): Engine | undefined } | undefined;
let depth = 0;

/** Runs `work` on the engine. It may be nested, but no wasm object or pointer may outlive it. */
export function withEngine<T>(work: (engine: Engine) => T): T {
  const engine = held?.deref() ?? instantiate();
  const stackTop = engine.stackTop();
  held = { deref: () => engine };
  depth++;
  try {
    return work(engine);
  } catch (thrown) {
    if (isTrap(thrown)) {
      held = undefined;
      throw explainTrap(engine, thrown);
    }
    // An exception that flew through wasm frames has left their stack and heap memory taken.
    if (engine.stackTop() !== stackTop) held = undefined;
    throw isEngineError(thrown) ? new KCentroidsError(thrown.code, thrown.message) : thrown;
  } finally {
    if (--depth === 0) loosenHold();
  }
}

function loosenHold(): void {
  const engine = held?.deref();
  const bytes = engine?.memory.buffer.byteLength ?? 0;
  if (!engine || bytes <= LARGE_BYTES) return;
  held = bytes <= VERY_LARGE_BYTES && typeof WeakRef === "function" ? new WeakRef(engine) : undefined;
}

function instantiate(): Engine {
  const module = getModule();
  const glue = createGlue(globalThis.TextDecoder ?? PlainDecoder, globalThis.TextEncoder ?? PlainEncoder);
  const { exports } = new WebAssembly.Instance(module, { "./kcentroids_bg.js": glue });
  glue.__wbg_set_wasm(exports);
  (exports.__wbindgen_start as (() => void) | undefined)?.();
  const engine = { ...glue, memory: exports.memory } as unknown as Engine;
  engine.recordPanics();
  return engine;
}

function isEngineError(thrown: unknown): thrown is { code: ErrorCode; message: string } {
  if (typeof thrown !== "object" || thrown === null || Object.getPrototypeOf(thrown) !== Object.prototype) return false;
  return Object.keys(thrown).join() === "code,message";
}

function isTrap(thrown: unknown): thrown is Error {
  if (thrown instanceof WebAssembly.RuntimeError) return true;
  return thrown instanceof Error && /call stack size|too much recursion/i.test(thrown.message);
}

function explainTrap(engine: Engine, cause: Error): KCentroidsError {
  if (ask(engine.ranOutOfMemory)) {
    const message = "The engine ran out of memory, of which WebAssembly has at most 4 GiB. Use fewer rows or columns.";
    return new KCentroidsError("OUT_OF_MEMORY", message, { cause });
  }
  const reason = ask(engine.takePanic) ?? cause.message;
  return new KCentroidsError("INTERNAL", `The engine failed and was restarted: ${reason}`, { cause });
}

/** An instance whose stack is used up can answer nothing more. */
function ask<T>(question: () => T): T | undefined {
  try {
    return question();
  } catch {
    return undefined;
  }
}
