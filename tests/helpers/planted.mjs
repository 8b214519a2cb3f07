// Made-up data with a known structure.
import { generator } from "./random.mjs";
import { sum } from "./statistics.mjs";

/** `size` normal points around each centre in turn. */
export function blobs(centers, size, deviation, seed = 1) {
  const { normal } = generator(seed);
  const rows = centers.flatMap((center) =>
    Array.from({ length: size }, () => center.map((x) => x + deviation * normal())),
  );
  return { rows, labels: rows.map((_, row) => Math.floor(row / size)) };
}

/** A copy without every `step`-th cell. With a step that shares no factor with the width, all columns lose some. */
export function withGaps(rows, step) {
  return rows.map((row, i) => row.map((value, j) => ((i * row.length + j) % step === 0 ? null : value)));
}

/** `size` rows for each of `k` clusters, in turn. `draw` gets the cluster and the generator. */
export function plant(k, size, draw, seed = 1) {
  const random = generator(seed);
  const truth = Array.from({ length: k * size }, (_, row) => row % k);
  return { k, truth, rows: truth.map((cluster) => draw(cluster, random)) };
}

export const crossingLines = (k = 2, size = 100) =>
  plant(k, size, (cluster, { uniform, normal }) => {
    const [angle, along] = [0.3 + (Math.PI * cluster) / k, 20 * uniform() - 10];
    return [along * Math.cos(angle) + 0.05 * normal(), along * Math.sin(angle) + 0.05 * normal()];
  });

export const parallelEllipses = (k = 2, size = 100) =>
  plant(k, size, (cluster, { normal }) => {
    const [along, across] = [10 * normal(), 1.5 * cluster + 0.15 * normal()];
    return [0.8 * along - 0.6 * across, 0.6 * along + 0.8 * across];
  });

/** Two long groups that are wide enough for a family that steadies its covariance. */
export const sideBySide = (size) =>
  plant(2, size, (group, { normal }) => {
    const [along, across] = [5 * normal(), 4 * group + 0.5 * normal()];
    return [along - across, along + across];
  });

/** y = 1 + 2x, and y = 12 - x. */
export const regressionLines = (size = 100) =>
  plant(2, size, (cluster, { uniform, normal }) => {
    const x = 10 * uniform();
    return [x, (cluster ? 12 - x : 1 + 2 * x) + 0.1 * normal()];
  });

/** The share of the rows whose cluster is mostly of their own kind. */
export function purity(labels, truth) {
  const tallies = new Map();
  labels.forEach((label, row) => {
    if (!tallies.has(label)) tallies.set(label, []);
    tallies.get(label)[truth[row]] = (tallies.get(label)[truth[row]] ?? 0) + 1;
  });
  return sum([...tallies.values()].map((tally) => Math.max(...tally.filter(Boolean)))) / labels.length;
}
