// Turns the rows of a layout into named, typed records.
import { suggestion } from "../check.js";
import { describe, KCentroidsError } from "../errors.js";
import { type Conversion, convertColumn } from "./convert.js";
import { DecimalMarks } from "./decimal.js";
import type { Grid } from "./grid.js";
import { inferType } from "./infer.js";
import type { Layout } from "./layout.js";
import { counted, invalidTable, listed } from "./messages.js";
import { givenName, hasRowLabels, nameColumns } from "./names.js";
import { tallyColumn } from "./tally.js";
import type {
  Cell,
  ChosenColumnType,
  DecimalMark,
  ReadTableOptions,
  Table,
  TableColumn,
  TableNote,
  TableRow,
} from "./types.js";
import { MissingValues } from "./words.js";

/** Under this key, an array of records tells `kcca` the types that its values alone would hide. */
const DEFAULT_TYPES = Symbol.for("kcentroids.columns");

interface ReadColumn {
  column: TableColumn;
  values: Cell[];
  /** The spellings that were guessed to be missing values, with how often each came. */
  absent: { cell: Cell; count: number }[];
  /** Whether `kcca` would take the column for a variable, or its categories for numbers, when they are not. */
  isDeceptive: boolean;
}

export function buildTable(grid: Grid, layout: Layout, options: ReadTableOptions, notes: TableNote[]): Table {
  const { body, used } = layout;
  const labelled = hasRowLabels(layout, options, notes);
  const indices = used.slice(labelled ? 1 : 0);
  if (indices.length === 0) throw invalidTable("The table has no columns with data.");
  const names = nameColumns(layout, indices, notes);
  const { read, decimal } = readColumns(grid, { ...layout, used: indices }, names, options, notes);
  noteMissingSpellings(read, notes);

  const rows = toRecords(names, body.length, (row, at) => read[at].values[row]);
  const deceptive = read.filter(({ isDeceptive }) => isDeceptive).map(({ column }) => column);
  Object.defineProperty(rows, DEFAULT_TYPES, { value: new Map(deceptive.map(({ name, role }) => [name, role])) });

  const header = labelled ? [givenName(layout, used[0]), ...names] : names;
  if (labelled && names.includes(header[0])) header[0] = "";
  const original = toRecords(header, body.length, (row, at) => body[row].cells[used[at]] ?? null);
  const columns = read.map(({ column }) => column);
  return { rows, columns, notes, original, source: { ...grid.source, decimal, header } };
}

/** Finishes one column before the next where it can, as a tally takes many times the memory of its values. */
function readColumns(
  grid: Grid,
  { body, used }: Layout,
  names: string[],
  options: ReadTableOptions,
  notes: TableNote[],
): { read: ReadColumn[]; decimal: DecimalMark } {
  const chosenTypes = checkChosenTypes(options, names);
  const missing = new MissingValues(options);
  const decimals = new DecimalMarks(grid);
  const read: ReadColumn[] = [];
  const waiting: number[] = [];
  const tallyAt = (at: number): Conversion["tally"] =>
    tallyColumn(names[at], body, used[at], missing, grid.percentages);

  const readAt = (at: number, isLastCall: boolean): void => {
    const tally = tallyAt(at);
    const chosen = chosenTypes.get(tally.name);
    const { type, reason } = chosen
      ? { type: chosen, reason: "" }
      : inferType(tally, at === 0 && names.length > 2, missing);
    let decimal = type === "numeric" || type === "mixed" ? options.decimal : ".";
    decimal ??= isLastCall ? decimals.borrow(tally) : decimals.observe(tally);
    if (decimal === undefined) return void waiting.push(at);

    const note: Conversion["note"] = (code, option, text) => {
      notes.push({ code, option, column: tally.name, message: `Column ${describe(tally.name)} ${text}.` });
    };
    if (reason) note("COLUMN_TYPE", "columns", reason);
    const { lineName } = grid;
    const column = convertColumn({ tally, type, chosen: Boolean(chosen), decimal, options, missing, lineName, note });
    read[at] = {
      column,
      values: tally.byRow.map(({ value }) => value),
      absent: tally.absent.filter(({ cell, numeral }) => !numeral && !missing.isDeclared(cell)),
      isDeceptive: column.role === "ignore" || (column.role === "nominal" && tally.present.some((e) => e.numeral)),
    };
  };
  for (const at of names.keys()) readAt(at, false);
  for (const at of waiting) readAt(at, true);
  notes.push(...decimals.notes());
  return { read, decimal: options.decimal ?? decimals.overall };
}

function checkChosenTypes({ columns = {} }: ReadTableOptions, names: string[]): Map<string, ChosenColumnType> {
  const known = new Set(names);
  const unknown = Object.keys(columns).find((name) => !known.has(name));
  if (unknown === undefined) return new Map(Object.entries(columns));
  throw new KCentroidsError(
    "INVALID_OPTION",
    `columns names ${describe(unknown)}, but the table has ${listed(names)}.${suggestion(unknown, names)}`,
  );
}

function noteMissingSpellings(read: ReadColumn[], notes: TableNote[]): void {
  const guessed = read.flatMap(({ absent }) => absent);
  if (guessed.length === 0) return;
  const cells = guessed.reduce((sum, { count }) => sum + count, 0);
  const message = `Read ${listed(new Set(guessed.map(({ cell }) => cell)))} as missing, in ${counted(cells, "cell")}.`;
  notes.push({ code: "MISSING_VALUES", option: "notMissing", message });
}

function toRecords(names: string[], length: number, cellAt: (row: number, column: number) => Cell): TableRow[] {
  // A copy of a template has every name as its own member, so that assigning to `__proto__` is ordinary.
  const template: TableRow = Object.fromEntries(names.map((name) => [name, null]));
  return Array.from({ length }, (_, row) => {
    const record = { ...template };
    for (let column = 0; column < names.length; column++) record[names[column]] = cellAt(row, column);
    return record;
  });
}
