// The other families, callbacks and tiny fits, each beside its nearest peer.
import { type KccaOptions, kcca } from "kcentroids";
import { against, table, time, timeInTurn } from "./measure.js";
import { runNative } from "./native.js";
import { mlKmeans, mlKmeansSeeded, thingMedians } from "./peers.js";
import { fitLloyd, timeLloyd } from "./time-lloyd.js";
import { draws, flat, generate, mapValues, toRows, WORKLOADS, type Workload } from "./workloads.js";

function euclidean(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let j = 0; j < a.length; j++) sum += (a[j] - b[j]) * (a[j] - b[j]);
  return Math.sqrt(sum);
}

/** A second copy, so that V8 specialises each for the one kind of array that it meets. */
const euclideanForPeer = new Function(`return ${euclidean}`)() as typeof euclidean;

export function otherFamilies(): void {
  const row = table("Other work, in ms", "Work", "kcentroids", "Peer", "Its time");
  const compare = (work: string, ours: number, peer: string, theirs: number | undefined): void =>
    row(work, ours, peer, against(ours, theirs));

  const wide = generate(WORKLOADS.table);
  const wideRows = toRows(wide.data, wide.columns);
  compare(
    "`kmedians` on table",
    timeLloyd(wide, { family: "kmedians" }, wideRows).milliseconds,
    "@thi.ng/k-means, medians",
    time(() => thingMedians(wideRows, wide.init)).milliseconds,
  );

  const embeddings = generate(WORKLOADS.embeddings);
  compare(
    "`cosine` on embeddings",
    timeLloyd(embeddings, { family: "cosine" }).milliseconds,
    "faiss, spherical",
    runNative("spherical", embeddings)?.milliseconds,
  );

  const categories = mapValues(generate({ rows: 50_000, columns: 20, k: 8, groups: 8, spread: 1 }), (x) =>
    Math.min(Math.max(Math.round(x) + 2, 0), 4),
  );
  compare(
    "`kmodes`, 50,000 × 20, k = 8",
    timeLloyd(categories, { family: "kmodes" }).milliseconds,
    "kmodes (Python)",
    runNative("kmodes", categories, { runs: 1 })?.milliseconds,
  );

  const items = generate({ rows: 5000, columns: 10, k: 10, groups: 10, spread: 2 });
  const [medoids, pam] = [
    time(() => kcca(flat(items), items.k, { family: "kmedoids", seed: 1 })),
    runNative("fasterpam", items),
  ];
  const loss = ((pam?.objective ?? 0) / medoids.result.objective).toFixed(4);
  compare(
    "`kmedoids`, 5,000 × 10, k = 10",
    medoids.milliseconds,
    `FasterPAM, at ${loss} times our loss`,
    pam?.milliseconds,
  );

  const peer = time(() => mlKmeans(wideRows, wide.init, euclideanForPeer)).milliseconds;
  for (const metric of [false, true]) {
    const ours = timeLloyd(wide, { family: { distance: euclidean, centroid: "mean", metric } }, wideRows).milliseconds;
    compare(`A JavaScript distance on table, \`metric: ${metric}\``, ours, "ml-kmeans, same function", peer);
  }

  const tiny = toRows(generate({ rows: 150, columns: 4, k: 3, groups: 3, spread: 2 }).data, 4);
  const each = (fit: () => unknown): number => time(() => Array.from({ length: 2000 }, fit)).milliseconds / 2000;
  compare(
    "150 × 4, k = 3, one start",
    each(() => kcca(tiny, 3, { seed: 1, restarts: 1, improve: false })),
    "ml-kmeans",
    each(() => mlKmeansSeeded(tiny, 3)),
  );
}

/** The time of an iteration: that of a whole fit less that of one with none, over the number of iterations. */
function iterationTimes(cases: [Workload, KccaOptions][]): number[] {
  const fits = cases.flatMap(([workload, options]) => [
    () => fitLloyd(workload, options),
    () => fitLloyd(workload, { ...options, maxIterations: 0 }),
  ]);
  const times = timeInTurn(fits, 25);
  return cases.map((_, index) => (times[2 * index] - times[2 * index + 1]) / fits[2 * index]().iterations);
}

export function iterationCosts(): void {
  const row = table("One iteration, in ms", "Work", "kcentroids", "Unpruned k-means", "Ratio");
  const answers = mapValues(generate({ rows: 100_000, columns: 27, k: 6, groups: 12, spread: 0.5 }), (x) =>
    Number(x > 0.5),
  );
  const [{ uniform }, complete] = [draws(2), generate(WORKLOADS.table)];
  const gappy = { ...mapValues(complete, (x) => (uniform() < 0.1 ? Number.NaN : x)), init: complete.init };
  const cases: [string, Workload, KccaOptions][] = [
    ["`ejaccard`, 100,000 × 27, k = 6", answers, { family: "ejaccard" }],
    ["table with 10% gaps", gappy, {}],
  ];
  for (const [name, workload, options] of cases) {
    // Pruning cannot be turned off, but on plain noise hardly any bound survives the first updates.
    const noise = generate({ ...workload, groups: 1, spread: 0 });
    const [ours, unpruned] = iterationTimes([
      [workload, options],
      [noise, { maxIterations: 3 }],
    ]);
    row(name, ours, unpruned, ours / unpruned);
  }
}
