// The ways in which the map can be drawn, and the one that suits a result.
import type { Findings, MapView } from "./types.js";

/** With fewer rows for each column, any segments can be projected apart, and the map would flatter them. */
const ROWS_FOR_EACH_COLUMN = 10;
const MOST_ELLIPSES = 7;
/** More columns would make more pairs than a menu can offer. */
const MOST_PAIRED_COLUMNS = 5;

/** The directions of most variance follow the numbers and scales, and can hide segments that are made of ticks. */
export function suitedView({ columns, segments, labels }: Findings): MapView {
  const fitted = columns.filter(({ role }) => role === "fit");
  const categories = fitted.filter(({ type }) => type === "binary" || type === "nominal");
  const rows = labels.reduce((count, label) => count + Number(label >= 0), 0);
  const separates = 5 * categories.length > fitted.length && rows >= ROWS_FOR_EACH_COLUMN * fitted.length;
  return {
    projection: separates ? "discriminant" : "pca",
    overlay: segments.length > MOST_ELLIPSES ? "none" : "ellipses",
  };
}

/** The projections that can be drawn, each with its name. There are none if the columns themselves are the axes. */
export function projectionsOf({ columns, segments }: Findings): [MapView["projection"], string][] {
  const fitted = columns.filter(({ role }) => role === "fit");
  const plain = fitted.filter(({ type, transform, levels }) => type === "numeric" && transform === "none" && !levels);
  if (fitted.length <= 2 && plain.length === fitted.length) return [];
  const paired = plain.length <= MOST_PAIRED_COLUMNS ? plain : [];
  const offered: ReturnType<typeof projectionsOf> = [["pca", "Most variance"]];
  // Two segments are separated along one direction, which would leave the map a line.
  if (segments.length > 2) offered.push(["discriminant", "Best separation"]);
  for (const [at, x] of paired.entries()) {
    for (const y of paired.slice(at + 1)) offered.push([[x.name, y.name], `${x.label} and ${y.label}`]);
  }
  return offered;
}

/** The view's projection if these findings allow it, and else their first. */
export function projectionFor(findings: Findings, { projection }: MapView): MapView["projection"] | undefined {
  const offered = projectionsOf(findings).map(([each]) => each);
  return offered.find((each) => JSON.stringify(each) === JSON.stringify(projection)) ?? offered[0];
}

/** What the axes are, in words. Columns speak for themselves. */
export function describeAxes(findings: Findings, view: MapView): string {
  const projection = projectionFor(findings, view);
  if (projection === "pca") return "The columns used, flattened to the two directions in which the rows differ most.";
  return projection === "discriminant"
    ? "The columns used, flattened to the two directions that best separate the segments."
    : "";
}
