// The messages between the page and its own worker.

export interface Failure {
  message: string;
  /** That of a `KCentroidsError`. */
  code?: string;
  /** In the worker's script, which starts with the prelude. */
  line?: number;
}

export type Request = { id: number; task: string; args: unknown[] } | { id: number; abort: true };

export type Answer = { id: number } & ({ result: unknown } | { failure: Failure } | { progress: number });

/** What a task gets as `this`, if it takes long enough to need it. */
export interface Running {
  signal: AbortSignal;
  onProgress(fraction: number): void;
}
