// The model that users hold: plain members, and methods that send it back to the engine.
import { invalid } from "../check.js";
import { toRows, unseenIn } from "../data/read.js";
import type { Data } from "../data/types.js";
import type { Functions } from "../family/resolve.js";
import { commonOrigin, layoutOf, type Origin, withMark } from "../fit/centroids.js";
import { type Prepared, prepareTable, readLike } from "../fit/input.js";
import { checkLimit, LIMITS } from "../limits.js";
import { fingerprintOf } from "./fingerprint.js";
import { decodeCenters, type Fitted, type ModelData } from "./fitted.js";
import { save } from "./save.js";
import type { Model, Parameter } from "./types.js";

/** Registered, so that the ESM and the CommonJS build know each other's models. */
const STATE = Symbol.for("kcentroids.model");

export interface ModelState extends ModelData {
  functions: Functions;
}

/** `functions` are those of a custom family, which data cannot hold. */
export function modelFromData(data: ModelData, functions: Functions = {}): Model {
  const { setup, seed, fitted } = data;
  const state: ModelState = { setup, seed, fitted, functions, account: data.account, fingerprint: data.fingerprint };
  const { centroids, centers } = markedCenters(data);
  const [k, width] = [centroids.length, fitted.prototypes.length / centroids.length];
  // Whatever the methods rely on is copied, so that changing a member changes no prediction.
  const members: Omit<Model, "predict" | "distancesTo" | "unseen" | "toJSON"> = {
    k,
    family: setup.family.name,
    seed,
    iterations: fitted.iterations,
    converged: fitted.converged,
    objective: fitted.objective,
    columns: setup.columns.map((column) => ({ ...column, ...(column.levels && { levels: [...column.levels] }) })),
    centroids,
    labels: fitted.labels,
    secondLabels: fitted.secondLabels,
    distances: fitted.distances,
    secondDistances: fitted.secondDistances,
    clusters: fitted.clusters.map((summary, cluster) => {
      const parameters = named(fitted.parameters[cluster], setup.family.parameterNames);
      return {
        ...summary,
        center: centers[cluster],
        ...(Object.keys(parameters).length > 0 && { parameters: copy(parameters) }),
      };
    }),
    warnings: fitted.warnings.map((warning) => ({ ...warning })),
  };
  const predict: Model["predict"] = (rows) => {
    // A centroid stands for its cluster, even where its centre alone is no valid row, or lies in another.
    const known = commonOrigin(rows);
    if (known && isOwn(known.origin, state)) return Int32Array.from(known.clusters);
    const { guard, input } = prepareFor(state, rows);
    return guard.run((engine) => engine.predict(input, fitted.prototypes, width));
  };
  const distancesTo: Model["distancesTo"] = (rows) => {
    const prepared = prepareFor(state, rows);
    checkLimit(prepared.rows * k, LIMITS.resultCells, "distances in a matrix");
    return toRows(
      prepared.guard.run((engine) => engine.distancesTo(prepared.input, fitted.prototypes, width)),
      k,
    );
  };
  // Not enumerable, so that a model prints, compares and clones as its data.
  return Object.defineProperties(members, {
    predict: { value: predict },
    distancesTo: { value: distancesTo },
    unseen: { value: (rows: Data) => unseenIn(rows, setup.schema) },
    toJSON: { value: () => save(state) },
    [STATE]: { value: state },
  }) as Model;
}

/** Fails unless `model` came from this library. `name` is the argument's, for the message. */
export function stateOf(model: unknown, name = "model"): ModelState {
  const state = (model as { [STATE]?: ModelState } | null | undefined)?.[STATE];
  if (state) return state;
  throw invalid(name, "a model from kcca or loadModel", model);
}

export function modelToData(model: Model): ModelData {
  const { setup, seed, fitted, fingerprint } = stateOf(model);
  return { setup, seed, fitted, fingerprint };
}

/** A model's centroids as it was fitted. Anything else comes back as it is. */
export function modelAsCentroids(value: object): object {
  return STATE in value ? markedCenters(stateOf(value)).centroids : value;
}

/** The nearest clusters, unless these are the very rows of the fit, some of which a constraint may have moved. */
export function labelsOf(state: ModelState, data: Data): Int32Array {
  const [{ input, guard }, { prototypes, clusters, labels }] = [prepareFor(state, data), state.fitted];
  if (state.fingerprint !== undefined && state.fingerprint === fingerprintOf(input.values)) return labels;
  return guard.run((engine) => engine.predict(input, prototypes, prototypes.length / clusters.length));
}

function markedCenters({ setup, fitted }: ModelData): ReturnType<typeof decodeCenters> {
  const origin = { setup, centroids: fitted.centroids, prototypes: fitted.prototypes, codings: fitted.codings };
  const decoded = decodeCenters(setup, fitted.centroids);
  for (const list of [decoded.centroids, decoded.centers]) {
    for (const [cluster, centroid] of list.entries()) withMark(centroid, { origin, cluster });
  }
  return decoded;
}

/** By content, so that a model also knows the centroids of its saved copy. */
function isOwn(origin: Origin, { setup, fitted }: ModelData): boolean {
  const numbers = ({ prototypes, centroids }: Origin | Fitted): string => fingerprintOf([...prototypes, ...centroids]);
  return numbers(origin) === numbers(fitted) && layoutOf(origin.setup) === layoutOf(setup);
}

/** New rows, read and coded as the model's own were. */
export function prepareFor({ setup, functions, fitted }: ModelState, data: Data): Prepared {
  return prepareTable(readLike(data, setup, functions), setup, functions, fitted.codings);
}

/** The user's own parameter vector, under the names that its family gives. */
function named(parameters: Record<string, Parameter>, names: string[] | undefined): Record<string, Parameter> {
  const { values } = parameters;
  return names && Array.isArray(values) ? Object.fromEntries(names.map((name, at) => [name, values[at]])) : parameters;
}

function copy(parameters: Record<string, Parameter>): Record<string, Parameter> {
  return JSON.parse(JSON.stringify(parameters));
}
