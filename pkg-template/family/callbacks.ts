// Runs the user's functions over the batches that the engine sends, and checks what they return.
import { isList } from "../check.js";
import { describe, KCentroidsError } from "../errors.js";
import type { Guard } from "./guard.js";
import type { Functions } from "./resolve.js";

type Measure = (row: Float64Array, centroid: Float64Array) => number;

const LARGEST = 1e100;
/** Formulas such as 1 - cos come out this far below 0 by rounding alone. */
const ROUNDING = 1e-12;
/** A divergence is a difference of larger terms, and can come out below 0 by this share of them. */
const CONVEXITY_SLACK = 1e-9;

/** Rows copied out of the engine's memory, which a callback may cause to move. The views are made once and reused. */
class Pool {
  #values = new Float64Array();
  #views: Float64Array[] = [];

  load(values: Float64Array, count: number): Float64Array[] {
    if (this.#views.length < count) {
      this.#values = new Float64Array(values.length);
      this.#views = split(this.#values, count);
    }
    this.#values.set(values);
    return this.#views;
  }
}

function split(values: Float64Array, count: number): Float64Array[] {
  const width = values.length / count;
  return Array.from({ length: count }, (_, row) => values.subarray(row * width, (row + 1) * width));
}

/** What `JsCallbacks` in src/bindings/callbacks.rs calls. Each method returns `undefined` on failure. */
export class Callbacks {
  readonly #functions: Functions;
  readonly #guard: Guard;
  /** Gives the measure for one batch. */
  readonly #measure: () => Measure;
  readonly #fitsPoints: boolean;
  readonly #check: typeof checkDistance;
  readonly #rows = new Pool();
  readonly #centroids = new Pool();

  constructor(functions: Functions, guard: Guard, fitsPoints: boolean) {
    this.#fitsPoints = fitsPoints;
    this.#functions = functions;
    this.#guard = guard;
    this.#measure = measureOf(functions);
    this.#check = functions.loss ? checkLoss : checkDistance;
  }

  distanceBlock(
    values: Float64Array,
    width: number,
    centroidValues: Float64Array,
    k: number,
  ): Float64Array | undefined {
    return this.#guard.attempt(() => {
      const [count, measure, check] = [values.length / width, this.#measure(), this.#check];
      const [rows, centroids] = [this.#rows.load(values, count), this.#centroids.load(centroidValues, k)];
      const distances = new Float64Array(count * k);
      for (let index = 0; index < count; index++) {
        const row = rows[index];
        for (let cluster = 0; cluster < k; cluster++) {
          distances[index * k + cluster] = check(measure(row, centroids[cluster]), row, centroids[cluster]);
        }
      }
      return distances;
    });
  }

  distancePairs(
    values: Float64Array,
    centroidValues: Float64Array,
    k: number,
    clusters: Uint32Array,
  ): Float64Array | undefined {
    return this.#guard.attempt(() => {
      const [distances, measure, check] = [new Float64Array(clusters), this.#measure(), this.#check];
      const [rows, centroids] = [this.#rows.load(values, distances.length), this.#centroids.load(centroidValues, k)];
      for (let index = 0; index < distances.length; index++) {
        const [row, centroid] = [rows[index], centroids[distances[index]]];
        distances[index] = check(measure(row, centroid), row, centroid);
      }
      return distances;
    });
  }

  binary(tableValues: Float64Array): Float64Array | undefined {
    return this.#guard.attempt(() => {
      const [tables, binary] = [tableValues.slice(), this.#functions.binary as NonNullable<Functions["binary"]>];
      const distances = new Float64Array(tables.length / 4);
      for (let at = 0; at < tables.length; at += 4) {
        const distance = binary(tables[at], tables[at + 1], tables[at + 2], tables[at + 3]);
        if (!isDistance(distance)) {
          throw badResult("binary", DISTANCE, distance, `the table ${preview(tables.subarray(at, at + 4))}`);
        }
        distances[at / 4] = Math.max(distance, 0);
      }
      return distances;
    });
  }

  centroid(values: Float64Array, weights: Float64Array, length: number): Float64Array | undefined {
    return this.#guard.attempt(() => {
      const [rows, centroid] = [
        split(values.slice(), weights.length),
        this.#functions.centroid as NonNullable<Functions["centroid"]>,
      ];
      // Where a cluster has no value in a column, the engine fills the gap in a point.
      const isBlank = rows[0].map((_, column) => Number(rows.every((row) => Number.isNaN(row[column]))));
      const context = `a cluster of ${rows.length} rows`;
      return checkVector(
        "centroid",
        centroid(rows, weights.slice()),
        length,
        context,
        (column) => this.#fitsPoints && isBlank[column] === 1,
      );
    });
  }
}

const DISTANCE = "a number from 0 to 1e100";

function isDistance(value: unknown): value is number {
  return typeof value === "number" && value >= -ROUNDING && value <= LARGEST;
}

function checkDistance(value: unknown, row: Float64Array, centroid: Float64Array): number {
  if (isDistance(value)) return value > 0 ? value : 0;
  throw badResult("distance", DISTANCE, value, describePair(row, centroid));
}

function checkLoss(value: unknown, row: Float64Array, parameters: Float64Array): number {
  // A row that a cluster cannot have produced is as unlikely as the engine can hold.
  if (typeof value === "number" && value >= -LARGEST) return Math.min(value, LARGEST);
  const context = `the row ${preview(row)} and the parameters ${preview(parameters)}`;
  throw badResult("loss", "a number from -1e100 up", value, context);
}

function measureOf({ distance, similarity, loss, convex, gradient }: Functions): () => Measure {
  if (convex && gradient) return () => fromConvex(convex, gradient);
  const measure = similarity ? fromSimilarity(similarity) : ((loss ?? distance) as Measure);
  return () => measure;
}

/** The root of the function's height above its tangent at the centroid. It remembers its arguments, so serves one batch. */
function fromConvex(convex: NonNullable<Functions["convex"]>, gradient: NonNullable<Functions["gradient"]>): Measure {
  const heightAt = (point: Float64Array): number => {
    const height: unknown = convex(point);
    if (typeof height === "number" && Math.abs(height) <= LARGEST) return height;
    throw badResult("convex", "a finite number", height, preview(point));
  };
  const tangents = new Map<Float64Array, { height: number; slopes: Float64Array }>();
  let [lastRow, rowHeight]: [Float64Array | undefined, number] = [undefined, 0];
  return (row, centroid) => {
    if (row !== lastRow) [lastRow, rowHeight] = [row, heightAt(row)];
    let tangent = tangents.get(centroid);
    if (!tangent) {
      const slopes = checkVector("gradient", gradient(centroid), centroid.length, preview(centroid), () => false);
      tangent = { height: heightAt(centroid), slopes };
      tangents.set(centroid, tangent);
    }
    let [divergence, size] = [rowHeight - tangent.height, Math.abs(rowHeight) + Math.abs(tangent.height)];
    for (let column = 0; column < row.length; column++) {
      divergence -= tangent.slopes[column] * (row[column] - centroid[column]);
      size += Math.abs(tangent.slopes[column] * centroid[column]) + Math.abs(centroid[column]);
    }
    if (divergence >= -CONVEXITY_SLACK * size) return Math.sqrt(Math.max(divergence, 0));
    throw new KCentroidsError(
      "INVALID_CALLBACK",
      `The convex function lies below its tangent for ${describePair(row, centroid)}. Either it is not convex, or the gradient is not its own.`,
    );
  };
}

function fromSimilarity(similarity: Measure): Measure {
  return (row, centroid) => {
    const value: unknown = similarity(row, centroid);
    if (isDistance(value) && value <= 1 + ROUNDING) return Math.sqrt(Math.max(1 - value, 0));
    throw badResult("similarity", "a number from 0 to 1", value, describePair(row, centroid));
  };
}

/** A callback's list of `length` finite numbers, or of any length above 0 if that is not known yet. */
export function checkVector(
  name: string,
  result: unknown,
  length: number | undefined,
  context: string,
  mayBeGap: (index: number) => boolean,
): Float64Array {
  const allowed = `an array of ${length ?? "some"} finite numbers`;
  if (!isList(result) || result.length !== (length ?? (result.length || 1)))
    throw badResult(name, allowed, result, context);
  return Float64Array.from(result, (value, index) => {
    if (typeof value === "number" && Math.abs(value) <= LARGEST) return value;
    if ((Number.isNaN(value) || value === undefined) && mayBeGap(index)) return Number.NaN;
    throw badResult(name, allowed, value, `${context}, at index ${index}`);
  });
}

function badResult(name: string, allowed: string, result: unknown, context: string): KCentroidsError {
  return new KCentroidsError(
    "INVALID_CALLBACK",
    `The ${name} function must return ${allowed}, but returned ${describe(result)} for ${context}.`,
  );
}

function describePair(row: Float64Array, centroid: Float64Array): string {
  return `the row ${preview(row)} and the centroid ${preview(centroid)}`;
}

function preview(values: Float64Array): string {
  return `[${values.subarray(0, 6).join(", ")}${values.length > 6 ? ", …" : ""}]`;
}
