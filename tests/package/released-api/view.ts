import {
  type CategoryProfile,
  type CategorySummary,
  type ColumnProfile,
  confidenceEllipses,
  convexHulls,
  type Ellipse,
  type EllipseOptions,
  type Imputed,
  type ImputeOptions,
  impute,
  kcca,
  type NumberProfile,
  type NumberSummary,
  type ProfileOptions,
  type Profiles,
  type Projection,
  type ProjectionMethod,
  type ProjectOptions,
  profiles,
  project,
} from "kcentroids";
import { groups, people, plane, rows, weights } from "./data.js";
import * as is from "./expect.js";
import { check, has, same } from "./expect.js";
import { common } from "./fit.js";

function useNumberProfile(profile: NumberProfile): void {
  const value = is.nullable(is.number);
  const spread = { standardDeviation: value, min: value, max: value };
  const summary = is.shape<NumberSummary>({ count: is.number, mean: value, median: value, ...spread });
  has(profile, { name: is.text, overall: summary, clusters: is.list(summary), importance: is.number });
}

function useCategoryProfile(profile: CategoryProfile): void {
  const summary = is.shape<CategorySummary>({ count: is.number, shares: is.numbers });
  has(profile, { name: is.text, levels: is.list(is.category), importance: is.number });
  has(profile, { overall: summary, clusters: is.list(summary) });
}

function useProfiles(): void {
  const model = kcca(people, 3, {
    columns: { id: "ignore", size: { type: "ordinal", levels: ["S", "M", "L"] }, hour: { period: 24 } },
  });
  const options: ProfileOptions = { weights };
  const found: Profiles = profiles(model, people, options);
  has(found, { sizes: is.numbers });
  const columns: ColumnProfile[] = found.columns;
  same(columns.map(({ type }) => type).join(), "numeric,numeric,nominal,ordinal,binary,cyclic");
  for (const column of columns) {
    if (column.type === "numeric" || column.type === "cyclic") useNumberProfile(column);
    if (column.type === "binary" || column.type === "nominal" || column.type === "ordinal") useCategoryProfile(column);
  }
}

function useProjections(): void {
  const { seed: _seed, ...reading } = common;
  const unlabelled: ProjectionMethod[] = ["pca", "codeviation", "maximumCodeviation", "comedian"];
  const everyOptions: ProjectOptions[] = [
    ...unlabelled.map((method) => ({ method })),
    { method: "discriminant", labels: groups },
    { method: "asymmetric", labels: groups, cluster: 1 },
    { method: "classicalScaling", labels: groups },
  ];
  for (const options of everyOptions) {
    const map: Projection = project(rows, { ...reading, ...options, dimensions: 2 });
    same(map.method, options.method);
    has(map, { points: is.matrix, columns: is.list(is.text), axes: is.matrix, explained: is.numbers });
    has(map, { centroids: is.optional(is.matrix), warnings: is.warnings });
    same(map.centroids?.length, options.method === "classicalScaling" ? 3 : undefined);
    check(is.matrix(map.transform(rows)), "transform gives rows of numbers");
  }
}

function useImpute(): void {
  const gappy: (number | null)[][] = [[null, 20, 10], ...rows];
  const options: ImputeOptions = { dimensions: 2, scale: "standard", columns: ["numeric"] };
  const filled: Imputed<typeof gappy> = impute(gappy, options);
  check(is.matrix(filled), "gaps in rows are filled");
  has(impute({ data: Float64Array.of(NaN, 20, 10, ...rows.flat()), shape: [61, 3] }), {
    data: is.float64s,
    shape: is.point,
  });
  check(is.float64s(impute(Float64Array.of(1, NaN, 3))), "a column is filled");
  has(impute([{ x: NaN, y: 20 }, ...plane.map(([x, y]) => ({ x, y }))])[0], { x: is.number });
}

export function useViews(): void {
  useProfiles();
  useProjections();
  useImpute();

  check(is.list(is.list(is.point))(convexHulls(plane, groups)), "hulls are lists of points");
  const options: EllipseOptions = { level: 0.9 };
  const ellipse: Ellipse | null = confidenceEllipses(plane, groups, options)[0];
  check(ellipse !== null, "a cluster has an ellipse");
  has(ellipse, { center: is.point, radii: is.point, angle: is.number });
}
