// Labels of any type, as the cluster numbers that the engine takes.
import { isList } from "../check.js";
import { isDate, isMissing } from "../data/cell.js";
import { describe, KCentroidsError } from "../errors.js";

export interface CodedLabels<Label> {
  /** An index into `clusters` for each row, or -1. */
  codes: Int32Array;
  /** Rising if they are all numbers, else as first met. */
  clusters: Label[];
}

/** A model gives -1 to a row that it leaves out. */
function isUnassigned(label: unknown): boolean {
  return label === -1 || label === -1n || isMissing(label);
}

export function checkLabels(labels: unknown, name: string, rowCount?: number): ArrayLike<unknown> {
  if (!isList(labels)) {
    const message = `${name} must be an array with a label for each row, such as model.labels, but is ${describe(labels)}.`;
    throw new KCentroidsError("INVALID_DATA", message);
  }
  if (rowCount !== undefined && labels.length !== rowCount) {
    const message = `${name} must have a label for each of the ${rowCount} rows, but has ${labels.length}.`;
    throw new KCentroidsError("INVALID_DATA", message);
  }
  return labels;
}

export function codeLabels<Label>(
  labels: ArrayLike<Label>,
  isLeftOut: (label: unknown) => boolean = isUnassigned,
): CodedLabels<Label> {
  const clusterOf = new Map<unknown, Label>();
  for (let row = 0; row < labels.length; row++) {
    if (!clusterOf.has(keyOf(labels[row]))) clusterOf.set(keyOf(labels[row]), labels[row]);
  }
  const clusters = [...clusterOf.values()].filter((label) => !isLeftOut(label));
  if (clusters.every((label) => typeof label === "number")) clusters.sort((a, b) => Number(a) - Number(b));
  const codeOf = new Map(clusters.map((label, code) => [keyOf(label), code]));
  return { codes: new Int32Array(labels.length).map((_, row) => codeOf.get(keyOf(labels[row])) ?? -1), clusters };
}

/** Two dates of the same moment are one label, though they are two objects. */
export function keyOf(label: unknown): unknown {
  return isDate(label) ? label.toJSON() : label;
}
