import {
  type AdaptiveOptions,
  type AlgorithmName,
  adaptiveCluster,
  type Category,
  type Cell,
  type Cluster,
  type CoClusterOptions,
  type CoClusters,
  type Column,
  type ColumnOptions,
  type Columns,
  type ColumnType,
  type CommonOptions,
  clusterItems,
  coCluster,
  comparePartitions,
  createStream,
  type Data,
  type DataOptions,
  type DistanceMatrixOptions,
  distanceMatrix,
  type ErrorCode,
  type FamilyOptions,
  type FlatData,
  type FuzzyModel,
  type FuzzyOptions,
  fuzzy,
  type InitName,
  type ItemClusters,
  type ItemOptions,
  type IterationReport,
  KCentroidsError,
  type KccaOptions,
  kcca,
  type LoadOptions,
  loadModel,
  type Model,
  type QtOptions,
  qtCluster,
  type SavedModel,
  type Stream,
  type StreamOptions,
} from "kcentroids";
import { counts, groups, people, rows, weights } from "./data.js";
import * as is from "./expect.js";
import { check, has, same } from "./expect.js";

const reading: DataOptions = { columns: ["numeric", undefined, { weight: 2 }], scale: "standard", missing: "error" };
const measuring: FamilyOptions = { ...reading, family: "kmeans" };
export const common = { ...reading, family: "kmeans", seed: 1, weights } satisfies CommonOptions;
export const search = {
  init: "kmeans++",
  algorithm: "lloyd",
  restarts: 2,
  improve: "breathing",
  maxIterations: 50,
  tolerance: 1e-9,
} satisfies KccaOptions;

export function findsGroups(labels: ArrayLike<number>): void {
  check(comparePartitions(labels, groups).adjustedRand > 0.999, "three plain groups are found");
}

export function useModel(model: Model, data: Data): void {
  has(model, { k: is.number, family: is.text, seed: is.number, iterations: is.number, converged: is.boolean });
  has(model, { centroids: is.matrix, objective: is.number, warnings: is.warnings });
  has(model, { labels: is.int32s, secondLabels: is.int32s, distances: is.float64s, secondDistances: is.float64s });
  const column = is.shape<Column>({ name: is.text, index: is.number, type: is.text, weight: is.number });
  const sizes = { size: is.number, meanDistance: is.number, maxDistance: is.number, separation: is.number };
  has(model, { columns: is.list(column), clusters: is.list(is.shape<Cluster>(sizes)) });
  check(is.int32s(model.predict(data)), "predict gives labels");
  check(is.matrix(model.distancesTo(data)), "distancesTo gives rows of numbers");
}

function useDataForms(): void {
  const flat: FlatData = { data: Float64Array.from(rows.flat()), shape: [60, 3] };
  const cells: Cell[][] = counts.map(([x, y], row) => [
    BigInt(x),
    String(y),
    [null, undefined, "", NaN, true][row % 5],
  ]);
  const forms: Data[] = [
    rows,
    rows.map((row) => Float32Array.from(row)),
    rows.map(([x, y]) => ({ x, y })),
    rows.map(([x]) => x),
    flat,
    { data: BigInt64Array.from(counts.flat(), BigInt), shape: [60, 3] },
    cells,
  ];
  for (const data of forms) findsGroups(kcca(data, 3).labels);
  for (const scale of ["none", "standard", "robust", "range"] as const) {
    findsGroups(kcca(rows, 3, { scale, missing: "available", seed: 1 }).labels);
  }
}

function useColumns(): void {
  const levels: Category[] = ["S", "M", "L"];
  const size: ColumnOptions = { type: "ordinal", levels, weight: 2 };
  const types: ColumnType[] = ["numeric", "nominal", "binary", "ordinal", "cyclic"];
  const [income, town, member] = types;
  const columns: Columns = { id: "ignore", income, town, member, size, hour: { type: "cyclic", period: 24 } };
  const { spending: _spending, ...first } = people[0];
  const model = kcca([first, ...people.slice(1)], 3, { columns, seed: 1 });
  useModel(model, people);
  findsGroups(model.labels);
  same(model.family, "gower");
  const named = (name: string): Column => model.columns.filter((column) => column.name === name)[0];
  const found: [readonly Category[] | undefined, number | undefined, boolean | undefined] = [
    named("size").levels,
    named("hour").period,
    named("spending").optional,
  ];
  same(found, [levels, 24, true]);
  has(model.clusters[0], { center: is.record(is.category) });
}

function useSearch(): void {
  const inits: InitName[] = ["kmeans++", "random", "farthest", "hyperplane", "global", "harmonic", "refined"];
  for (const init of inits) findsGroups(kcca(rows, 3, { init, seed: 1 }).labels);
  for (const init of [rows.slice(0, 3), { labels: groups }]) same([...kcca(rows, 3, { init }).labels], groups);
  const online: AlgorithmName[] = ["macqueen", "competitive", "neuralGas", "miniBatch"];
  const algorithms: AlgorithmName[] = ["lloyd", "hartigan", "jancey", "annealing", ...online];
  for (const algorithm of algorithms) findsGroups(kcca(rows, 3, { algorithm, seed: 1 }).labels);
  findsGroups(kcca(rows, 3, { family: "kmedoids", algorithm: "swap", seed: 1 }).labels);
  for (const improve of ["lbgu", false] as const) findsGroups(kcca(rows, 3, { improve, seed: 1 }).labels);

  const reports: IterationReport[] = [];
  useModel(kcca(rows, 3, { ...common, ...search, onIteration: (report) => reports.push(report) }), rows);
  has(reports[0], { restart: is.number, iteration: is.number, objective: is.number, changes: is.number });
  has(reports[0], { centroids: is.matrix });
}

function useConstraints(): void {
  same(kcca(rows, 3, { outliers: 0.1, seed: 1 }).labels.filter((label) => label === -1).length, 6);
  const sized = kcca(rows, 4, { sizes: { min: 15, max: 15 }, seed: 1 });
  same(sized.clusters[0].size, 15);
  for (const rule of ["together", "majority", "apart"] as const) {
    const ids = groups.map((_, row) => (row === 0 || row === 3 ? "pair" : null));
    const { labels } = kcca(rows, 3, { groups: { ids, rule }, seed: 1 });
    same(labels[0] === labels[3], rule !== "apart");
  }
}

function useSaving(): void {
  const model = kcca(rows, 3, common);
  const saved: SavedModel = model.toJSON();
  const format: "kcentroids" = saved.format;
  same(format, "kcentroids");
  check(is.number(saved.version), "a saved model has a version");
  for (const json of [saved, JSON.stringify(model)]) same(loadModel(json).predict(rows), model.labels);

  const family = { distance: (row: Float64Array, centroid: Float64Array) => Math.abs(row[0] - centroid[0]) };
  const options: LoadOptions = { family };
  findsGroups(loadModel(JSON.stringify(kcca(rows, 3, { family, seed: 1 })), options).predict(rows));
}

function useOtherFits(): void {
  const qt: QtOptions = { ...common, minSize: 2, candidates: 8 };
  findsGroups(qtCluster(rows, 0.5, qt).labels);
  const adaptive: AdaptiveOptions = { ...common, min: 2, max: 6, splitAbove: 0.3, mergeBelow: 0.1, maxIterations: 50 };
  findsGroups(adaptiveCluster(rows, adaptive).labels);

  const distances: DistanceMatrixOptions = { ...measuring, to: rows.slice(0, 2) };
  same(distanceMatrix(rows, distances)[0].length, 2);
  same(distanceMatrix([[0], [3]], { family: "manhattan" })[0], [0, 3]);

  const distance = (item: string, medoid: string): number => Math.abs(item.length - medoid.length);
  const itemOptions: ItemOptions<string> = { distance, seed: 1, weights: [2, 1, 1], restarts: 2, maxIterations: 9 };
  const items: ItemClusters<string> = clusterItems(["a", "bb", "a long word"], 2, itemOptions);
  has(items, { medoids: is.list(is.text), indices: is.numbers, labels: is.int32s, distances: is.float64s });
  has(items, { objective: is.number, seed: is.number, warnings: is.warnings });
  same(items.medoids, ["a", "a long word"]);

  const streaming: StreamOptions = { ...measuring, ...search, seed: 1, outliers: 0, onIteration: () => true };
  const stream: Stream = createStream(3, streaming);
  stream.add(rows.slice(0, 30)).add(rows.slice(30), { weights: weights.slice(30) });
  has(stream, { rows: (count: number) => count === 60 });
  findsGroups(stream.model().predict(rows));
}

function usePrototypes(): void {
  const options: FuzzyOptions = { ...common, ...search, fuzziness: 1.5, onIteration: () => true };
  const model: FuzzyModel = fuzzy(rows, 3, options);
  useModel(model, rows);
  has(model, { fuzziness: is.number, memberships: is.matrix });
  check(is.matrix(model.membershipsOf(rows)), "membershipsOf gives rows of numbers");
  const loaded = loadModel(JSON.stringify(model));
  same([loaded.fuzziness, loaded.memberships, loaded.membershipsOf?.(rows).length], [1.5, [], 60]);

  for (const criterion of ["chiSquare", "mutualInformation"] as const) {
    const both: CoClusterOptions = { criterion, seed: 1, columns: ["numeric"], restarts: 5, maxIterations: 20 };
    const found: CoClusters = coCluster(counts, 3, 2, both);
    has(found, { rowLabels: is.int32s, columnLabels: is.int32s, columns: is.list(is.text), blocks: is.matrix });
    has(found, { divergence: is.number, totalDivergence: is.number, seed: is.number, iterations: is.number });
    has(found, { converged: is.boolean, warnings: is.warnings });
  }
}

export function codeOf(call: () => unknown): ErrorCode | undefined {
  try {
    call();
    return undefined;
  } catch (error) {
    check(error instanceof KCentroidsError && error.name === "KCentroidsError", "errors are of the library's class");
    return error.code;
  }
}

function useErrors(): void {
  const calls: [ErrorCode, () => unknown][] = [
    ["INVALID_DATA", () => kcca([[1, 2], [3]], 1)],
    ["OUT_OF_DOMAIN", () => kcca(rows, 2, { family: "jaccard" })],
    ["INVALID_K", () => kcca(rows, 0)],
    ["INVALID_OPTION", () => kcca(rows, 2, { restarts: -1 })],
    // @ts-expect-error No such option.
    ["UNKNOWN_OPTION", () => kcca(rows, 2, { noSuchOption: 1 })],
    ["INVALID_CALLBACK", () => kcca(rows, 2, { family: { distance: () => -1 } })],
    ["INVALID_MODEL", () => loadModel("{}")],
    ["IMPOSSIBLE_CONSTRAINT", () => kcca(rows, 2, { sizes: { max: 5 } })],
  ];
  for (const [code, call] of calls) same(codeOf(call), code);
  const ofInput: ErrorCode[] = ["INVALID_TABLE", "AMBIGUOUS_TABLE", "LIMIT_EXCEEDED", "OUT_OF_MEMORY"];
  const ofRuntime: ErrorCode[] = ["NOT_INITIALIZED", "UNSUPPORTED_RUNTIME", "WORKER_FAILED", "INTERNAL"];
  for (const code of [...ofInput, ...ofRuntime]) {
    const error = new KCentroidsError(code, "A message.", { cause: 1 });
    same([error.code, error.message, error.cause], [code, "A message.", 1]);
  }
  const { warnings } = kcca([1, 1, 1], 2);
  check(is.warnings(warnings) && warnings.some(({ code }) => code === "FEWER_CLUSTERS"), "a fit warns");
}

export function useFits(): void {
  useDataForms();
  useColumns();
  useSearch();
  useConstraints();
  useSaving();
  useOtherFits();
  usePrototypes();
  useErrors();
}
