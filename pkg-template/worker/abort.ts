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

/** All calls that share a signal share one listener, because Node prints a warning at the eleventh. */
const watches = new WeakMap<AbortSignal, { watchers: Set<Watcher>; listener: () => void }>();

function startWatching(signal: AbortSignal, watcher: Watcher): void {
  const known = watches.get(signal);
  if (known) {
    known.watchers.add(watcher);
    return;
  }
  const watchers = new Set([watcher]);
  const listener = (): void => {
    for (const each of watchers) each(signal.reason);
  };
  watches.set(signal, { watchers, listener });
  signal.addEventListener("abort", listener);
}

/** The listener goes with the last watcher: runtimes keep a timeout's or a combined signal alive while it has one. */
function stopWatching(signal: AbortSignal, watcher: Watcher): void {
  const watch = watches.get(signal);
  if (!watch?.watchers.delete(watcher) || watch.watchers.size > 0) return;
  watches.delete(signal);
  signal.removeEventListener("abort", watch.listener);
}

/** Calls `watcher` when one of the signals is aborted. Returns the way to stop watching. */
export function watchAbort(signals: AbortSignal[], watcher: Watcher): () => void {
  for (const signal of signals) startWatching(signal, watcher);
  return () => {
    for (const signal of signals) stopWatching(signal, watcher);
  };
}
