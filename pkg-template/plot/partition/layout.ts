// The places of the rows in the plane, as columns or a projection give them.
import type { Point } from "./types.js";

export interface Arrow {
  name: string;
  direction: Point;
}

export interface Layout {
  /** NaN for a row that has no place. */
  xs: Float64Array;
  ys: Float64Array;
  titles: [x: string, y: string];
  /** The places of the centroids, if they have any. */
  centroids?: ArrayLike<ArrayLike<number>>;
  /** Set if the axes are all of the model's columns: the clusters at pairs of x and y. */
  classify?: (places: Float64Array) => Int32Array;
  /** Whether y only spreads the points of a single column. */
  isStrip?: boolean;
  /** The longest first. */
  arrows?: Arrow[];
}
