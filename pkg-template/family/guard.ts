import { type Engine, withEngine } from "../engine/instance.js";

/**
 * Keeps a callback's exception out of the engine. Thrown through wasm, it would skip the freeing of memory, so it is
 * held here while the engine unwinds by an ordinary error, and then thrown again.
 */
export class Guard {
  #failure?: { thrown: unknown };

  /** The result of `work`, or `undefined` if it threw. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (thrown) {
      this.#failure = { thrown };
      return undefined;
    }
  }

  /** Like `withEngine`, for work that may call back. */
  run<T>(work: (engine: Engine) => T): T {
    try {
      return withEngine(work);
    } catch (error) {
      const failure = this.#failure;
      this.#failure = undefined;
      throw failure ? failure.thrown : error;
    }
  }
}
