// Plain statistics to check results with.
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
