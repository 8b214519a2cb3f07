// A saved project, which docs/page.md describes. It holds the table as it was read and the results as they were found,
// so that it opens the same whatever a later release would make of the file.
import { loadModel, type SavedModel } from "kcentroids";
import { type Cell, type Table, type TableRow, withColumns } from "kcentroids/table";
import { refusal } from "../study/refusal.js";
import { selectRows } from "../study/select.js";
import type { Findings, Origin, Presentation, Sheet, Solution } from "../study/types.js";
import { faultInProject } from "./project-shape.js";

export const PROJECT_FORMAT = "kcentroids-project";
const VERSION = 1;

interface SavedProject extends Presentation {
  format: typeof PROJECT_FORMAT;
  version: number;
  origin: Origin;
  table: Pick<Table, "columns" | "notes" | "source"> & {
    /** For each of `columns`, its cells as they were read. */
    cells: Cell[][];
    /** For each of `source.header`, its cells as they came; `"same"` or `"text"` if those of `cells` give them. */
    original: (Cell[] | "same" | "text")[];
  };
  findings: Omit<Findings, "labels"> & { labels: number[]; confidence: number[] };
  model: SavedModel;
}

export interface Project {
  sheet: Sheet;
  solution: Solution;
  presentation: Presentation;
}

function asText(cell: Cell): string {
  return String(cell ?? "");
}

export function writeProject({ sheet: { origin, table }, solution, presentation }: Project): string {
  const { rows, columns, notes, source } = table;
  const names = new Set(columns.map(({ name }) => name));
  const original = source.header.map((name) => {
    const cells = table.original.map((row) => row[name]);
    if (!names.has(name)) return cells;
    if (cells.every((cell, row) => cell === rows[row][name])) return "same";
    return cells.every((cell, row) => cell === asText(rows[row][name])) ? "text" : cells;
  });
  const saved: SavedProject = {
    format: PROJECT_FORMAT,
    version: VERSION,
    origin,
    ...presentation,
    findings: { ...solution.findings, labels: [...solution.labels], confidence: [...(solution.confidence ?? [])] },
    model: solution.model.toJSON(),
    table: { columns, notes, source, cells: columns.map(({ name }) => rows.map((row) => row[name])), original },
  };
  return JSON.stringify(saved);
}

export function readProject(value: object): Project {
  const { version } = value as { version?: unknown };
  if (typeof version === "number" && version > VERSION) {
    throw refusal(
      `It is a project of version ${version}, and this page opens those up to ${VERSION}. Use a newer page.`,
    );
  }
  const model = loadModel((value as SavedProject).model ?? "");
  const fault = faultInProject(value, model.k);
  if (fault !== undefined) throw refusal(`The saved project is damaged, at ${fault}.`);

  const { origin, identities, view, title, ...saved } = value as SavedProject;
  const table = restoreTable(saved.table, saved.findings.labels.length);
  const { confidence, ...rest } = saved.findings;
  const findings = { ...rest, labels: new Int32Array(rest.labels) };
  const { rows, places, weights } = selectRows(table, findings.settings);
  const assigned = { labels: findings.labels, confidence: new Float64Array(confidence) };
  return {
    sheet: { origin, table },
    solution: { model, findings, rows, places, weights, ...assigned },
    presentation: { identities, view, title },
  };
}

function restoreTable({ columns, notes, source, cells, original }: SavedProject["table"], length: number): Table {
  const names = columns.map(({ name }) => name);
  const asTheyCame = source.header.map((name, at) => {
    const [kept, read] = [original[at], cells[names.indexOf(name)] ?? []];
    if (typeof kept !== "string") return kept;
    return kept === "text" ? read.map(asText) : read;
  });
  const rows = withColumns(toRecords(names, cells, length), columns);
  return { rows, columns, notes, source, original: toRecords(source.header, asTheyCame, length) };
}

function toRecords(names: string[], cells: Cell[][], length: number): TableRow[] {
  // A copy of a template has every name as its own member, so that assigning to `__proto__` is ordinary.
  const template: TableRow = Object.fromEntries(names.map((name) => [name, null]));
  return Array.from({ length }, (_, row) => {
    const record = { ...template };
    for (const [column, name] of names.entries()) record[name] = cells[column][row] ?? null;
    return record;
  });
}
