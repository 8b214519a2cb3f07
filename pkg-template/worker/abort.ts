import { type Check, invalid } from "../check.js";

export const abortSignal: Check<AbortSignal> = (value, name) => {
  const signal = value as Partial<AbortSignal> | null;
  if (typeof signal?.aborted === "boolean" && typeof signal.addEventListener === "function")
    return value as AbortSignal;
  throw invalid(name, "an AbortSignal", value);
};

export function throwIfAborted(signals: AbortSignal[]): void {
  for (const signal of signals) if (signal.aborted) throw signal.reason;
}

type Watcher = (reason: unknown) => void;

// One listener for each signal, because Node prints a warning at the eleventh.
const watchersBySignal = new WeakMap<AbortSignal, Set<Watcher>>();

function watchersOf(signal: AbortSignal): Set<Watcher> {
  const known = watchersBySignal.get(signal);
  if (known) return known;
  const watchers = new Set<Watcher>();
  watchersBySignal.set(signal, watchers);
  signal.addEventListener("abort", () => {
    for (const watcher of watchers) watcher(signal.reason);
  });
  return watchers;
}

/** Calls `watcher` when one of the signals is aborted. Returns the way to stop watching. */
export function watchAbort(signals: AbortSignal[], watcher: Watcher): () => void {
  for (const signal of signals) watchersOf(signal).add(watcher);
  return () => {
    for (const signal of signals) watchersOf(signal).delete(watcher);
  };
}
