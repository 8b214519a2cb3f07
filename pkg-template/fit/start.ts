// A start that the caller gives: labels, points, or the centroids of a model.
import { checkOptions, deferred, invalid, isRecord, wholeNumber } from "../check.js";
import { perRow } from "../data/per-row.js";
import { toRows } from "../data/read.js";
import type { FitRequest } from "../engine/generated/bindings.js";
import { KCentroidsError } from "../errors.js";
import { commonOrigin, layoutOf, type Origin } from "./centroids.js";
import { type Prepared, prepareTable, readLike, type Setup } from "./input.js";

/** The engine takes the first that it can: `prototypes` if the data has their `codings`, `labels`, or `points`. */
type Start = Pick<FitRequest, "prototypes" | "codings" | "labels" | "points">;

/** `isFinal` says that no iteration will follow. */
export function toStart(init: object, k: number, prepared: Prepared, isFinal: boolean): Start {
  if (isRecord(init) && !("shape" in init)) return { labels: checkLabels(init, k, prepared.rows) };
  try {
    const { values, rows } = readLike(init, prepared.setup, prepared.functions, "centroids");
    const known = rows === k ? commonOrigin(init) : undefined;
    return { points: values, ...(known && beyondCentres(known.origin, known.clusters, prepared, isFinal)) };
  } catch (error) {
    if (!(error instanceof KCentroidsError) || error.code === "INVALID_CALLBACK") throw error;
    throw new KCentroidsError("INVALID_OPTION", `In init: ${error.message}`);
  }
}

function checkLabels(init: Record<string, unknown>, k: number, rows: number): Uint32Array {
  if ("centroids" in init) throw invalid("A model in init", "one from a fit or from loadModel, not a copy", init);
  const { labels } = checkOptions(init, { labels: deferred }, "init");
  const cluster = wholeNumber(-1, k - 1);
  const checked = perRow(labels, "init.labels", rows, (label, name) =>
    cluster(typeof label === "bigint" ? Number(label) : label, name),
  );
  if (checked.some((label) => label >= 0)) return new Uint32Array(checked);
  throw new KCentroidsError("INVALID_OPTION", "init.labels must not all be -1.");
}

/**
 * What a model's prototypes hold besides their centres, such as a covariance, is in the engine's units. Where the new
 * data is coded otherwise, it is fitted anew to the rows that the model gives each cluster.
 */
function beyondCentres(origin: Origin, clusters: number[], prepared: Prepared, isFinal: boolean): Start {
  const { setup, codings, centroids } = origin;
  const { columns, traits } = setup;
  if (!isSameFamily(setup, prepared.setup) || traits.picksOneRow) return {};
  const width = origin.prototypes.length / (centroids.length / columns.length);
  const all = toRows(origin.prototypes, width);
  const prototypes = Float64Array.from(clusters.flatMap((cluster) => all[cluster]));
  const areUsable = layoutOf(setup) === layoutOf(prepared.setup) && !traits.listsRows;
  const shares = columns.reduce((sum, { type, levels }) => sum + (type === "nominal" ? (levels?.length ?? 0) : 0), 0);
  // Refitting moves the centres, which is too high a price for the shares of categories if they are to stay as given.
  const needsRefit = width > columns.length + (isFinal ? shares : 0);
  return {
    ...(areUsable && { prototypes, codings }),
    ...(needsRefit && { labels: labelsBy(origin, prototypes, width, prepared) }),
  };
}

/** `undefined` if the model cannot read the new rows. */
function labelsBy(origin: Origin, prototypes: Float64Array, width: number, prepared: Prepared): Start["labels"] {
  const { data, functions } = prepared;
  try {
    const { input, guard } = prepareTable(
      readLike(data, origin.setup, functions),
      origin.setup,
      functions,
      origin.codings,
    );
    return new Uint32Array(guard.run((engine) => engine.predict(input, prototypes, width)));
  } catch (error) {
    if (error instanceof KCentroidsError && /^(INVALID_DATA|OUT_OF_DOMAIN)$/.test(error.code)) return undefined;
    throw error;
  }
}

function isSameFamily(a: Setup, b: Setup): boolean {
  const [first, second] = [a, b].map(({ family: { name, fuzziness, ...members }, columns }) => {
    // The place of a regression's response changes with the order of the columns.
    const response = "response" in members ? columns[Number(members.response)]?.name : undefined;
    return JSON.stringify(Object.entries({ ...members, response }).sort());
  });
  return first === second;
}
