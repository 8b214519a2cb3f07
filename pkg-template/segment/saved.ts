// Reads the account in a saved model. Nothing in it is trusted.
import {
  boolean,
  type Check,
  finiteNumber,
  invalid,
  listOf,
  nonNegativeNumber,
  numberWhere,
  oneOf,
  text,
  wholeNumber,
} from "../check.js";
import { label } from "../data/options.js";
import type { ModelData } from "../model/fitted.js";
import { columnOf, record } from "../model/format.js";
import type { Account } from "./account.js";

const share = numberWhere("a number from 0 to 1", (value) => value >= 0 && value <= 1 + 1e-9);
/** JSON writes NaN as null. */
const shareIfKnown: Check<number> = (value, name) => (value === null ? Number.NaN : share(value, name));
const structure = oneOf(["natural", "reproducible", "constructed"]);

const trait = record(
  {
    column: text,
    statistic: oneOf(["median", "mean", "share"]),
    value: finiteNumber,
    overall: finiteNumber,
    effect: finiteNumber,
    described: boolean,
    phrase: text,
    detail: text,
  },
  { level: label, from: label, to: label },
);

const condition = record({ column: text }, { min: finiteNumber, max: finiteNumber, values: listOf(label) });

const segment = record({
  name: text,
  size: nonNegativeNumber,
  share,
  stability: shareIfKnown,
  recoveries: listOf(share),
  stabilityAcrossK: shareIfKnown,
  traits: listOf(trait),
  rule: record({ conditions: listOf(condition), precision: share, recall: share, text }),
});

const candidate = record({
  k: wholeNumber(1),
  score: share,
  stability: share,
  structure,
  shares: listOf(share),
  stabilities: listOf(share),
  stabilitiesAcrossK: listOf(share),
  flows: listOf(listOf(share)),
});

const column = columnOf({
  weight: nonNegativeNumber,
  role: oneOf(["fit", "describe", "ignore"]),
  note: text,
  label: text,
  transform: oneOf(["log", "none"]),
});

const account = record({
  columns: listOf(column),
  segments: listOf(segment),
  structure,
  summary: text,
  candidates: listOf(candidate),
});

export function readAccount(json: unknown, { setup, fitted }: ModelData): Account {
  const { segments, columns, ...rest } = account(json, "model.account");
  if (segments.length !== fitted.clusters.length)
    throw invalid("model.account.segments", "one for each cluster", segments);
  const agree = setup.schema.columns.every(({ name }, at) => columns[at]?.name === name && columns[at].role === "fit");
  if (!agree || new Set(columns.map(({ name }) => name)).size < columns.length) {
    throw invalid("model.account.columns", "the model's own columns, and then others", columns);
  }
  return { ...rest, columns, segments: segments.map((segment) => ({ ...segment, typicalRow: -1 })) };
}
