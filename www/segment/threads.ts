import { Thread } from "../work/thread.js";

/** Each table has a worker of its own, so that reading one can be stopped without losing another. */
export class Threads {
  /** With the number of tasks that are keeping each open. */
  readonly #open = new Map<Thread, number>();
  #spare?: Thread;

  /** A worker with no table. It stays open at least until it is released. */
  take(): Thread {
    const thread = this.#spare ?? new Thread();
    this.#spare = undefined;
    this.hold(thread);
    return thread;
  }

  hold(thread: Thread): void {
    this.#open.set(thread, (this.#open.get(thread) ?? 0) + 1);
  }

  release(thread: Thread): void {
    this.#open.set(thread, (this.#open.get(thread) ?? 1) - 1);
  }

  closeAllBut(needed: Thread[]): void {
    for (const [thread, holds] of this.#open) {
      if (holds > 0 || needed.includes(thread)) continue;
      thread.close();
      this.#open.delete(thread);
    }
  }

  /** Starts the next table's worker ahead of time. */
  prepareSpare(): void {
    if (this.#spare) return;
    this.#spare = new Thread();
    // If it cannot start, the first real task says why.
    this.#spare.run("warmUp").catch(() => undefined);
  }
}
