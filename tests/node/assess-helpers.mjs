// Made-up data with a known structure, and plain statistics to check results with.
import { generator } from "./planted.mjs";

export const sum = (values) => Array.from(values).reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const column = (rows, index) => rows.map((row) => row[index]);
export const dot = (a, b) => sum(a.map((value, index) => value * b[index]));
export const euclidean = (a, b) => Math.hypot(...a.map((value, index) => value - b[index]));
export const manhattan = (a, b) => sum(a.map((value, index) => Math.abs(value - b[index])));

export function covariance(a, b) {
  const [meanA, meanB] = [mean(a), mean(b)];
  return mean(a.map((value, index) => (value - meanA) * (b[index] - meanB)));
}

export const variance = (values) => covariance(values, values);
export const correlation = (a, b) => covariance(a, b) / Math.sqrt(variance(a) * variance(b));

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
