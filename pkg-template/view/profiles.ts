import { checkOptions, deferred } from "../check.js";
import { checkWeights } from "../data/per-row.js";
import { readAs, toRows } from "../data/read.js";
import type { Category, Column, Data } from "../data/types.js";
import type { Profiled } from "../engine/generated/bindings.js";
import { withEngine } from "../engine/instance.js";
import { prepareTable } from "../fit/input.js";
import { checkLimit, LIMITS } from "../limits.js";
import { labelsOf, stateOf } from "../model/model.js";
import type { Model } from "../model/types.js";
import type { ColumnProfile, NumberSummary, Profiles } from "./types.js";

export interface ProfileOptions {
  /** One for each row of `data`. A model does not keep those of its fit. @default 1 */
  weights?: ArrayLike<number>;
}

/**
 * What sets each cluster apart: its means or shares beside those of the whole sample, for each column, in the data's
 * own units and labels. `data` may be the rows of the fit, or others, which are then given their nearest clusters.
 *
 * @example profiles(model, rows).columns.sort((a, b) => b.importance - a.importance)
 */
export function profiles(model: Model, data: Data, options?: ProfileOptions): Profiles {
  const state = stateOf(model);
  const checked = checkOptions(options, { weights: deferred });
  // New rows need not have the columns that only describe.
  const described = state.setup.described?.map((column) => ({ ...column, optional: true })) ?? [];
  const schema = { ...state.setup.schema, columns: [...state.setup.schema.columns, ...described] };
  const table = readAs(data, schema);
  const weights = checked.weights === undefined ? undefined : checkWeights(checked.weights, table.rows);
  const [labels, k] = [labelsOf(state, data), state.fitted.clusters.length];

  // Whatever has levels is counted by level, and a preprocessed fit has no coding for the columns as they came.
  const columns = schema.columns.map((column): Column => (column.levels ? { ...column, type: "nominal" } : column));
  const codings = state.functions.preprocess ? undefined : state.fitted.codings;
  const { input } = prepareTable(table, { ...state.setup, columns }, {}, codings);
  checkLimit(
    k * columns.reduce((cells, { levels }) => cells + (levels?.length ?? 1), 0),
    LIMITS.resultCells,
    "numbers in profiles",
  );
  const profiled = withEngine((engine) =>
    engine.profiles(table.values as Float64Array, input.columns, weights, labels, k),
  );

  const sizes = state.fitted.clusters.map(() => 0);
  labels.forEach((label, row) => {
    if (label >= 0) sizes[label] += weights?.[row] ?? 1;
  });
  return {
    sizes,
    columns: schema.columns
      .map((column, at) => toProfile(column, table.unseen[at] ?? [], profiled[at]))
      .filter(({ overall }, at) => overall.count > 0 || at < schema.columns.length - described.length),
  };
}

function toProfile({ name, type, levels }: Column, unseen: Category[], profiled: Profiled): ColumnProfile {
  const { importance, summaries } = profiled;
  if (profiled.levels.length === 0) {
    const [overall, ...clusters] = toRows(summaries, 6).map(toNumberSummary);
    return { name, type: type === "cyclic" ? type : "numeric", overall, clusters, importance };
  }
  const [overall, ...clusters] = toRows(summaries, 1 + profiled.levels.length).map(([count, ...shares]) => ({
    count,
    shares,
  }));
  return {
    name,
    type: ({ numeric: "binary", binary: "binary", nominal: "nominal", ordinal: "ordinal", cyclic: "ordinal" } as const)[
      type
    ],
    levels: levels ? [...levels, ...unseen] : [...profiled.levels],
    overall,
    clusters,
    importance,
  };
}

function toNumberSummary([count, ...statistics]: number[]): NumberSummary {
  const [mean, standardDeviation, median, min, max] = statistics.map((value) => (count > 0 ? value : null));
  return { count, mean, standardDeviation, median, min, max };
}
