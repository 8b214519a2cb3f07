// What a project of version 1 must hold for the page to show it.
import { COLUMN_TYPES, FAMILIES, SCALES } from "../study/types.js";
import { boolean, cell, listOf, number, oneOf, optional, record, type Shape, text, whole } from "./shape.js";

const MOST_IDENTITIES = 1000;
const role = oneOf(["fit", "describe", "ignore"]);

const settings = record({
  columns: listOf(
    record({
      name: text,
      role: optional(role),
      type: optional(oneOf(Object.keys(COLUMN_TYPES))),
      levels: optional(listOf(cell)),
      label: optional(text),
    }),
  ),
  filters: listOf(
    record({
      column: text,
      values: optional(listOf(cell)),
      min: optional(number),
      max: optional(number),
      contains: optional(text),
    }),
  ),
  weights: optional(text),
  k: optional(number),
  family: optional(oneOf(Object.keys(FAMILIES))),
  scale: optional(oneOf(Object.keys(SCALES))),
  seed: number,
});

const segment = record({
  name: text,
  share: number,
  stability: optional(number),
  recoveries: listOf(number),
  traits: listOf(record({ phrase: text, detail: text, effect: number, described: boolean })),
  rule: record({ conditions: listOf(record({})), text, precision: number, recall: number }),
});

const candidate = record({
  k: number,
  stability: number,
  shares: listOf(number),
  stabilitiesAcrossK: listOf(optional(number)),
  flows: listOf(listOf(number)),
});

/** The path of the first member that is missing or wrong, if any. `k` is that of the project's model. */
export function faultInProject(project: object, k: number): string | undefined {
  const { findings, table } = project as {
    findings?: { labels?: unknown[] };
    table?: { columns?: unknown[]; source?: { header?: unknown[] } };
  };
  const rows = findings?.labels?.length;
  const cells = listOf(cell, rows);
  const original: Shape = (value, path) => (value === "same" || value === "text" ? undefined : cells(value, path));
  return record({
    version: oneOf([1]),
    origin: record({ name: text, options: record({}), isFile: boolean }),
    identities: listOf(
      record({ number: whole(1, MOST_IDENTITIES), color: whole(0, MOST_IDENTITIES), name: optional(text) }),
      k,
    ),
    title: optional(text),
    view: record({
      projection: (value, path) =>
        (Array.isArray(value) ? listOf(text, 2) : oneOf(["pca", "discriminant"]))(value, path),
      overlay: oneOf(["ellipses", "hulls", "arrows", "none"]),
    }),
    findings: record({
      settings,
      suggestedK: number,
      summary: text,
      structure: optional(oneOf(["natural", "reproducible", "constructed"])),
      segments: listOf(segment, k),
      columns: listOf(record({ name: text, role, note: text, label: text })),
      candidates: listOf(candidate),
      remarks: listOf(text),
      labels: listOf(whole(-1, k - 1)),
      confidence: listOf(optional(number), rows),
    }),
    table: record({
      columns: listOf(record({ name: text, type: text, role: text, missing: number, distinct: number })),
      notes: listOf(record({ message: text })),
      source: record({ header: listOf(text) }),
      cells: listOf(cells, table?.columns?.length),
      original: listOf(original, table?.source?.header?.length),
    }),
  })(project, "");
}
