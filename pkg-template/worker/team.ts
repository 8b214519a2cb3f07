// The pool's side of one fit that several workers share: when that pays, and the exchange between them.
import { isRecord } from "../check.js";
import { nodeModule } from "../engine/node.js";
import type { PackedArguments } from "./pack.js";

/** From this many cells times clusters, the fit outweighs copying the data to another worker. */
const LEAST_WORK = 2e8;
/** Shorter rows are assigned about as fast as their labels are posted. */
const LEAST_COLUMNS = 16;
/** Every worker updates all the centroids, which takes as long as assigning to this many. */
const CLUSTERS_PER_WORKER = 32;

/** The settings under which assignment takes most of the time. */
const SUITABLE: Record<string, unknown[]> = {
  family: ["kmeans", "cosine"],
  algorithm: ["lloyd", "hartigan"],
  sizes: [],
  groups: [],
};

/** The most workers that can make a call of `kcca` faster together. */
export function usefulTeamSize([data, ...rest]: PackedArguments): number {
  const [k, options = {}] = rest.map((arg) => ("value" in arg ? arg.value : undefined));
  if (typeof k !== "number" || !isRecord(options) || !canWait()) return 1;
  const isSuitable = ([name, values]: [string, unknown[]]): boolean => [undefined, ...values].includes(options[name]);
  const [rows, columns] = shapeOf(data);
  const pays = columns >= LEAST_COLUMNS && rows * columns * k >= LEAST_WORK;
  return pays && Object.entries(SUITABLE).every(isSuitable) ? Math.ceil(k / CLUSTERS_PER_WORKER) : 1;
}

function shapeOf(data: PackedArguments[number]): number[] {
  if ("grid" in data) return Array.isArray(data.grid.cells) ? [] : [data.grid.rows, data.grid.width];
  const shape = "value" in data && isRecord(data.value) && data.value.shape;
  return Array.isArray(shape) && shape.every(Number.isInteger) ? shape : [];
}

/** Whether a worker can wait for the others in the middle of a call into the engine; see teammate.ts. */
function canWait(): boolean {
  const isNode = nodeModule("worker_threads") !== undefined && !("Bun" in globalThis || "Deno" in globalThis);
  return "Suspending" in WebAssembly || isNode;
}

/** Takes each worker's piece, and once it has them all, gives them all to each. */
export type Exchange = (index: number, piece: Uint32Array, reply: (pieces: Uint32Array[]) => void) => void;

export function createExchange(count: number): Exchange {
  const pieces: Uint32Array[] = [];
  const replies: ((pieces: Uint32Array[]) => void)[] = [];
  return (index, piece, reply) => {
    pieces[index] = piece;
    if (replies.push(reply) < count) return;
    for (const each of replies.splice(0)) each(pieces);
  };
}
