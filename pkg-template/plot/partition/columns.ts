// Columns of the data as the axes. If they are all that the model has, every place in the plane has a cluster.
import type { Column, Data, Model } from "../../api.js";
import { invalid } from "../../check.js";
import { readAs } from "../../data/read.js";
import { stateOf } from "../../model/model.js";
import type { Layout } from "./layout.js";

type Key = string | number;

function holdsNumbers({ levels, type }: Column): boolean {
  return !levels && type !== "binary";
}

/** The model's columns, if they are one or two of numbers. */
export function defaultColumns(model: Model): Key[] | undefined {
  const { schema, traits } = stateOf(model).setup;
  const suits = schema.columns.length <= 2 && schema.columns.every(holdsNumbers) && traits.rowsArePoints;
  // On plain axes, amounts that the fit took logs of would crowd a corner.
  const takesLogs = model.columns.some((column) => "transform" in column && column.transform === "log");
  return suits && !takesLogs ? schema.columns.map(({ name }) => name) : undefined;
}

export function byColumns(model: Model, data: Data, keys: readonly Key[]): Layout {
  const { schema } = stateOf(model).setup;
  const { columns } = schema;
  const places = keys.map((key, axis) => {
    const place = columns.findIndex(({ name, index }) => (typeof key === "number" ? index : name) === key);
    if (place >= 0 && !columns[place].levels) return place;
    throw invalid(`projection[${axis}]`, "the name or index of one of the model's columns of numbers", key);
  });
  const { values, rows } = readAs(data, schema);
  const [xs, ys] = places.map((place) => new Float64Array(rows).map((_, row) => values[row * columns.length + place]));
  const [xTitle, yTitle = ""] = places.map((place) => (schema.named ? "" : "Column ") + columns[place].name);
  const isWhole = defaultColumns(model) && new Set(places).size === columns.length;
  return {
    xs,
    // Steps of the golden ratio spread the points evenly, and the same way every time.
    ys: ys ?? xs.map((_, row) => ((row * 0.6180339887) % 1) * 2 - 1),
    titles: [xTitle, yTitle],
    centroids: model.centroids.map((centroid) => [centroid[places[0]], centroid[places[1]] ?? 0]),
    isStrip: !ys,
    classify: isWhole ? (pairs) => model.predict(toModelRows(pairs, places, columns, schema.width)) : undefined,
  };
}

/** Pairs of x and y as rows of the data's width. The model never reads the columns that it ignores. */
function toModelRows(pairs: Float64Array, places: number[], columns: readonly Column[], width: number): Data {
  const rows = pairs.length / 2;
  const values = new Float64Array(rows * width);
  for (const [axis, place] of places.entries()) {
    for (let row = 0; row < rows; row++) values[row * width + columns[place].index] = pairs[2 * row + axis];
  }
  return { data: values, shape: [rows, width] };
}
