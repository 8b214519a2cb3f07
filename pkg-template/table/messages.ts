import { describe, KCentroidsError } from "../errors.js";

const LONGEST_LIST = 5;

export function invalidTable(message: string, cause?: unknown): KCentroidsError {
  return new KCentroidsError("INVALID_TABLE", message, cause === undefined ? undefined : { cause });
}

export function protectedByPassword(): KCentroidsError {
  return invalidTable("The file is protected by a password. Open it, and save a copy without one.");
}

export function ambiguousTable(message: string): KCentroidsError {
  return new KCentroidsError("AMBIGUOUS_TABLE", message);
}

/** The first few values, quoted. */
export function listed(values: Iterable<unknown>): string {
  const all = [...values];
  const shown = all.slice(0, LONGEST_LIST).map(describe).join(", ");
  return all.length > LONGEST_LIST ? `${shown} and ${all.length - LONGEST_LIST} more` : shown;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
