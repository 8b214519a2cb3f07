// Every family with more than a point for a prototype, with data that suits it.
import { crossingLines, parallelEllipses, plant, regressionLines, sideBySide } from "./planted.mjs";
import { sum } from "./statistics.mjs";

export const nested = plant(2, 80, (cluster, { normal }) => [0, 0, 0].map(() => normal() * (cluster ? 10 : 0.4)));
const blobs = plant(3, 40, (cluster, { normal }) => [6 * cluster + normal(), 6 * (cluster % 2) + normal(), normal()]);
const answers = plant(3, 40, (cluster, { uniform }) =>
  Array.from({ length: 18 }, (_, column) => Number(uniform() < (column % 3 === cluster ? 0.9 : 0.1))),
);
const wordCounts = plant(2, 50, (cluster, { uniform, poisson }) => {
  const length = 10 * 30 ** uniform();
  return [3, 1, 1, 3].map((share) => poisson(length * (cluster ? share : 4 - share)));
});
const categories = plant(3, 40, (cluster, { uniform }) =>
  Array.from({ length: 8 }, () => "abc"[uniform() < 0.85 ? cluster : Math.floor(3 * uniform())]),
);
const rates = plant(3, 40, (cluster, { poisson }) => [1, 1, 1].map(() => poisson([0.5, 12, 300][cluster])));
export const powers = plant(3, 40, (cluster, { normal }) =>
  [1, 1].map(() => 100 ** cluster * Math.exp(0.5 * normal())),
);

const mean = (values, weights) => sum(values.map((value, at) => value * weights[at])) / sum(weights);
export const roundNormal = {
  parameters: ["x", "y", "z", "variance"],
  minRows: 2,
  loss: (row, [x, y, z, variance]) =>
    Math.hypot(row[0] - x, row[1] - y, row[2] - z) ** 2 / (2 * variance) + 1.5 * Math.log(2 * Math.PI * variance),
  centroid(rows, weights) {
    const center = [0, 1, 2].map((column) =>
      mean(
        rows.map((row) => row[column]),
        weights,
      ),
    );
    const squares = rows.map((row) => sum(center.map((value, column) => (row[column] - value) ** 2)));
    return [...center, mean(squares, weights) / 3];
  },
};
export const burg = {
  type: "bregman",
  convex: (point) => -sum(point.map(Math.log)),
  gradient: (point) => point.map((value) => -1 / value),
};

/** Each with data that it should recover, and whether k-means should fail on that. */
export const STRUCTURED_CASES = {
  mahalanobis: ["mahalanobis", crossingLines(2, 60), true],
  "shared mahalanobis": [{ type: "mahalanobis", shared: true }, parallelEllipses(2, 60), true],
  gaussian: ["gaussian", parallelEllipses(3, 60), true],
  "shared gaussian": [{ type: "gaussian", shared: true }, parallelEllipses(2, 60), true],
  "diagonal gaussian": [{ type: "gaussian", covariance: "diagonal" }, nested, true],
  "spherical gaussian": [{ type: "gaussian", covariance: "spherical" }, nested, true],
  mixture: ["mixture", sideBySide(60), true],
  "diagonal mixture": [{ type: "mixture", covariance: "diagonal" }, blobs, false],
  subspace: ["subspace", crossingLines(3, 50), true],
  "shared subspace": [{ type: "subspace", shared: true }, blobs, false],
  regression: ["regression", regressionLines(60), true],
  bernoulli: ["bernoulli", answers, false],
  "multinomial on counts": ["multinomial", wordCounts, true],
  "multinomial on categories": ["multinomial", categories, false],
  poisson: ["poisson", rates, false],
  kullbackLeibler: [{ type: "bregman", divergence: "kullbackLeibler" }, rates, false],
  itakuraSaito: [{ type: "bregman", divergence: "itakuraSaito" }, powers, true],
  "a convex function": [burg, powers, true],
  "a likelihood of one's own": [roundNormal, nested, true],
};
