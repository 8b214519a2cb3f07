// The result that users hold: a model, with its account.
import { invalid, listOf, text } from "../check.js";
import type { Column } from "../data/types.js";
import { KCentroidsError } from "../errors.js";
import type { Functions } from "../family/resolve.js";
import { modelFromData, prepareFor, stateOf } from "../model/model.js";
import type { Outcome } from "./outcome.js";
import type { Segmentation, SegmentColumn } from "./types.js";

/** `another` gives the outcome for the candidate in a place, where the rows are still at hand. */
export function segmentationOf(
  outcome: Outcome,
  functions: Functions,
  another?: (at: number) => Outcome,
): Segmentation {
  const { model: data, account, confidence } = outcome;
  const described = account.columns.filter(({ role }) => role === "describe").map(asRead);
  const model = modelFromData({ ...data, setup: { ...data.setup, described }, account }, functions);
  const state = stateOf(model);

  const confidenceOf: Segmentation["confidenceOf"] = (rows) => {
    const [{ guard, input }, { prototypes }] = [prepareFor(state, rows), state.fitted];
    return guard.run((engine) => engine.confidence(input, prototypes, prototypes.length / model.k));
  };
  const withK: Segmentation["withK"] = (k) => {
    if (!another)
      throw new KCentroidsError(
        "INVALID_K",
        "Only a result of segment has the rows for another k. Call segment with that k.",
      );
    const tried = account.candidates.map((candidate) => candidate.k);
    if (tried.includes(k)) return segmentationOf(another(tried.indexOf(k)), functions, another);
    throw new KCentroidsError("INVALID_K", invalid("k", `one of the candidates, ${tried.join(", ")}`, k).message);
  };
  const withNames: Segmentation["withNames"] = (given) => {
    const names = listOf(text)(given, "names");
    if (names.length !== model.k) throw invalid("names", `one for each of the ${model.k} segments`, given);
    const segments = account.segments.map((segment, at) => ({ ...segment, name: names[at] }));
    return segmentationOf({ ...outcome, account: { ...account, segments } }, functions, another);
  };
  // A copy, so that changing a member changes nothing that is saved.
  Object.assign(model, copy(account), { confidence });
  const methods = { confidenceOf: { value: confidenceOf }, withK: { value: withK }, withNames: { value: withNames } };
  return Object.defineProperties(model, methods) as Segmentation;
}

function asRead({ role, note, label, transform, ...column }: SegmentColumn): Column {
  return { ...column, weight: 1 };
}

/** Unlike a trip through JSON it keeps NaN, and unlike `structuredClone` it stays in this realm. */
function copy<T>(value: T): T {
  if (Array.isArray(value)) return value.map(copy) as T;
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, copy(member)])) as T;
}
