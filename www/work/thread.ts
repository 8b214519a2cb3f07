import type { Answer, Failure, Request, Running } from "./protocol.js";
import type { Tasks } from "./worker.js";

export type TaskError = Error & Failure;

type Result<Name extends keyof Tasks> = Promise<Awaited<ReturnType<Tasks[Name]>>>;

interface Pending {
  resolve(result: never): void;
  reject(reason: unknown): void;
  onProgress?(fraction: number): void;
}

export function isCancellation(error: unknown): boolean {
  return error instanceof DOMException && error.name === "AbortError";
}

function cancellation(): DOMException {
  return new DOMException("The task was cancelled.", "AbortError");
}

let plainUrl: string | undefined;

function scriptUrl(prelude: string): string {
  return URL.createObjectURL(new Blob([prelude, "\n", WORKER_SOURCE], { type: "text/javascript" }));
}

/**
 * A worker that can be stopped at any moment. Its script is a blob, so it is bound by the page's security policy and
 * starts without a request. Typed code can run as its `prelude`, with no need for `eval`.
 */
export class Thread {
  readonly #url: string;
  /** Firefox reports a script that it cannot parse without a message. */
  readonly #silentFailure: string;
  readonly #pending = new Map<number, Pending>();
  #worker?: Worker;
  /** Typed code may never return, so its worker is ended without waiting for it to greet. */
  #mayEnd = true;
  #lastId = 0;
  #isClosed = false;

  constructor(prelude = "") {
    this.#silentFailure = prelude
      ? "The code has a syntax error. This browser does not say where."
      : "The worker stopped.";
    plainUrl ??= scriptUrl("");
    this.#url = prelude ? scriptUrl(prelude) : plainUrl;
  }

  run<Name extends keyof Tasks>(task: Name, ...args: Parameters<Tasks[Name]>): Result<Name> {
    return this.follow({}, task, ...args);
  }

  /** Runs a task that reports its progress. Aborting ends that task alone, and the worker keeps what it holds. */
  follow<Name extends keyof Tasks>(
    { signal, onProgress }: Partial<Running>,
    task: Name,
    ...args: Parameters<Tasks[Name]>
  ): Result<Name> {
    if (this.#isClosed) return Promise.reject(cancellation());
    const id = ++this.#lastId;
    return new Promise((resolve, reject) => {
      this.#pending.set(id, { resolve, reject, onProgress });
      signal?.addEventListener("abort", () => {
        if (this.#pending.delete(id)) this.#post({ id, abort: true });
        reject(cancellation());
      });
      this.#post({ id, task, args });
    });
  }

  /** Ends the worker with all that it holds. The next task starts another. */
  stop(reason: Error = cancellation()): void {
    const worker = this.#worker;
    if (worker) {
      const end = (): void => Object.assign(worker, { onmessage: null, onerror: null }).terminate();
      // Under remote control, Firefox can hang the next worker if one is ended while it is still starting.
      if (this.#mayEnd) end();
      else Object.assign(worker, { onmessage: end, onerror: end });
    }
    this.#worker = undefined;
    for (const { reject } of this.#pending.values()) reject(reason);
    this.#pending.clear();
  }

  close(): void {
    this.stop();
    this.#isClosed = true;
    if (this.#url !== plainUrl) URL.revokeObjectURL(this.#url);
  }

  #post(request: Request): void {
    if (!this.#worker) this.#mayEnd = this.#url !== plainUrl;
    this.#worker ??= Object.assign(new Worker(this.#url), {
      onmessage: ({ data }: MessageEvent<Answer>) => this.#receive(data),
      onerror: (event: ErrorEvent) => {
        event.preventDefault();
        this.#mayEnd = true;
        const message = event.message?.replace(/^Uncaught /, "") || this.#silentFailure;
        this.stop(Object.assign(new Error(message), { line: event.lineno }));
      },
    });
    this.#worker.postMessage(request);
  }

  #receive(answer: Answer): void {
    this.#mayEnd = true;
    // The greeting answers no task, and typed code can post anything.
    const pending = this.#pending.get(answer?.id);
    if (!pending) return;
    if ("progress" in answer) {
      pending.onProgress?.(answer.progress);
      return;
    }
    this.#pending.delete(answer.id);
    if ("failure" in answer) pending.reject(Object.assign(new Error(), answer.failure));
    else pending.resolve(answer.result as never);
  }
}
