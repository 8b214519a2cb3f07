// The messages between a pool and its workers. A worker gets the module first, then one request at a time.
import type { ErrorCode } from "../errors.js";
import type { Share } from "../job.js";
import type { PackedArguments } from "./pack.js";

export interface Request {
  name: string;
  args: PackedArguments;
  share: Share;
}

export type ToWorker = { module: WebAssembly.Module } | Request;

export type FromWorker =
  | { type: "progress"; fraction: number }
  | { type: "done"; part: unknown }
  /** A `KCentroidsError`, whose class and code would not survive the post. */
  | { type: "error"; code: ErrorCode; message: string }
  /** An exception from the caller's own module. */
  | { type: "thrown"; thrown: unknown };
