import { checkLabels } from "../assess/labels.js";
import { checkOptions, numberWhere, wholeNumber } from "../check.js";
import { perRow } from "../data/per-row.js";
import { toRows } from "../data/read.js";
import { invalidData } from "../data/source.js";
import type { Data } from "../data/types.js";
import { withEngine } from "../engine/instance.js";
import { type Input, prepare } from "../fit/input.js";
import { LIMITS } from "../limits.js";
import type { Ellipse } from "./types.js";

export interface EllipseOptions {
  /** The share of a normal distribution that the ellipse holds. @default 0.95 */
  level?: number;
}

/**
 * For each cluster number, the corners of the smallest convex polygon around its points, counter-clockwise when y
 * points up. Points with a gap or the label -1 are left out.
 *
 * @example convexHulls(project(rows).points, model.labels)
 */
export function convexHulls(points: Data, labels: ArrayLike<number>): [x: number, y: number][][] {
  const [input, clusters] = readPoints(points, labels);
  const hulls = withEngine((engine) => engine.convexHulls(input, clusters));
  return hulls.map((corners) => toRows(corners, 2) as [number, number][]);
}

/**
 * For each cluster number, the ellipse that would hold 95% of its points if they were normal, or `null` if it has
 * none. Points with a gap or the label -1 are left out.
 */
export function confidenceEllipses(
  points: Data,
  labels: ArrayLike<number>,
  options?: EllipseOptions,
): (Ellipse | null)[] {
  const { level = 0.95 } = checkOptions(options, {
    level: numberWhere("a share between 0 and 1", (share) => share > 0 && share < 1),
  });
  const [input, clusters] = readPoints(points, labels);
  const ellipses = withEngine((engine) => engine.confidenceEllipses(input, clusters, level));
  return ellipses.map(([x, y, long, short, angle]) =>
    x === undefined ? null : { center: [x, y], radii: [long, short], angle },
  );
}

function readPoints(points: Data, labels: unknown): [Input, Int32Array] {
  const { input, rows, setup } = prepare(points, {});
  const numeric = setup.columns.filter(({ type }) => type === "numeric").length;
  if (setup.schema.width !== 2 || numeric !== 2) {
    throw invalidData(
      `The points must have just 2 columns of numbers, but have ${setup.schema.width}, of which ${numeric} hold numbers.`,
    );
  }
  return [
    input,
    new Int32Array(perRow(checkLabels(labels, "labels", rows), "labels", rows, wholeNumber(-1, LIMITS.clusters - 1))),
  ];
}
