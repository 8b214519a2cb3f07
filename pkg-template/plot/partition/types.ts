import type { Data, Projection, ProjectionMethod } from "../../api.js";
import type { ClusterPlotOptions, Plot } from "../types.js";

export type Point = [x: number, y: number];

/**
 * A map of your own to the plane. Only the first two coordinates count.
 * - A function, or an object with `transform`, gets the data, and then the centroids in the same form.
 * - `{ points }` has each row's coordinates, as from t-SNE. A centroid is then drawn at the mean of its points.
 */
export type OwnProjection =
  // biome-ignore lint/suspicious/noExplicitAny: the function gets whichever form of data the caller passed
  | ((data: any) => ArrayLike<ArrayLike<number>>)
  | { transform(data: Data): ArrayLike<ArrayLike<number>> }
  | { points: ArrayLike<ArrayLike<number>> };

export interface PartitionOptions extends ClusterPlotOptions {
  /**
   * How rows get their places: by a method of `project`, in the model's own scaling; by two columns, named or
   * numbered; by a result of `project`; or by your own map.
   * @default the model's columns if they are one or two of numbers, else "pca"
   */
  projection?: ProjectionMethod | readonly [x: string | number, y: string | number] | Projection | OwnProjection;
  /** Fills each cluster's true region. That is possible only where the axes are all of the model's columns. @default true */
  regions?: boolean;
  /** `"binned"` draws how many rows lie in each small cell of the plane, and so shows no single row. @default true */
  points?: boolean | "binned";
  /** The radius of a point. @default from 4 for a few rows to 0.7 for very many */
  pointSize?: number;
  /** A convex hull or a 95% ellipse around each cluster. @default "none" */
  outlines?: "hulls" | "ellipses" | "none";
  /** The neighborhood graph: the thicker a line, the less its two clusters are separated. @default true */
  graph?: boolean;
  /** @default true */
  centroids?: boolean;
  /** For a method or a result of `project`: how many columns, the most influential first, get an arrow. @default 0 */
  arrows?: number;
  /** @default true */
  legend?: boolean;
  /** The label of a cluster to bring forward. The method `"asymmetric"` sets this one apart. @default none */
  highlight?: number;
  /** @default the column's name, or the projection's axis */
  xLabel?: string;
  /** @default the column's name, or the projection's axis */
  yLabel?: string;
  /** The values at the left and right edges. @default all the points, with a margin */
  xRange?: readonly [number, number];
  /** The values at the bottom and top edges. @default all the points, with a margin */
  yRange?: readonly [number, number];
  /**
   * Widens one range until a unit is as long on both axes, so that distances and angles look as they are.
   * @default true if neither range is given and the data would not end up as a thin strip
   */
  equalScales?: boolean;
}

/** Positions on the canvas are in CSS pixels from its top left, as a pointer event's `offsetX` and `offsetY`. */
export interface PartitionPlot extends Plot<PartitionOptions> {
  /** The row whose point is nearest to a position, or -1 if none is within `radius`, which defaults to 12. */
  rowAt(x: number, y: number, radius?: number): number;
  /** Where a row's point is on the canvas, or `null` if it is not drawn. */
  positionOf(row: number): Point | null;
  /** From a position on the canvas to values on the axes. */
  toData(x: number, y: number): Point;
  /** From values on the axes to a position on the canvas. */
  toCanvas(x: number, y: number): Point;
}
