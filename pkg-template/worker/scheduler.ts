// Hands requests to workers in the order they came. Workers start when needed, and are replaced when lost.
import { getModule } from "../engine/module.js";
import { KCentroidsError } from "../errors.js";
import type { FromWorker, Request } from "./protocol.js";
import { connect, START_HINT, type Thread } from "./thread.js";
import type { WorkerLike } from "./types.js";

export interface Task {
  request: Request;
  onProgress(fraction: number): void;
  onPiece(piece: Uint32Array, reply: (pieces: Uint32Array[]) => void): void;
  resolve(part: unknown): void;
  reject(reason: unknown): void;
}

export class Scheduler {
  private waiting: Task[] = [];
  /** Every live worker, with the task that it is busy with. */
  private readonly threads = new Map<Thread, Task | undefined>();

  constructor(
    readonly size: number,
    private readonly createWorker: () => WorkerLike,
  ) {}

  /** How many more tasks would start at once. */
  get room(): number {
    return this.size - this.waiting.length - [...this.threads.values()].filter(Boolean).length;
  }

  add(tasks: Task[]): void {
    this.waiting.push(...tasks);
    this.dispatch();
  }

  /** Forgets the tasks without settling them. A busy worker reads no messages, so it has to be terminated. */
  cancel(tasks: Task[]): void {
    this.waiting = this.waiting.filter((task) => !tasks.includes(task));
    for (const [thread, task] of this.threads) {
      if (task && tasks.includes(task)) this.discard(thread);
    }
    // Deferred, so that calls which share a signal are all cancelled before any of them is started.
    void Promise.resolve().then(() => this.dispatch());
  }

  stopWorkers(): void {
    for (const thread of this.threads.keys()) this.discard(thread);
  }

  private dispatch(): void {
    while (this.waiting.length > 0) {
      const idle = [...this.threads].find(([, task]) => !task)?.[0];
      if (!idle && this.threads.size >= this.size) return;
      const task = this.waiting.shift() as Task;
      try {
        this.assign(idle ?? this.start(), task);
      } catch (error) {
        task.reject(error);
      }
    }
  }

  private assign(thread: Thread, task: Task): void {
    try {
      thread.post(task.request);
    } catch (cause) {
      const message = `The arguments hold something that cannot be posted to a worker. ${cause}`;
      throw new KCentroidsError("INVALID_DATA", message, { cause });
    }
    this.setTask(thread, task);
  }

  private setTask(thread: Thread, task: Task | undefined): void {
    this.threads.set(thread, task);
    thread.keepAlive(task !== undefined);
  }

  private start(): Thread {
    const module = getModule();
    try {
      const thread: Thread = connect(this.createWorker(), {
        onMessage: (message) => this.receive(thread, message),
        onDeath: (reason, cause) => this.lose(thread, new KCentroidsError("WORKER_FAILED", reason, { cause })),
      });
      this.setTask(thread, undefined);
      thread.post({ module });
      return thread;
    } catch (cause) {
      if (cause instanceof KCentroidsError) throw cause;
      throw new KCentroidsError("WORKER_FAILED", `A worker could not be started (${cause}). ${START_HINT}`, { cause });
    }
  }

  private receive(thread: Thread, message: FromWorker): void {
    const task = this.threads.get(thread);
    if (!task) return;
    if (message?.type === "progress") {
      task.onProgress(message.fraction);
      return;
    }
    if (message?.type === "piece") {
      task.onPiece(message.piece, (pieces) => thread.post({ pieces }));
      return;
    }
    // A worker of the caller's own may post other messages too.
    if (!["done", "error", "thrown"].includes(message?.type)) return;
    this.setTask(thread, undefined);
    if (message.type === "done") task.resolve(message.part);
    else task.reject(message.type === "error" ? new KCentroidsError(message.code, message.message) : message.thrown);
    this.dispatch();
  }

  private lose(thread: Thread, error: KCentroidsError): void {
    if (!this.threads.has(thread)) return;
    const task = this.threads.get(thread);
    this.discard(thread);
    task?.reject(error);
    this.dispatch();
  }

  private discard(thread: Thread): void {
    this.threads.delete(thread);
    thread.stop();
  }
}
