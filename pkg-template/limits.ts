// Stated limits, well above real use, so that a request that cannot fit in memory is refused at once.
import { KCentroidsError } from "./errors.js";

export const LIMITS = {
  rows: 30_000_000,
  columns: 100_000,
  cells: 200_000_000,
  clusters: 65_536,
  levels: 65_536,
  /** Numbers in a result that is an array of arrays, such as a distance matrix. */
  resultCells: 50_000_000,
  /** Numbers in all of a model's prototypes, which bounds the size of a saved model. */
  parameters: 10_000_000,
} as const;

export function checkLimit(count: number, limit: number, what: string): void {
  if (count <= limit) return;
  const [most, given] = [limit, count].map((value) => value.toLocaleString("en"));
  throw new KCentroidsError("LIMIT_EXCEEDED", `There can be at most ${most} ${what}, but there would be ${given}.`);
}
