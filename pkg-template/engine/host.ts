// Looks after a wasm instance: it is made on first use, and replaced when it is damaged or has grown very large.
import { type ErrorCode, KCentroidsError } from "../errors.js";
import { PlainDecoder, PlainEncoder } from "./text.js";

/** wasm-bindgen's functions, both those for callers and those that the wasm imports, with fresh state. */
export type GlueFactory = (
  decoder: unknown,
  encoder: unknown,
) => WebAssembly.ModuleImports & { __wbg_set_wasm(exports: WebAssembly.Exports): void };

/** What every build of the wasm exports, from src/bindings/runtime.rs and allocator.rs. */
export interface Runtime {
  /** A view of its `buffer` is valid only until the next call into the engine. */
  readonly memory: WebAssembly.Memory;
  recordPanics(): void;
  takePanic(): string | undefined;
  ranOutOfMemory(): boolean;
  stackTop(): number;
}

// Wasm memory never shrinks, so it is given back by dropping the instance. But growing it anew costs page faults.
/** Above this size the garbage collector may take the instance, so that only calls in quick succession share it. */
const LARGE_BYTES = 32 * 2 ** 20;
/** Above this size it is dropped at once. */
const VERY_LARGE_BYTES = 256 * 2 ** 20;

/**
 * A `WeakRef` keeps its target alive until the program next yields to the event loop. So its target is this slot,
 * which can be emptied, and never the engine, or a synchronous loop would keep every engine that it had dropped.
 */
interface Slot<Engine> {
  engine?: Engine;
}

/** Returns the function that runs `work` on the engine. Calls may nest, but no wasm object or pointer may outlive one. */
export function hostEngine<Engine extends Runtime>(
  getModule: () => WebAssembly.Module,
  createGlue: GlueFactory,
): <T>(work: (engine: Engine) => T) => T {
  let held: { deref(): Slot<Engine> | undefined } | undefined;
  let depth = 0;

  function loosenHold(slot: Slot<Engine>): void {
    const bytes = slot.engine?.memory.buffer.byteLength ?? 0;
    if (bytes <= LARGE_BYTES) return;
    if (bytes <= VERY_LARGE_BYTES && typeof WeakRef === "function") held = new WeakRef(slot);
    else slot.engine = undefined;
  }

  return (work) => {
    const slot = held?.deref() ?? {};
    slot.engine ??= instantiate<Engine>(getModule(), createGlue);
    const { engine } = slot;
    const stackTop = engine.stackTop();
    held = { deref: () => slot };
    depth++;
    try {
      return work(engine);
    } catch (thrown) {
      // An exception that flew through wasm frames has left their stack and heap memory taken.
      if (isTrap(thrown) || engine.stackTop() !== stackTop) slot.engine = undefined;
      throw explain(engine, thrown);
    } finally {
      if (--depth === 0) loosenHold(slot);
    }
  };
}

export function instantiate<Engine extends Runtime>(module: WebAssembly.Module, createGlue: GlueFactory): Engine {
  const glue = createGlue(globalThis.TextDecoder ?? PlainDecoder, globalThis.TextEncoder ?? PlainEncoder);
  const { exports } = new WebAssembly.Instance(module, { "./kcentroids_bg.js": glue });
  glue.__wbg_set_wasm(exports);
  (exports.__wbindgen_start as (() => void) | undefined)?.();
  const engine = { ...glue, memory: exports.memory } as unknown as Engine;
  engine.recordPanics();
  return engine;
}

/** What to throw to the caller for something that came out of the engine. */
export function explain(engine: Runtime, thrown: unknown): unknown {
  if (isTrap(thrown)) return explainTrap(engine, thrown);
  return isEngineError(thrown) ? new KCentroidsError(thrown.code, thrown.message) : thrown;
}

function isEngineError(thrown: unknown): thrown is { code: ErrorCode; message: string } {
  if (typeof thrown !== "object" || thrown === null || Object.getPrototypeOf(thrown) !== Object.prototype) return false;
  return Object.keys(thrown).join() === "code,message";
}

function isTrap(thrown: unknown): thrown is Error {
  if (thrown instanceof WebAssembly.RuntimeError) return true;
  return thrown instanceof Error && /call stack size|too much recursion/i.test(thrown.message);
}

function explainTrap(engine: Runtime, cause: Error): KCentroidsError {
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
