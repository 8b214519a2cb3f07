// Every point family with data that suits it, for the laws and for the saved fixtures.
import { iris, penguins, votes } from "./data.mjs";
import { withGaps } from "./planted.mjs";
import { generator } from "./random.mjs";
import { column, correlation, dot, euclidean, manhattan, mean, sum } from "./statistics.mjs";

const random = generator(5).uniform;
// Jittered, so that no law hangs on how rounding breaks a tie.
const flowers = iris.filter((_, row) => row % 2 === 0).map((row) => row.map((value) => value + 0.01 * random()));
const gappy = withGaps(flowers, 7);
const birds = penguins.filter((_, row) => row % 4 === 3);
const ballots = votes.slice(0, 90);
const answers = ballots.map((row) => Object.values(row).map((vote) => Number(vote === "y")));
const grades = flowers.map((row) => row.map((value) => Math.floor(value) % 3));
const places = flowers.map(([a, b, c]) => [((170 + 6 * c + 180) % 360) - 180, 10 * a + b]);
const hours = flowers.map(([a, , c]) => ({ hour: (20 + 2 * c) % 24, size: a }));

const gaps = (a, b) => a.map((value, j) => Math.abs(value - b[j]));
const byColumn = (summary) => (rows) => rows[0].map((_, j) => summary(Float64Array.from(column(rows, j)).sort()));
const means = byColumn(mean);
const medians = byColumn((sorted) => (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2);
const modes = byColumn((sorted) =>
  sorted.reduce((best, x) =>
    sorted.filter((y) => y === x).length > sorted.filter((y) => y === best).length ? x : best,
  ),
);
const unit = (row) => row.map((value) => value / Math.hypot(...row));
const centered = (row) => row.map((value) => value - mean(row));
const shares = (row) => row.map((value) => value / sum(row));
const cosine = (a, b) => Math.min(1, dot(unit(a), unit(b)));
const jaccard = (both, centroidOnly, rowOnly) => (centroidOnly + rowOnly) / (both + centroidOnly + rowOnly || 1);
const without = (row, left) => row.filter((_, j) => j !== left);

function greatCircle(a, b) {
  const vector = ([lon, lat]) => {
    const [x, y] = [(lon * Math.PI) / 180, (lat * Math.PI) / 180];
    return [Math.cos(y) * Math.cos(x), Math.cos(y) * Math.sin(x), Math.sin(y)];
  };
  return 2 * 6371.0088 * Math.asin(euclidean(vector(a), vector(b)) / 2);
}

/**
 * `twin` is the same family in callbacks. `isCanonical: false` marks a centroid that does not minimise the distance,
 * and `tolerance` one that is found numerically.
 */
export const FAMILY_CASES = {
  kmeans: { data: flowers, family: "kmeans", twin: { distance: euclidean, centroid: means, squared: true } },
  kmedians: { data: flowers, family: "kmedians", twin: { distance: manhattan, centroid: medians } },
  spatialMedians: { data: flowers, family: "spatialMedians", twin: { distance: euclidean }, tolerance: 1e-5 },
  kmedoids: { data: flowers, family: "kmedoids", twin: { distance: euclidean, centroid: "medoid" } },
  cores: {
    data: flowers,
    family: { distance: "euclidean", centroid: "core" },
    twin: { distance: euclidean, centroid: "core" },
  },
  "cores of a mixed table": { data: birds, family: { distance: "gower", centroid: "core", coreSize: 2 } },
  "bounds in the data's units": {
    data: flowers,
    family: { distance: "euclidean", squared: true, dataBounds: { 2: [2, 5] } },
    options: { scale: "standard" },
    tolerance: 1e-5,
  },
  maximum: { data: flowers, family: "maximum", tolerance: 1e-3 },
  "maximum with means": {
    data: flowers,
    family: { distance: "maximum", centroid: "mean" },
    twin: { distance: (a, b) => Math.max(...gaps(a, b)), centroid: means },
    isCanonical: false,
  },
  minkowski: {
    data: flowers,
    family: { type: "minkowski", p: 3 },
    twin: { distance: (a, b) => Math.cbrt(sum(gaps(a, b).map((gap) => gap ** 3))) },
    tolerance: 1e-5,
  },
  cosine: {
    data: flowers,
    family: "cosine",
    twin: { distance: (a, b) => 1 - cosine(a, b), centroid: (rows) => unit(means(rows.map(unit))) },
  },
  angle: { data: flowers, family: "angle", twin: { distance: (a, b) => Math.acos(cosine(a, b)) }, tolerance: 1e-4 },
  correlation: {
    data: flowers,
    family: "correlation",
    twin: { distance: (a, b) => 1 - correlation(a, b), centroid: (rows) => unit(means(rows.map(centered).map(unit))) },
  },
  correlationAngle: {
    data: flowers,
    family: "correlationAngle",
    twin: { distance: (a, b) => Math.acos(cosine(centered(a), centered(b))) },
    tolerance: 1e-4,
  },
  jackknife: {
    data: flowers,
    family: { distance: "jackknife", centroid: "mean" },
    twin: { distance: (a, b) => 1 - mean(a.map((_, j) => correlation(without(a, j), without(b, j)))), centroid: means },
    isCanonical: false,
  },
  canberra: {
    data: flowers,
    family: "canberra",
    twin: { distance: (a, b) => sum(gaps(a, b).map((gap, j) => gap / (Math.abs(a[j]) + Math.abs(b[j])))) },
    tolerance: 1e-3,
  },
  brayCurtis: {
    data: flowers,
    family: "brayCurtis",
    twin: { distance: (a, b) => sum(gaps(a, b)) / (sum(a) + sum(b)) },
    tolerance: 1e-3,
  },
  crossEntropy: {
    data: flowers,
    family: "crossEntropy",
    twin: { distance: (a, b) => -dot(shares(a), b.map(Math.log)), centroid: means, preprocess: shares },
  },
  trimmedMean: {
    data: flowers,
    family: { distance: "euclidean", centroid: "trimmedMean", trim: 0.2 },
    twin: {
      distance: euclidean,
      centroid: byColumn((sorted) =>
        mean(sorted.slice(Math.floor(sorted.length * 0.2), sorted.length - Math.floor(sorted.length * 0.2))),
      ),
    },
    isCanonical: false,
  },
  kmodes: {
    data: grades,
    family: "kmodes",
    twin: { distance: (a, b) => mean(gaps(a, b).map(Math.sign)), centroid: modes },
  },
  "kmodes with losses": {
    data: grades,
    family: {
      type: "kmodes",
      losses: [
        [0, 1, 4],
        [2, 0, 1],
        [3, 1, 0],
      ],
    },
  },
  "kmodes on text with gaps": { data: ballots, family: "kmodes" },
  jaccard: { data: answers, family: "jaccard", twin: { binary: jaccard } },
  ejaccard: { data: answers, family: "ejaccard", twin: { binary: jaccard, centroid: means }, isCanonical: false },
  "ejaccard on text with gaps": { data: ballots, family: "ejaccard", isCanonical: false },
  dice: { data: answers, family: "dice", twin: { binary: (both, ...only) => jaccard(2 * both, ...only) } },
  haversine: { data: places, family: "haversine", twin: { distance: greatCircle }, tolerance: 1e-4 },
  gower: { data: birds, family: "gower" },
  "gower with medoids": { data: birds, family: { distance: "gower", centroid: "medoid" } },
  "kmeans on a mixed table": { data: birds, family: "kmeans", options: { scale: "standard" } },
  "kmedians on a mixed table": {
    data: birds,
    family: "kmedians",
    options: { scale: "robust", columns: { "Body Mass (g)": "ordinal" } },
  },
  "spatialMedians on a mixed table": {
    data: birds,
    family: "spatialMedians",
    options: { scale: "range" },
    tolerance: 1e-4,
  },
  "kmeans on a cycle": {
    data: hours,
    family: "kmeans",
    options: { columns: { hour: { period: 24 }, size: { weight: 3 } } },
  },
  "kmedians on a cycle": { data: hours, family: "kmedians", options: { columns: { hour: { period: 24 } } } },
  "kmeans with gaps": { data: gappy, family: "kmeans" },
  "minkowski with gaps": { data: gappy, family: { type: "minkowski", p: 1.5 }, tolerance: 1e-4 },
  "cosine with gaps": { data: gappy, family: "cosine", tolerance: 1e-6 },
};
