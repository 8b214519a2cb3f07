// Where the rows and the centroids lie in the plane. It depends on the data and the projection, but not on the canvas.
import type { Data, Model } from "../../api.js";
import { invalid, isList, isRecord, oneOf } from "../../check.js";
import { invalidData } from "../../data/source.js";
import { labelsOf, stateOf } from "../../model/model.js";
import { byColumns, defaultColumns } from "./columns.js";
import type { Layout } from "./layout.js";
import { byMethod, byOwnProjection, METHODS } from "./projections.js";
import type { PartitionOptions, Point } from "./types.js";

export interface Scene extends Layout {
  labels: Int32Array;
  sizes: number[];
  /** `null` for a cluster that has no place. */
  nodes: (Point | null)[];
}

export function checkProjection(value: unknown, name: string): unknown {
  if (typeof value === "string") return oneOf(METHODS)(value, name);
  const isPair = Array.isArray(value) && value.length === 2 && value.every((key) => typeof key !== "object");
  const isOwn = isRecord(value) && (typeof value.transform === "function" || isList(value.points));
  if (isPair || isOwn || typeof value === "function") return value;
  throw invalid(name, "a method's name, two columns, a function, or an object with transform or points", value);
}

export function buildScene(model: Model, data: Data, { projection, highlight = 0 }: PartitionOptions): Scene {
  const labels = labelsOf(stateOf(model), data);
  if (labels.length === 0) throw invalidData("The data has no rows.");
  const chosen = projection ?? defaultColumns(model) ?? "pca";
  let layout: Layout;
  if (typeof chosen === "string") layout = byMethod(model, data, chosen, labels, highlight);
  else if (Array.isArray(chosen)) layout = byColumns(model, data, chosen);
  else layout = byOwnProjection(model, data, chosen as Parameters<typeof byOwnProjection>[2], labels.length);

  const sizes = new Array<number>(model.k).fill(0);
  for (const label of labels) if (label >= 0) sizes[label]++;
  const centroids = liesAmongRows(model) ? layout.centroids : undefined;
  const nodes = meanPlaces(layout, labels, model.k).map((mean, cluster): Point | null => {
    const place: Point = [centroids?.[cluster]?.[0] ?? Number.NaN, centroids?.[cluster]?.[1] ?? Number.NaN];
    return [place, mean].find((point) => point.every(Number.isFinite)) ?? null;
  });
  return { ...layout, labels, sizes, nodes };
}

/** Whether the reported centroids can be placed as rows are. A mean of categories is reported as just the commonest. */
function liesAmongRows(model: Model): boolean {
  const { setup, functions } = stateOf(model);
  const averagesCategories = setup.traits.averages && setup.columns.some(({ type }) => type === "nominal");
  return !functions.preprocess && !averagesCategories && setup.traits.keepsUnits;
}

function meanPlaces({ xs, ys }: Layout, labels: Int32Array, k: number): Point[] {
  const sums = Array.from({ length: k }, () => ({ x: 0, y: 0, count: 0 }));
  labels.forEach((label, row) => {
    if (label < 0 || Number.isNaN(xs[row] + ys[row])) return;
    sums[label].x += xs[row];
    sums[label].y += ys[row];
    sums[label].count++;
  });
  return sums.map(({ x, y, count }) => [x / count, y / count]);
}
