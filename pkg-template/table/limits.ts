import { KCentroidsError } from "../errors.js";

const LIMITS = {
  bytes: 256 * 2 ** 20,
  "unzipped bytes": 1024 * 2 ** 20,
  cells: 20_000_000,
  rows: 5_000_000,
  columns: 20_000,
};

/** Refuses a count past its limit. Call it before allocating for that count. */
export function checkLimit(what: keyof typeof LIMITS, count: number): void {
  if (count <= LIMITS[what]) return;
  const limit = LIMITS[what].toLocaleString("en");
  throw new KCentroidsError("LIMIT_EXCEEDED", `The table has more than ${limit} ${what}. Read a part of it.`);
}

export function checkSize(rows: number, columns: number): void {
  checkLimit("rows", rows);
  checkLimit("columns", columns);
  checkLimit("cells", rows * columns);
}
