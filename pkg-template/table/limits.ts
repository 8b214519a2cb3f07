import { KCentroidsError } from "../errors.js";

const LIMITS = {
  bytes: 256 * 2 ** 20,
  "unzipped bytes": 1024 * 2 ** 20,
  cells: 20_000_000,
  rows: 5_000_000,
  columns: 20_000,
  "value labels": 5_000_000,
};

/** Refuses a count past its limit. Call it before allocating for that count. */
export function checkLimit(what: keyof typeof LIMITS, count: number): void {
  if (count <= LIMITS[what]) return;
  const limit = LIMITS[what].toLocaleString("en");
  throw new KCentroidsError("LIMIT_EXCEEDED", `The table has more than ${limit} ${what}. Read a part of it.`);
}

/** A string, an array or a pattern's stack that outgrows the JavaScript engine is a limit too. */
export function withinEngineLimits<T>(work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new KCentroidsError("LIMIT_EXCEEDED", "The table, or one of its cells, is too large to hold.", { cause });
  }
}

export function checkSize(rows: number, columns: number): void {
  checkLimit("rows", rows);
  checkLimit("columns", columns);
  checkLimit("cells", rows * columns);
}

export function occurrences(text: string, part: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + part.length)) count++;
  return count;
}
