// Real data, which bounds prune far less than they do Gaussian blobs. docs/performance.md says where it comes from.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Cells, Workload } from "./workloads.js";

type Rows = Pick<Workload<Cells>, "data" | "rows" | "columns">;

const EMBEDDING_COLUMNS = 384;
const PHOTO_WIDTH = 600;

/** The path of a file anywhere in the folder that `BENCH_DATA` names. */
export function findData(name: string): string | undefined {
  const folder = process.env.BENCH_DATA ?? "data";
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" });
  const path = paths.find((each) => each.split(/[\\/]/).at(-1) === name);
  return path && join(folder, path);
}

function halfToFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  return (bits >> 15 ? -1 : 1) * (exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14);
}

/** One unit vector for each sentence, if the file is there. */
function sentences(): Rows | undefined {
  const file = findData("sentences.f16");
  if (!file) return undefined;
  const data = Float32Array.from(new Uint16Array(new Uint8Array(readFileSync(file)).buffer), halfToFloat);
  return { data, rows: data.length / EMBEDDING_COLUMNS, columns: EMBEDDING_COLUMNS };
}

/** The red, green and blue bytes of a photograph. */
function photo(): Rows {
  const data = new Uint8Array(readFileSync(new URL("photo.rgb", import.meta.url)));
  return { data, rows: data.length / 3, columns: 3 };
}

/** With k different rows as the start, spread over the data, so that no side has an empty cluster to refill. */
function withStart({ data, rows, columns }: Rows, k: number): Workload<Cells> {
  const taken = new Map<string, number[]>();
  for (let row = 0; taken.size < k; row = (row + 104_729) % rows) {
    const values = Array.from(data.subarray(row * columns, (row + 1) * columns));
    taken.set(values.join(), values);
  }
  return { data, rows, columns, k, init: [...taken.values()] };
}

export function realWorkloads(): Record<string, Workload<Cells>> {
  const [embeddings, pixels] = [sentences(), photo()];
  if (!embeddings) console.log("\nBENCH_DATA has no sentences.f16, so topics and index are left out.");
  return {
    ...(embeddings && { topics: withStart(embeddings, 32), index: withStart(embeddings, 512) }),
    palette: withStart(pixels, 8),
    quantise: withStart(pixels, 256),
  };
}

/** 200,000 overlapping patches of the photograph, 5 pixels by 3, for a very large k. */
export function patches(): Workload<Cells> {
  const [pixels, rows, columns] = [photo().data, 200_000, 45];
  const cell = (_: unknown, at: number): number => {
    const [row, column] = [Math.floor(at / columns), at % columns];
    const corner = Math.floor(row / (PHOTO_WIDTH - 4)) * PHOTO_WIDTH + (row % (PHOTO_WIDTH - 4));
    return pixels[3 * (corner + Math.floor(column / 15) * PHOTO_WIDTH) + (column % 15)];
  };
  return { data: Float32Array.from({ length: rows * columns }, cell), rows, columns, k: 16_384, init: [] };
}
