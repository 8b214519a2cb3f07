// The weighted rows that a stream keeps. They are kept as they came, so that no chunk has to settle what a column holds.
import { isMissing } from "../data/cell.js";
import type { Source } from "../data/source.js";
import { checkLimit, LIMITS } from "../limits.js";

/** Picks about `size` of the reservoir's rows, in rising order, and gives them new weights. */
export type Thin = (size: number, round: number) => { rows: ArrayLike<number>; weights: Float64Array };

/** With this many rows for each cluster, the sample's best centroids are within about half a percent of the data's. */
const ROWS_PER_CLUSTER = 400;
/** Narrow data keeps more, since that costs little. */
const USUAL_ROWS = 2 ** 15;
const USUAL_CELLS = 2 ** 19;
/** Rows gather up to this many times the sample's size before they are thinned out. */
const HEADROOM = 4;

export class Reservoir {
  rowsSeen = 0;
  readonly #k: number;
  #width = 0;
  /** Row-major, with NaN for a cell that is no number. */
  #numbers = new Float64Array();
  /** By column, for those that have such cells. */
  readonly #others: (unknown[] | undefined)[] = [];
  #weights = new Float64Array();
  /** Each row's index in the whole stream. */
  #origins = new Float64Array();
  /** Whether each column has had a value. */
  readonly #isFilled: boolean[] = [];
  #filledColumns = 0;
  #rows = 0;
  #rounds = 0;

  constructor(k: number) {
    this.#k = k;
  }

  get rows(): number {
    return this.#rows;
  }

  /**
   * `chunk` has the columns of earlier chunks first, and any new ones after them. The rows are thinned out just when
   * they are too many for the columns filled so far, so the result does not depend on where the chunks end.
   */
  add(chunk: Source, weights: Float64Array | undefined, thin: Thin): void {
    const { width, flat } = chunk;
    checkLimit(HEADROOM * ROWS_PER_CLUSTER * this.#k * width, LIMITS.cells, "cells in a stream's sample");
    if (width > this.#width) this.#resize(this.#weights.length, width);
    for (let row = 0; row < chunk.rows; row++, this.rowsSeen++) {
      if (weights?.[row] === 0) continue;
      const size = this.#sampleSize();
      if (this.#rows >= HEADROOM * size) this.#keep(thin(size, this.#rounds++));
      if (this.#rows === this.#weights.length) this.#resize(Math.min(2 * this.#rows + 64, HEADROOM * size + 64), width);
      let hasValue = false;
      for (let column = 0; column < width; column++) {
        if (this.#put(column, flat ? flat[row * width + column] : chunk.cell(row, column))) hasValue = true;
      }
      this.#weights[this.#rows] = weights ? weights[row] : 1;
      this.#origins[this.#rows] = this.rowsSeen;
      if (hasValue) this.#rows++;
    }
  }

  /** Valid until the next `add`. */
  source(): Source {
    const [rows, width, numbers, others] = [this.#rows, this.#width, this.#numbers, this.#others];
    return {
      rows,
      width,
      flat: others.some(Boolean) ? undefined : numbers.subarray(0, rows * width),
      cell: (row, column) => others[column]?.[row] ?? numbers[row * width + column],
    };
  }

  weights(): Float64Array {
    return this.#weights.subarray(0, this.#rows);
  }

  originOf(row: number): number {
    return this.#origins[row];
  }

  #sampleSize(): number {
    return Math.max(ROWS_PER_CLUSTER * this.#k, Math.min(USUAL_ROWS, Math.ceil(USUAL_CELLS / this.#filledColumns)));
  }

  /** Writes a cell of the next row, and says whether it is a value. */
  #put(column: number, cell: unknown): boolean {
    const isNumber = typeof cell === "number";
    const isValue = isNumber ? !Number.isNaN(cell) : !isMissing(cell);
    this.#numbers[this.#rows * this.#width + column] = isNumber ? cell : Number.NaN;
    if (isValue && !isNumber) this.#others[column] ??= [];
    const others = this.#others[column];
    if (others) others[this.#rows] = isValue && !isNumber ? cell : undefined;
    if (isValue && !this.#isFilled[column]) {
      this.#isFilled[column] = true;
      this.#filledColumns++;
    }
    return isValue;
  }

  #resize(capacity: number, width: number): void {
    const numbers = new Float64Array(capacity * width).fill(Number.NaN);
    for (let row = 0; row < this.#rows; row++) {
      numbers.set(this.#numbers.subarray(row * this.#width, (row + 1) * this.#width), row * width);
    }
    const [weights, origins] = [new Float64Array(capacity), new Float64Array(capacity)];
    weights.set(this.weights());
    origins.set(this.#origins.subarray(0, this.#rows));
    [this.#numbers, this.#weights, this.#origins, this.#width] = [numbers, weights, origins, width];
  }

  #keep({ rows, weights }: ReturnType<Thin>): void {
    const width = this.#width;
    for (let place = 0; place < rows.length; place++) {
      const row = rows[place];
      this.#numbers.copyWithin(place * width, row * width, (row + 1) * width);
      this.#origins[place] = this.#origins[row];
    }
    this.#others.forEach((cells, column) => {
      this.#others[column] = cells && Array.from(rows, (row) => cells[row]);
    });
    this.#weights.set(weights);
    this.#rows = rows.length;
  }
}
