// The messages between a pool and its workers. A worker gets the module first, then one request at a time.
import type { ErrorCode } from "../errors.js";
import type { Share } from "../job.js";
import type { PackedArguments } from "./pack.js";

export interface Request {
  name: string;
  args: PackedArguments;
  share: Share;
  /** The shares are of the rows of one fit, and run in step. */
  isTeam: boolean;
}

/** The answer to a worker's piece: those of its whole team. */
export interface Pieces {
  pieces: Uint32Array[];
}

export interface Port {
  postMessage(message: FromWorker): void;
  addEventListener(type: "message", listener: (event: { data: ToWorker }) => void, options?: { once: boolean }): void;
}

export type ToWorker = { module: WebAssembly.Module } | Request | Pieces;

export type FromWorker =
  | { type: "progress"; fraction: number }
  | { type: "piece"; piece: Uint32Array }
  | { type: "done"; part: unknown }
  /** A `KCentroidsError`, whose class and code would not survive the post. */
  | { type: "error"; code: ErrorCode; message: string }
  /** An exception from the caller's own module. */
  | { type: "thrown"; thrown: unknown };
