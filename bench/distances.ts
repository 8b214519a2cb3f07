// The built-in distances beside the loop that one would write in JavaScript, each finding the nearest centroids.
import { type Family, kcca } from "kcentroids";
import { against, table, timeInTurn } from "./measure.js";
import { flat, generate, mapValues } from "./workloads.js";

const asIs = (value: number): number => value;
const toBit = (value: number): number => Number(value > 0);

/** `step` sees the cells `x` and `c` of each column, and keeps up to five sums, of which `result` makes the distance. */
const summing = (step: string, result = "s"): string =>
  `let s = 0, t = 0, u = 0, v = 0, w = 0;
   for (let j = 0; j < n; j++) { const x = data[at + j], c = center[j]; ${step}; }
   const distance = ${result};`;

const MOMENTS = "s += x * c; t += x * x; u += c * c; v += x; w += c";
const CORRELATION = "(s - v * w / n) / Math.sqrt((t - v * v / n) * (u - w * w / n))";
const COSINE = ["s += x * c; t += x * x; u += c * c", "s / Math.sqrt(t * u)"];
const JACKKNIFE = `${summing(MOMENTS, "0").replace("const distance", "let distance")}
  for (let j = 0; j < n; j++) {
    const x = data[at + j], c = center[j], a = v - x, b = w - c, m = n - 1;
    distance += 1 - (s - x * c - a * b / m) / Math.sqrt((t - x * x - a * a / m) * (u - c * c - b * b / m));
  }`;
const HAVERSINE = `const r = Math.PI / 180, a = data[at + 1] * r, b = center[1] * r;
  const h = Math.sin((a - b) / 2) ** 2 + Math.cos(a) * Math.cos(b) * Math.sin((data[at] - center[0]) * r / 2) ** 2;
  const distance = 12742 * Math.asin(Math.sqrt(h));`;

const CASES: [name: string, change: (value: number) => number, loop: string, family?: Family][] = [
  ["euclidean", asIs, summing("s += (x - c) * (x - c)", "Math.sqrt(s)")],
  ["manhattan", asIs, summing("s += Math.abs(x - c)")],
  ["maximum", asIs, summing("t = Math.abs(x - c); if (t > s) s = t")],
  ["minkowski, p = 3", asIs, summing("s += Math.abs(x - c) ** 3", "s ** (1 / 3)"), { type: "minkowski", p: 3 }],
  ["minkowski, p = 1.5", asIs, summing("s += Math.abs(x - c) ** 1.5", "s ** (1 / 1.5)"), { type: "minkowski", p: 1.5 }],
  ["canberra", asIs, summing("s += Math.abs(x - c) / (Math.abs(x) + Math.abs(c))")],
  ["brayCurtis", Math.abs, summing("s += Math.abs(x - c); t += x + c", "s / t")],
  ["hamming", Math.round, summing("s += +(x !== c)", "s / n")],
  ["cosine", asIs, summing(COSINE[0], `1 - ${COSINE[1]}`)],
  ["angle", asIs, summing(COSINE[0], `Math.acos(${COSINE[1]})`)],
  ["correlation", asIs, summing(MOMENTS, `1 - ${CORRELATION}`)],
  ["jackknife", asIs, JACKKNIFE],
  ["jaccard", toBit, summing("s += x * c; t += x + c", "1 - s / (t - s)")],
  ["dice", toBit, summing("s += x * c; t += x + c", "1 - 2 * s / t")],
  ["crossEntropy", Math.abs, summing("s -= x * Math.log(c); t += x", "s / t")],
  ["haversine", asIs, HAVERSINE],
];

/** Compiled from text, so that V8 optimises each loop on its own, as it would a user's. */
function plainPredict(loop: string): (data: Float64Array, n: number, centers: number[][]) => Int32Array {
  const body = `const labels = new Int32Array(data.length / n);
    for (let row = 0; row < labels.length; row++) {
      let least = Infinity;
      for (let cluster = 0; cluster < centers.length; cluster++) {
        const at = row * n, center = centers[cluster];
        ${loop}
        if (distance < least) { least = distance; labels[row] = cluster; }
      }
    }
    return labels;`;
  return new Function("data", "n", "centers", body) as ReturnType<typeof plainPredict>;
}

export function builtInDistances(): void {
  const row = table("`predict` on 20,000 × 8, k = 16, in ms", "Distance", "kcentroids", "A loop in JavaScript");
  for (const [name, change, loop, family = name as Family] of CASES) {
    const shape = { rows: 20_000, columns: name === "haversine" ? 2 : 8, k: 16, groups: 9, spread: 1 };
    const workload = mapValues(generate(shape), change);
    const { data, columns, k, init } = workload;
    const [model, plain] = [kcca(flat(workload), k, { family, init, maxIterations: 0 }), plainPredict(loop)];
    const [ours, theirs] = timeInTurn([() => model.predict(flat(workload)), () => plain(data, columns, init)], 5);
    row(name, ours, against(ours, theirs));
  }
}
