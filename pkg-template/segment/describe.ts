import { checkOptions } from "../check.js";
import { checkWeights } from "../data/per-row.js";
import { readAs } from "../data/read.js";
import { invalidData, toSource } from "../data/source.js";
import type { Data } from "../data/types.js";
import { type Job, runWhole } from "../job.js";
import { labelsOf, modelToData, prepareFor, stateOf } from "../model/model.js";
import type { Model } from "../model/types.js";
import { accountOf } from "./account.js";
import { checkColumnOptions, describeChecks } from "./options.js";
import type { Outcome } from "./outcome.js";
import { labelOf, namesOf, readColumns } from "./read.js";
import { segmentationOf } from "./result.js";
import { type Cells, schemaOf, spellingsOf } from "./table.js";
import type { Segmentation, SegmentColumn, SegmentOptions } from "./types.js";
import { treated } from "./words/notes.js";

export type DescribeSegmentsOptions = Pick<SegmentOptions, "columns" | "describe" | "weights">;

/**
 * The account that `segment` gives, for the clusters of any model: names, traits, rules, typical rows and confidence.
 * `data` is the rows of its fit. Nothing is resampled, so stabilities are `NaN` and there are no `candidates`.
 *
 * @example describeSegments(kcca(rows, 4, { family: "gower" }), rows).segments[0].name
 */
export function describeSegments(model: Model, data: Data, options?: DescribeSegmentsOptions): Segmentation {
  return runWhole(describeSegmentsJob, [model, data, options]);
}

/** @internal It cannot be divided, but its part can cross from a worker. */
export const describeSegmentsJob: Job<Parameters<typeof describeSegments>, Omit<Outcome, "model">, Segmentation> = {
  size: () => 1,
  part: (args) => describe(...args),
  combine: ([model], [part]) => segmentationOf({ ...part, model: modelToData(model) }, stateOf(model).functions),
};

function describe(model: Model, data: Data, options?: DescribeSegmentsOptions): Omit<Outcome, "model"> {
  const [state, checked, source] = [stateOf(model), checkOptions(options, describeChecks), toSource(data)];
  const { fitted, setup } = state;
  const labels = labelsOf(state, data);
  if (labels.length !== fitted.labels.length || labels.some((label, row) => label !== fitted.labels[row])) {
    throw invalidData(
      "The data must be the rows that the model was fitted on, and the model must not be a loaded one.",
    );
  }
  const names = namesOf(source);
  const { given, described } = checkColumnOptions(checked, names);
  const own = setup.schema.columns.map((column, at): SegmentColumn => {
    const index = source.names?.indexOf(column.choice?.column ?? column.name) ?? column.index;
    const transform = fitted.codings[at]?.knee === undefined ? "none" : "log";
    const label = labelOf(data, column, given.get(index));
    return { ...column, index, label, transform, role: "fit", note: `Used by the family "${model.family}".` };
  });
  const rest = readColumns(data, source, given, described, (index) => own.every((column) => column.index !== index));
  const shown = rest.filter(({ column, role }) => described.has(column.index) && role !== "ignore");
  const unused = rest.filter((reading) => !shown.includes(reading));
  const columns = [
    ...own,
    ...shown.map((reading) => treated(reading)),
    ...unused.map((reading) =>
      treated({ ...reading, role: "ignore", note: "Left out, because the model does not use it." }),
    ),
  ];
  const read = [...setup.schema.columns, ...shown.map(({ column }) => column)];
  const { values, rows } = readAs(data, schemaOf(source, read));
  const weights = checked.weights === undefined ? undefined : checkWeights(checked.weights, rows);
  const cells: Cells = { values: Float64Array.from(values), rows, columns: read, weights };

  const account = accountOf(fitted, { cells, columns, spellings: spellingsOf(source, columns) });
  const { guard, input } = prepareFor(state, data);
  const confidence = guard.run((engine) =>
    engine.confidence(input, fitted.prototypes, fitted.prototypes.length / model.k),
  );
  return { account, confidence: confidence.map((value, row) => (labels[row] < 0 ? 0 : value)) };
}
