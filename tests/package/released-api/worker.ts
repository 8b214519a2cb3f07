import type * as types from "kcentroids";
import {
  type CallOptions,
  createPool,
  type ModuleUrl,
  type Pool,
  type PooledOptions,
  type PoolOptions,
  type WorkerLike,
} from "kcentroids/worker";
import { counts, groups, plane, rows, weights } from "./data.js";
import * as is from "./expect.js";
import { check, has, same } from "./expect.js";
import { common, findsGroups, search, useModel } from "./fit.js";

const family: ModuleUrl = 'data:text/javascript,export default { distance: "manhattan" }';
const distance: ModuleUrl = new URL("data:text/javascript,export default (a, b) => Math.abs(a.length - b.length)");

async function useFits(pool: Pool, call: CallOptions): Promise<types.Model> {
  const options: PooledOptions<types.KccaOptions> = { ...common, ...search, ...call, family };
  const model: types.Model = await pool.kcca(rows, 3, options);
  useModel(model, rows);
  findsGroups((await pool.qtCluster(rows, 3, { ...call, seed: 1 })).labels);
  findsGroups((await pool.adaptiveCluster(rows, { ...call, splitAbove: 2, seed: 1 })).labels);
  const soft: types.FuzzyModel = await pool.fuzzy(rows, 3, { ...call, fuzziness: 2 });
  check(is.matrix(soft.membershipsOf(rows)), "a pool's fuzzy model has its methods");
  has(await pool.coCluster(counts, 3, 2, call), { blocks: is.matrix });
  has(await pool.clusterItems(["a", "bb", "a long word"], 2, { ...call, distance }), { medoids: is.list(is.text) });
  check(is.matrix(await pool.distanceMatrix(rows, call)), "a pool measures distances");
  return model;
}

async function useAssessments(pool: Pool, call: CallOptions, model: types.Model): Promise<void> {
  useModel((await pool.chooseK(rows, { ...call, min: 2, max: 4 })).model, rows);
  const few = { ...call, samples: 2 };
  has(await pool.stability(rows, 3, few), { byCluster: is.numbers });
  has((await pool.stability(rows, [2, 3], few))[1], { byCluster: is.numbers });
  has((await pool.compareFamilies(rows, 3, ["kmeans", family], few)).pairs[0], { mean: is.number });
  has(await pool.silhouette(rows, groups, call), { clusters: is.numbers });
  has(await pool.comparePartitions(groups, model.labels, call), { rand: is.number });
  has(await pool.neighborhoodGraph(model, { ...call, weighted: true }), { directed: is.matrix });
  check(is.float64s(await pool.shadows(model, call)), "a pool finds shadows");
  has(await pool.profiles(model, rows, { ...call, weights }), { sizes: is.numbers });
  check(is.matrix((await pool.project(rows, call)).transform(rows)), "a pool's projection has its method");
  check(is.matrix(await pool.impute([[null, 20, 10], ...rows], call)), "a pool fills gaps");
  check(is.list(is.list(is.point))(await pool.convexHulls(plane, groups, call)), "a pool finds hulls");
  same((await pool.confidenceEllipses(plane, groups, { ...call, level: 0.9 })).length, 3);
}

/** `createWorker` starts a worker that runs `kcentroids/worker-script`. */
export async function usePool(createWorker: () => WorkerLike): Promise<void> {
  const fractions: number[] = [];
  const call: CallOptions = { signal: new AbortController().signal, onProgress: (done) => fractions.push(done) };
  const pool: Pool = createPool();
  await useAssessments(pool, call, await useFits(pool, call));
  same(fractions.at(-1), 1);
  same(await pool.kcca(rows, 3, { signal: AbortSignal.abort("stop") }).catch((reason) => reason), "stop");
  pool.close();

  const options: PoolOptions = { workers: 1, createWorker };
  const own = createPool(options);
  has(own, { workers: (count: number) => count === 1 });
  findsGroups((await own.kcca(rows, 3)).labels);
  own.close();
}

/** A worker needs no more members than these. */
export const idleWorker: WorkerLike = { postMessage: (_message: unknown) => {}, terminate: () => {} };
