// The benchmark's data. Every side of a comparison gets the same rows and the same first centroids.

export interface Shape {
  rows: number;
  columns: number;
  k: number;
  /** The number of Gaussian blobs of unit variance. */
  groups: number;
  /** The standard deviation of the blobs' centres. */
  spread: number;
}

export type Cells = Float64Array | Float32Array | Uint8Array;

export interface Workload<Data extends Cells = Float64Array> {
  /** Row-major. */
  data: Data;
  rows: number;
  columns: number;
  k: number;
  /** The first centroids: for blobs, the first k rows. */
  init: number[][];
}

export const WORKLOADS = {
  paper: { rows: 20_000, columns: 5, k: 100, groups: 1, spread: 0 }, // Leisch (2006), section 4.3, largest case
  pixels: { rows: 500_000, columns: 3, k: 16, groups: 12, spread: 3 },
  table: { rows: 100_000, columns: 16, k: 20, groups: 30, spread: 1 },
  embeddings: { rows: 20_000, columns: 384, k: 64, groups: 200, spread: 0.25 },
} satisfies Record<string, Shape>;

/** Every timed fit stops after this many iterations, or earlier when no label changes. */
export const ITERATIONS = 50;

/** Seeded uniform and normal draws (a 32-bit Weyl sequence through an integer hash; Box-Muller). */
export function draws(seed: number): { uniform: () => number; normal: () => number } {
  let state = seed >>> 0;
  const uniform = (): number => {
    state = (state + 0x9e3779b9) >>> 0;
    let z = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    z = Math.imul(z ^ (z >>> 13), 0xc2b2ae35);
    return (((z ^ (z >>> 16)) >>> 0) + 0.5) / 2 ** 32;
  };
  const normal = (): number => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return { uniform, normal };
}

export function generate({ rows, columns, k, groups, spread }: Shape, seed = 1): Workload {
  const { uniform, normal } = draws(seed);
  const centres = Float64Array.from({ length: groups * columns }, () => spread * normal());
  const data = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) {
    const centre = Math.floor(uniform() * groups) * columns;
    for (let j = 0; j < columns; j++) data[i * columns + j] = centres[centre + j] + normal();
  }
  return { data, rows, columns, k, init: toRows(data.subarray(0, k * columns), columns) };
}

/** The same workload with every value changed, such as into answers or categories. */
export function mapValues(workload: Workload, change: (value: number) => number): Workload {
  const data = workload.data.map(change);
  return { ...workload, data, init: toRows(data.subarray(0, workload.k * workload.columns), workload.columns) };
}

/** Row-major values as the array of arrays that the JavaScript peers take. */
export function toRows(data: Float64Array, columns: number): number[][] {
  return Array.from({ length: data.length / columns }, (_, i) =>
    Array.from(data.subarray(i * columns, (i + 1) * columns)),
  );
}

export function flat({ data, rows, columns }: Workload<Cells>): { data: Cells; shape: number[] } {
  return { data, shape: [rows, columns] };
}
