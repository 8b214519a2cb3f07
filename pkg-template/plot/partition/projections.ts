// Projections as the axes: the library's methods, and the user's own.
import { type Data, KCentroidsError, type Model, type Projection, type ProjectionMethod } from "../../api.js";
import { isList, isRecord } from "../../check.js";
import { describe } from "../../errors.js";
import { prepareFor, stateOf } from "../../model/model.js";
import { projectionFromData } from "../../view/projection.js";
import { formatShare } from "../scale.js";
import type { Layout } from "./layout.js";
import type { OwnProjection } from "./types.js";

const AXIS_NAMES: Record<ProjectionMethod, string> = {
  pca: "Principal component",
  codeviation: "Component",
  maximumCodeviation: "Component",
  comedian: "Component",
  discriminant: "Discriminant",
  asymmetric: "Discriminant",
  classicalScaling: "Dimension",
};

export const METHODS = Object.keys(AXIS_NAMES) as ProjectionMethod[];

/** As `project` does, but with the columns coded and scaled just as the model has them. */
export function byMethod(
  model: Model,
  data: Data,
  wanted: ProjectionMethod,
  labels: Int32Array,
  apart: number,
): Layout {
  const state = stateOf(model);
  const { input, guard } = prepareFor(state, data);
  const groups = wanted === "asymmetric" ? labels.map((label) => (label < 0 ? -1 : Number(label !== apart))) : labels;
  const first = groups.find((group) => group >= 0);
  const separates = ["discriminant", "asymmetric", "classicalScaling"].includes(wanted);
  // With a single cluster there is nothing to separate.
  const method = separates && groups.every((group) => group < 0 || group === first) ? "pca" : wanted;
  const projected = guard.run((engine) =>
    method === "classicalScaling"
      ? engine.projectByScaling(input, 2, groups)
      : engine.projectLinear(input, method, 2, groups),
  );
  const projection = projectionFromData({ ...projected, method, dimensions: 2, setup: state.setup }, state.functions);
  return {
    ...toCoordinates(projection.points, labels.length),
    ...annotations(projection),
    centroids: projection.centroids ?? unlessRefused(() => projection.transform(model.centroids)),
  };
}

export function byOwnProjection(model: Model, data: Data, projection: OwnProjection, rows: number): Layout {
  const own = typeof projection === "function" ? { transform: projection } : projection;
  const notes = isProjection(own) ? annotations(own) : { titles: ["", ""] satisfies Layout["titles"] };
  if (!("transform" in own)) return { ...toCoordinates(own.points, rows), ...notes };
  return {
    ...toCoordinates(own.transform(data), rows),
    ...notes,
    centroids: unlessRefused(() => {
      const centroids = centroidsLike(model, data);
      return centroids && own.transform(centroids);
    }),
  };
}

function isProjection(value: object): value is Projection {
  const { method, axes, explained, columns } = value as Partial<Projection>;
  return METHODS.some((name) => name === method) && [axes, explained, columns].every(Array.isArray);
}

function annotations({ method, axes, explained, columns }: Projection): Pick<Layout, "titles" | "arrows"> {
  const title = (axis: number): string => `${AXIS_NAMES[method]} ${axis + 1} (${formatShare(explained[axis] ?? 0)})`;
  const arrows = columns
    .map((name, at) => ({ name, direction: [axes[0]?.[at] ?? 0, axes[1]?.[at] ?? 0] as [number, number] }))
    .filter(({ direction }) => Math.hypot(...direction) > 0)
    .sort((a, b) => Math.hypot(...b.direction) - Math.hypot(...a.direction));
  return { titles: [title(0), title(1)], arrows };
}

/** The centroids in the form of the data, unless that has columns which the model lacks. */
function centroidsLike(model: Model, data: Data): Data | undefined {
  const { setup, functions } = stateOf(model);
  const { columns, width } = setup.schema;
  if (functions.preprocess) return undefined;
  const first = isList(data) ? data[0] : undefined;
  if (isRecord(first)) return model.clusters.map(({ center }) => ({ ...center }));
  if (columns.length < width) return undefined;
  const rows = model.clusters.map(({ center }) => columns.map(({ name }) => center[name]));
  if (isList(first)) return rows;
  return isList(data) ? rows.flat() : { data: rows.flat() as number[], shape: [rows.length, width] };
}

/** A centroid need not be a valid row: it may hold a share where rows say yes or no. */
function unlessRefused<T>(transform: () => T): T | undefined {
  try {
    return transform();
  } catch (error) {
    if (error instanceof KCentroidsError && /^(INVALID_DATA|OUT_OF_DOMAIN)$/.test(error.code)) return undefined;
    throw error;
  }
}

function toCoordinates(points: unknown, rows: number): Pick<Layout, "xs" | "ys"> {
  const refuse = (fault: string): KCentroidsError =>
    new KCentroidsError("INVALID_OPTION", `projection must give [x, y] for each of the ${rows} rows, but ${fault}.`);
  if (!isList(points) || points.length !== rows) throw refuse(`gives ${describe(points)}`);
  const [xs, ys] = [new Float64Array(rows), new Float64Array(rows)];
  for (let row = 0; row < rows; row++) {
    const point = points[row];
    if (!isList(point) || point.length < 2) throw refuse(`gives ${describe(point)} for row ${row}`);
    for (const value of [point[0], point[1]]) {
      if (typeof value !== "number" && value != null) throw refuse(`gives ${describe(value)} in row ${row}`);
    }
    const hasPlace = Number.isFinite(point[0]) && Number.isFinite(point[1]);
    xs[row] = hasPlace ? (point[0] as number) : Number.NaN;
    ys[row] = hasPlace ? (point[1] as number) : Number.NaN;
  }
  return { xs, ys };
}
