// The bar that shows the work in hand, with its Cancel button.
import { byId } from "../ui/dom.js";
import type { Running } from "../work/protocol.js";

export interface Task {
  /** Names what happens next. Unless that is `measured`, the bar just runs. */
  stage(text: string, measured?: boolean): Running;
}

export class Progress {
  #running?: AbortController;

  constructor(cancelled: () => void) {
    byId("cancel").addEventListener("click", () => {
      this.#running?.abort();
      cancelled();
    });
  }

  get isRunning(): boolean {
    return this.#running !== undefined;
  }

  /** Runs `work` in place of any that is still running, whose signal is then aborted. */
  async run(work: (task: Task) => Promise<void>): Promise<void> {
    this.#running?.abort();
    const controller = new AbortController();
    const bar = byId<"progress">("progress-bar");
    const stage: Task["stage"] = (text, measured) => {
      byId("progress-text").textContent = `${text}…`;
      if (measured) bar.value = 0;
      else bar.removeAttribute("value");
      return { signal: controller.signal, onProgress: (value) => Object.assign(bar, { value }) };
    };
    this.#show(controller);
    try {
      await work({ stage });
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
