// A model as plain data, which can cross to and from a worker.
import { decoderFor } from "../data/code.js";
import { toRows } from "../data/read.js";
import type { Category } from "../data/types.js";
import type { Fitted } from "../engine/generated/bindings.js";
import type { Prepared, Setup } from "../fit/input.js";
import { fingerprintOf } from "./fingerprint.js";

export type { Fitted };

export interface ModelData {
  setup: Setup;
  seed: number;
  fitted: Fitted;
  /** That of the rows of the fit, if some of them may not be at their nearest centroid. */
  fingerprint?: string;
  /** What `segment` says of the model, which is saved with it. */
  account?: { segments: readonly object[] };
}

export function toModelData(prepared: Prepared, fitted: Fitted, seed: number, isConstrained = false): ModelData {
  const { setup, warnings, input } = prepared;
  const fingerprint = isConstrained ? fingerprintOf(input.values) : undefined;
  return { setup, seed, fingerprint, fitted: { ...fitted, warnings: [...warnings, ...fitted.warnings] } };
}

/** The members of a model that keeps nothing for each row. */
export function noRows(): Pick<Fitted, "labels" | "secondLabels" | "distances" | "secondDistances"> {
  return {
    labels: new Int32Array(),
    secondLabels: new Int32Array(),
    distances: new Float64Array(),
    secondDistances: new Float64Array(),
  };
}

/** The engine's centres as `model.centroids` and as each cluster's `center`. */
export function decodeCenters(
  { columns, traits }: Setup,
  values: Float64Array,
): { centroids: number[][]; centers: Record<string, Category>[] } {
  const centroids = toRows(values, columns.length);
  // A share of yes answers stays a number even where it happens to be 0 or 1.
  const isCorner = (at: number): boolean =>
    !traits.averages && centroids.every((row) => row[at] === 0 || row[at] === 1);
  const decoders = columns.map((column, at) => decoderFor(column, column.type === "binary" && isCorner(at)));
  // Copying one record is far quicker than building each. It makes even `__proto__` an own member.
  const blank: Record<string, Category> = Object.fromEntries(columns.map(({ name }) => [name, 0]));
  const centers = centroids.map((centroid) => {
    const center = { ...blank };
    for (let at = 0; at < columns.length; at++) {
      const decoded = decoders[at](centroid[at]);
      centroid[at] = decoded[0];
      center[columns[at].name] = decoded[1];
    }
    return center;
  });
  return { centroids, centers };
}
