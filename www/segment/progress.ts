// The bar that shows the work in hand, with its Cancel button.
import type { CallOptions } from "kcentroids/worker";
import { byId } from "../ui/dom.js";

export interface Task {
  signal: AbortSignal;
  /** Names what happens next, and gives the options that move the bar between two fractions. Without them it just runs. */
  stage(text: string, from?: number, to?: number): CallOptions;
}

export class Progress {
  #running?: AbortController;

  constructor(cancelled: () => void) {
    byId("cancel").addEventListener("click", () => {
      this.#running?.abort();
      cancelled();
    });
  }

  /** Runs `work` in place of any that is still running, which then rejects as cancelled. */
  async run<T>(work: (task: Task) => Promise<T>): Promise<T> {
    this.#running?.abort();
    const controller = new AbortController();
    const { signal } = controller;
    const bar = byId<"progress">("progress-bar");
    const stage: Task["stage"] = (text, from, to = 1) => {
      signal.throwIfAborted();
      byId("progress-text").textContent = `${text}…`;
      if (from === undefined) {
        bar.removeAttribute("value");
        return { signal };
      }
      const onProgress = (fraction: number): void => {
        bar.value = from + (to - from) * fraction;
      };
      onProgress(0);
      return { signal, onProgress };
    };
    this.#show(controller);
    try {
      const result = await work({ signal, stage });
      signal.throwIfAborted();
      return result;
    } finally {
      if (this.#running === controller) this.#show(undefined);
    }
  }

  #show(running: AbortController | undefined): void {
    this.#running = running;
    byId("progress").hidden = !running;
    byId("results").setAttribute("aria-busy", String(running !== undefined));
  }
}
