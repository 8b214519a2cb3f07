// The weighted rows that a stream keeps.
import type { Table } from "../data/read.js";
import { checkLimit, LIMITS } from "../limits.js";

/** Picks about `size` of the rows, in rising order, and gives them new weights. */
export type Thin = (
  table: Table,
  weights: Float64Array,
  size: number,
  round: number,
) => { rows: Int32Array; weights: Float64Array };

/** With this many rows for each cluster, the sample's best centroids are within about half a percent of the data's. */
const ROWS_PER_CLUSTER = 400;
/** Narrow data keeps more, since that costs little. */
const USUAL_ROWS = 2 ** 15;
const USUAL_CELLS = 2 ** 19;
/** Rows gather up to this many times the sample's size before they are thinned out. */
const HEADROOM = 4;

export class Reservoir {
  rowsSeen = 0;
  readonly #width: number;
  readonly #sampleSize: number;
  readonly #values: Float64Array;
  readonly #weights: Float64Array;
  /** Each row's index in the whole stream. */
  readonly #origins: Float64Array;
  #rows = 0;
  #rounds = 0;

  constructor(k: number, width: number) {
    this.#width = width;
    this.#sampleSize = Math.max(ROWS_PER_CLUSTER * k, Math.min(USUAL_ROWS, Math.ceil(USUAL_CELLS / width)));
    const capacity = HEADROOM * this.#sampleSize;
    checkLimit(capacity * width, LIMITS.cells, "cells in a stream's sample");
    this.#values = new Float64Array(capacity * width);
    this.#weights = new Float64Array(capacity);
    this.#origins = new Float64Array(capacity);
  }

  /** It is thinned out just when it is full, so the result does not depend on where the chunks end. */
  add({ values, rows }: Table, weights: Float64Array | undefined, thin: Thin): void {
    const width = this.#width;
    for (let row = 0; row < rows; row++) {
      if (this.#rows === this.#weights.length)
        this.#keep(thin(this.table(), this.weights(), this.#sampleSize, this.#rounds++));
      for (let column = 0; column < width; column++)
        this.#values[this.#rows * width + column] = values[row * width + column];
      this.#weights[this.#rows] = weights ? weights[row] : 1;
      this.#origins[this.#rows++] = this.rowsSeen++;
    }
  }

  table(): Table {
    return { values: this.#values.subarray(0, this.#rows * this.#width), rows: this.#rows };
  }

  weights(): Float64Array {
    return this.#weights.subarray(0, this.#rows);
  }

  originOf(row: number): number {
    return this.#origins[row];
  }

  #keep({ rows, weights }: ReturnType<Thin>): void {
    const width = this.#width;
    rows.forEach((row, place) => {
      for (let column = 0; column < width; column++)
        this.#values[place * width + column] = this.#values[row * width + column];
      this.#origins[place] = this.#origins[row];
    });
    this.#weights.set(weights);
    this.#rows = rows.length;
  }
}
