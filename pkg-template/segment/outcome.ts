// One candidate of a search, applied to all the rows.
import { toRows } from "../data/read.js";
import type { Segments } from "../engine/generated/bindings.js";
import { withEngine } from "../engine/instance.js";
import { prepareTable } from "../fit/input.js";
import { type ModelData, toModelData } from "../model/fitted.js";
import { type Account, accountOf } from "./account.js";
import type { Search } from "./search.js";
import { mixtureSetup, pick } from "./table.js";

/** A result as plain data. */
export interface Outcome {
  model: ModelData;
  account: Account;
  confidence: Float64Array;
}

export function outcomeOf(search: Search, at: number): Outcome {
  const { schema, codings, cells, seed, wanted } = search;
  const setup = mixtureSetup(schema, search.diagonal ? "diagonal" : "full");
  const prepared = prepareTable(pick(cells, [...codings.keys()]), setup, {}, codings);
  const input = { ...prepared.input, weights: cells.weights };
  const k = search.candidates[at].shares.length;
  const width = search.candidates[at].prototypes.length / k;
  const adopt = ({ prototypes }: Segments) =>
    withEngine((engine) => engine.adoptPrototypes(input, Float64Array.from(prototypes), width));

  let { candidates } = search;
  let fitted = adopt(candidates[at]);
  // The candidates are in order of size in a sample, which for two of nearly one size may not be their true order.
  const order = [...fitted.clusters.keys()].sort((a, b) => fitted.clusters[b].size - fitted.clusters[a].size);
  if (order.some((segment, place) => segment !== place)) {
    candidates = renumbered(candidates, at, order);
    fitted = adopt(candidates[at]);
  }
  if (k < wanted) {
    const message = `k is ${wanted}, but the rows differ enough for only ${k}.`;
    prepared.warnings.push({ code: "FEWER_CLUSTERS", message });
  }
  return {
    model: toModelData(prepared, fitted, seed),
    account: accountOf(fitted, search, candidates[at], candidates),
    confidence: withEngine((engine) => engine.confidence(input, fitted.prototypes, width)),
  };
}

function renumbered(candidates: readonly Segments[], at: number, order: readonly number[]): Segments[] {
  const moved = (values: number[]): number[] => {
    const rows = toRows(values, values.length / order.length);
    return order.flatMap((segment) => rows[segment] ?? []);
  };
  return candidates.map((candidate, index) => {
    const { shares, recoveries, cohesions, sources, prototypes } = candidate;
    if (index === at + 1) return { ...candidate, sources: toRows(sources, order.length).flatMap(moved) };
    if (index !== at) return candidate;
    const lists = Object.entries({ shares, recoveries, cohesions, sources, prototypes });
    return { ...candidate, ...Object.fromEntries(lists.map(([name, values]) => [name, moved(values)])) };
  });
}
