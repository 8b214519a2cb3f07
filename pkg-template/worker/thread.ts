// One face for Web Workers and Node's worker threads.
import { invalid } from "../check.js";
import source from "../engine/generated/worker-source.js";
import { nodeModule } from "../engine/node.js";
import { unsupported } from "../engine/support.js";
import type { FromWorker, ToWorker } from "./protocol.js";
import type { WorkerLike } from "./types.js";

interface NodeWorker extends WorkerLike {
  on<Value>(event: string, listener: (value: Value) => void): void;
  ref(): void;
  unref(): void;
}

export interface Thread {
  post(message: ToWorker): void;
  /** Whether the thread keeps Node from exiting. */
  keepAlive(alive: boolean): void;
  stop(): void;
}

export interface ThreadEvents {
  onMessage(message: FromWorker): void;
  onDeath(reason: string, cause?: unknown): void;
}

export const START_HINT =
  "If a content security policy forbids blob: workers, serve kcentroids/worker-script and pass `createWorker`. " +
  "Under Trusted Types, the worker's URL must come from a policy's `createScriptURL`.";

let sourceUrl: string | undefined;

/** Starts the worker from text, so that there is no file for a bundler to find or lose. */
export function createDefaultWorker(): WorkerLike {
  const threads = nodeModule<{ Worker: new (code: string, options: object) => NodeWorker }>("worker_threads");
  const hasWebWorkers = typeof Worker === "function";
  // Electron's pages have both kinds, and only Web Workers run there.
  if (threads && !(hasWebWorkers && "document" in globalThis)) return new threads.Worker(source, { eval: true });
  if (!hasWebWorkers) {
    throw unsupported('This runtime has no workers (Node needs 20.16 or 22.3). Use the functions of "kcentroids".');
  }
  sourceUrl ??= URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  return new Worker(sourceUrl, { name: "kcentroids" });
}

export function connect(worker: WorkerLike, { onMessage, onDeath }: ThreadEvents): Thread {
  if (typeof worker?.postMessage !== "function" || typeof worker.terminate !== "function") {
    throw invalid("The result of createWorker", "a Worker", worker);
  }
  const unreadable = (): void => onDeath("A worker's answer could not be read.");
  if ("on" in worker) {
    const nodeWorker = worker as NodeWorker;
    nodeWorker.on("message", onMessage);
    nodeWorker.on("messageerror", unreadable);
    nodeWorker.on("error", (error) => onDeath(`A worker failed: ${error}`, error));
    nodeWorker.on("exit", (code) => onDeath(`A worker exited with code ${code}.`));
  } else {
    const webWorker = worker as Worker;
    webWorker.addEventListener("message", ({ data }) => onMessage(data));
    webWorker.addEventListener("messageerror", unreadable);
    webWorker.addEventListener("error", (event) => {
      event.preventDefault();
      onDeath(event.message ? `A worker failed: ${event.message}` : `A worker's script did not load. ${START_HINT}`);
    });
  }
  return {
    post: (message) => worker.postMessage(message),
    keepAlive: (alive) => (worker as Partial<NodeWorker>)[alive ? "ref" : "unref"]?.(),
    stop: () => void worker.terminate(),
  };
}
