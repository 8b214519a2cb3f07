import type { Tasks } from "./worker.js";

export interface Failure {
  message: string;
  /** That of a `KCentroidsError`. */
  code?: string;
  /** In the worker's script, which starts with the prelude. */
  line?: number;
}

export type TaskError = Error & Failure;

export function isCancellation(error: unknown): boolean {
  return error instanceof DOMException && error.name === "AbortError";
}

/**
 * A worker that runs one task at a time and can be stopped at any moment. Its script is a blob, so it is bound by the
 * page's security policy and starts without a request. Typed code can run as its `prelude`, with no need for `eval`.
 */
export class Thread {
  readonly #url: string;
  /** Firefox reports a script that it cannot parse without a message. */
  readonly #silentFailure: string;
  #worker?: Worker;
  #reject?: (reason: unknown) => void;

  constructor(prelude = "") {
    this.#silentFailure = prelude
      ? "The code has a syntax error. This browser does not say where."
      : "The worker stopped.";
    this.#url = URL.createObjectURL(new Blob([prelude, "\n", WORKER_SOURCE], { type: "text/javascript" }));
  }

  /** Cancels the task before it, if that is still running. */
  run<Name extends keyof Tasks>(task: Name, ...args: Parameters<Tasks[Name]>): Promise<ReturnType<Tasks[Name]>> {
    if (this.#reject) this.stop();
    this.#worker ??= new Worker(this.#url);
    const worker = this.#worker;
    return new Promise((resolve, reject) => {
      const fail = (failure: Failure): void => reject(Object.assign(new Error(), failure));
      this.#reject = reject;
      worker.onmessage = ({ data }) => {
        this.#reject = undefined;
        if (data?.failure) fail(data.failure);
        else resolve(data?.result);
      };
      worker.onerror = (event) => {
        event.preventDefault();
        fail({ message: event.message?.replace(/^Uncaught /, "") || this.#silentFailure, line: event.lineno });
        this.stop();
      };
      worker.postMessage({ task, args });
    });
  }

  stop(): void {
    if (this.#worker) Object.assign(this.#worker, { onmessage: null, onerror: null }).terminate();
    this.#reject?.(new DOMException("The task was cancelled.", "AbortError"));
    [this.#worker, this.#reject] = [undefined, undefined];
  }

  close(): void {
    this.stop();
    URL.revokeObjectURL(this.#url);
  }
}
