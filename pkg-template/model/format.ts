// Reads the saved format. Nothing in it is trusted.
import {
  boolean,
  type Check,
  type Checked,
  checkOptions,
  finiteNumber,
  invalid,
  isRecord,
  listOf,
  nonNegativeNumber,
  numberWhere,
  oneOf,
  positiveNumber,
  text,
  wholeNumber,
} from "../check.js";
import { levels, period } from "../data/options.js";
import type { Column } from "../data/types.js";
import { withEngine } from "../engine/instance.js";
import type { FamilySpec } from "../family/resolve.js";
import type { Coding, Setup } from "../fit/input.js";
import { LIMITS } from "../limits.js";
import { type ModelData, noRows } from "./fitted.js";
import type { Parameter } from "./types.js";

type Checks = Record<string, Check<unknown>>;

/** An object with all of the `required` members, any of the `optional` ones, and no others. */
export function record<R extends Checks, O extends Checks = Record<never, never>>(
  required: R,
  optional?: O,
): Check<Required<Checked<R>> & Checked<O>> {
  return (value, name) => {
    const checked: Record<string, unknown> = checkOptions(value ?? null, { ...required, ...optional }, name);
    const absent = Object.keys(required).find((member) => checked[member] === undefined);
    if (absent) throw invalid(`${name}.${absent}`, "present", undefined);
    return checked as Required<Checked<R>> & Checked<O>;
  };
}

function where<T>(check: Check<T>, allowed: string, holds: (value: T) => unknown): Check<T> {
  return (value, name) => {
    const checked = check(value, name);
    if (holds(checked)) return checked;
    throw invalid(name, allowed, value);
  };
}

const coded = numberWhere("a number of at most 1e250 in size", (value) => Math.abs(value) <= 1e250);
const rising = where(listOf(coded), "rising", (values) =>
  values.every((value, at) => at === 0 || value >= values[at - 1]),
);

const described: Check<Pick<Setup, "family" | "traits">> = (value, name) => {
  const traits = withEngine((engine) => engine.checkSavedFamily(value, name));
  return { family: JSON.parse(JSON.stringify(value)) as FamilySpec, traits };
};

/** A column, with these members besides or instead of its usual ones. */
export function columnOf<More extends Checks>(more: More): Check<Column & Required<Checked<More>>> {
  const members = record(
    {
      name: text,
      index: wholeNumber(0, LIMITS.columns),
      type: oneOf(["numeric", "ordinal", "nominal", "binary", "cyclic"]),
      weight: period,
      ...more,
    },
    {
      levels,
      period,
      optional: boolean,
      lenient: boolean,
      choice: record({ column: text, value: text, separator: text }),
    },
  ) as Check<Column & Required<Checked<More>>>;
  return where(members, "complete for its type", ({ type, levels, period, choice, weight }) => {
    const hasRightLevels = levels
      ? type !== "numeric" && (type !== "binary" || levels.length === 2)
      : type !== "nominal" || weight === 0;
    return (
      (type === "cyclic") === (period !== undefined) &&
      hasRightLevels &&
      (!choice || (type === "binary" && choice.separator))
    );
  });
}

const columns = where(
  listOf(columnOf({})),
  "a list of columns with different names",
  (list) => list.length > 0 && new Set(list.map(({ name }) => name)).size === list.length,
);

const limits = where(rising, "the least and the greatest", ({ length }) => length === 2) as Check<[number, number]>;

const coding: Check<Coding> = where(
  record({ offset: coded, scale: positiveNumber }, { values: rising, quantiles: rising, knee: positiveNumber, limits }),
  "a coding with a quantile for each value",
  ({ values, quantiles }) => values?.length === quantiles?.length,
);

function parameter(depth: number): Check<Parameter> {
  return (value, name) => {
    if (depth > 0 && Array.isArray(value)) return listOf(parameter(depth - 1))(value, name);
    if (depth === 0 || !isRecord(value)) return finiteNumber(value, name);
    return Object.fromEntries(
      Object.entries(value).map(([key, member]) => [key, parameter(depth - 1)(member, `${name}.${key}`)]),
    );
  };
}

const cluster = record({
  size: nonNegativeNumber,
  meanDistance: nonNegativeNumber,
  maxDistance: nonNegativeNumber,
  separation: (value, name) => (value === null ? Number.POSITIVE_INFINITY : nonNegativeNumber(value, name)),
  parameters: where(parameter(4), "an object", isRecord) as Check<Record<string, Parameter>>,
});

const version1 = record(
  {
    format: text,
    version: finiteNumber,
    family: described,
    input: where(
      record({
        named: boolean,
        width: wholeNumber(1, LIMITS.columns),
        missing: oneOf(["available", "error"]),
        columns,
      }),
      "as wide as its columns",
      ({ width, columns }) => columns.every(({ index }) => index < width),
    ),
    codings: listOf(coding),
    centroids: listOf(listOf(finiteNumber)),
    prototypes: listOf(listOf(coded)),
    clusters: listOf(cluster),
    graph: listOf(listOf(nonNegativeNumber)),
    objective: finiteNumber,
    seed: numberWhere("a whole number", Number.isSafeInteger),
    iterations: wholeNumber(0),
    converged: boolean,
    warnings: listOf(record({ code: text, message: text })),
  },
  { preprocessedColumns: columns },
);

export function readVersion1(json: unknown): ModelData {
  const { input, preprocessedColumns, codings, centroids, prototypes, clusters, graph, seed, ...outcome } = version1(
    json,
    "model",
  );
  const { family, traits } = outcome.family;
  const [k, columns] = [clusters.length, preprocessedColumns ?? input.columns];
  const demand = (holds: boolean, member: string, allowed: string): void => {
    if (!holds) throw invalid(`model.${member}`, allowed, (json as Record<string, unknown>)[member]);
  };
  const isMatrix = (rows: number[][], width: number): boolean =>
    rows.length === k && rows.every((row) => row.length === width);
  const isCluster = (index: number): boolean => Number.isInteger(index) && index < k;
  demand(k > 0 && k <= LIMITS.clusters, "clusters", `a list of 1 to ${LIMITS.clusters} clusters`);
  demand(
    Boolean(preprocessedColumns) === Boolean(family.needs?.includes("preprocess")),
    "preprocessedColumns",
    "present just when the family preprocesses",
  );
  demand(codings.length === columns.length, "codings", "one for each column");
  demand(isMatrix(centroids, columns.length), "centroids", `${k} rows of ${columns.length} numbers`);
  demand(
    isMatrix(prototypes, Math.max(prototypes[0]?.length ?? 0, columns.length)),
    "prototypes",
    `${k} rows of equal length`,
  );
  demand(k * prototypes[0].length <= LIMITS.parameters, "prototypes", `at most ${LIMITS.parameters} numbers`);
  demand(
    graph.every((link) => link.length === 3 && isCluster(link[0]) && isCluster(link[1])),
    "graph",
    "a list of [cluster, cluster, weight]",
  );
  return {
    setup: { schema: input, columns, family, traits },
    seed,
    fitted: {
      codings,
      prototypes: new Float64Array(prototypes.flat()),
      centroids: new Float64Array(centroids.flat()),
      parameters: clusters.map(({ parameters }) => parameters),
      clusters: clusters.map(({ size, meanDistance, maxDistance, separation }) => ({
        size,
        meanDistance,
        maxDistance,
        separation,
      })),
      links: new Float64Array(graph.flat()),
      ...noRows(),
      objective: outcome.objective,
      iterations: outcome.iterations,
      converged: outcome.converged,
      warnings: outcome.warnings,
      rank: [outcome.objective, 0],
    },
  };
}
