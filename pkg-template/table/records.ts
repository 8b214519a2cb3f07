// Turns the rows of a layout into named, typed records.
import { suggestion } from "../check.js";
import { describe, KCentroidsError } from "../errors.js";
import { convertColumn } from "./convert.js";
import { chooseDecimalMarks } from "./decimal.js";
import { type Grid, isBlank } from "./grid.js";
import { inferType } from "./infer.js";
import type { Layout } from "./layout.js";
import { counted, invalidTable, listed } from "./messages.js";
import { rowCount, type Tally, tallyColumn } from "./tally.js";
import type { Cell, ReadTableOptions, Table, TableColumn, TableNote, TableRow } from "./types.js";
import { MissingValues, tidy } from "./words.js";

/** Under this key, an array of records tells `kcca` the types that its values alone would hide. */
const DEFAULT_TYPES = Symbol.for("kcentroids.columns");

export function buildTable(grid: Grid, layout: Layout, options: ReadTableOptions, notes: TableNote[]): Table {
  const { body, used } = layout;
  const labelled = hasRowLabels(layout, options, notes);
  const indices = used.slice(labelled ? 1 : 0);
  if (indices.length === 0) throw invalidTable("The table has no columns with data.");
  const names = nameColumns(layout, indices, notes);
  const chosenTypes = checkChosenTypes(options, names);

  const missing = new MissingValues(options);
  const tallies = indices.map((index, at) => tallyColumn(names[at], body, index, missing));
  const types = tallies.map((tally, at) => {
    const chosen = chosenTypes.get(tally.name);
    return chosen ? { type: chosen } : inferType(tally, at === 0 && tallies.length > 1, missing);
  });
  const numeric = tallies.filter((_, at) => types[at].type === "numeric" || types[at].type === "mixed");
  const decimals = options.decimal ? undefined : chooseDecimalMarks(numeric, grid, notes);

  const columns = tallies.map((tally, at) => {
    const note = (code: string, option: TableNote["option"], text: string): void => {
      notes.push({ code, option, column: tally.name, message: `Column ${describe(tally.name)} ${text}.` });
    };
    const { type, reason } = types[at];
    if (reason) note("COLUMN_TYPE", "columns", reason);
    const decimal = options.decimal ?? decimals?.marks.get(tally) ?? ".";
    const chosen = chosenTypes.has(tally.name);
    return convertColumn({ tally, type, chosen, decimal, options, missing, lineName: grid.lineName, note });
  });
  noteMissingSpellings(tallies, missing, notes);

  const rows = toRecords(names, body.length, (row, at) => tallies[at].byRow[row].value);
  Object.defineProperty(rows, DEFAULT_TYPES, { value: hiddenTypes(columns, tallies) });
  const labelName = tidy(String(layout.header?.[used[0]] ?? ""));
  const header = labelled ? [names.includes(labelName) ? "" : labelName, ...names] : names;
  const original = toRecords(header, body.length, (row, at) => body[row].cells[used[at]] ?? null);
  const decimal = options.decimal ?? decimals?.overall ?? ".";
  return { rows, columns, notes, original, source: { ...grid.source, decimal, header } };
}

function hasRowLabels({ header, used }: Layout, options: ReadTableOptions, notes: TableNote[]): boolean {
  if (options.rowLabels !== undefined) return options.rowLabels;
  if (!header || used.length < 2) return false;
  // pandas and readr give these names to an unnamed column, which then come back in the next export.
  const name = header[used[0]];
  if (!isBlank(name) && !/^(Unnamed: 0|\.\.\.1)$/.test(String(name))) return false;
  const message = "The first column has no name, so it labels the rows and is no variable.";
  notes.push({ code: "ROW_LABELS", option: "rowLabels", message });
  return true;
}

/** Unnamed columns are numbered from 1, and a repeated name gets a count. */
function nameColumns({ header }: Layout, indices: number[], notes: TableNote[]): string[] {
  const given = indices.map((index) => tidy(String(header?.[index] ?? "")).replace(/\s+/g, " "));
  const taken = new Set(given);
  const uses = new Map<string, number>();
  const invented: string[] = [];
  const names = given.map((name, at) => {
    let count = (uses.get(name) ?? 0) + 1;
    let unique = name;
    if (name === "" || count > 1) {
      const base = name || `column${at + 1}`;
      if (name === "") count = 1;
      for (unique = base; taken.has(unique); count++) unique = `${base}_${Math.max(2, count)}`;
      taken.add(unique);
      invented.push(unique);
    }
    uses.set(name, Math.max(1, count - 1));
    return unique;
  });
  if (header && invented.length > 0) {
    notes.push({ code: "COLUMN_NAMES", message: `Columns with no name, or a repeated one, are ${listed(invented)}.` });
  }
  return names;
}

function checkChosenTypes({ columns = {} }: ReadTableOptions, names: string[]): Map<string, TableColumn["type"]> {
  const known = new Set(names);
  const unknown = Object.keys(columns).find((name) => !known.has(name));
  if (unknown === undefined) return new Map(Object.entries(columns));
  throw new KCentroidsError(
    "INVALID_OPTION",
    `columns names ${describe(unknown)}, but the table has ${listed(names)}.${suggestion(unknown, names)}`,
  );
}

function noteMissingSpellings(tallies: Tally[], missing: MissingValues, notes: TableNote[]): void {
  const guessed = tallies.flatMap(({ absent }) =>
    absent.filter(({ cell, numeral }) => !numeral && !missing.isDeclared(cell)),
  );
  if (guessed.length === 0) return;
  const spellings = listed(new Set(guessed.map(({ cell }) => cell)));
  const message = `Read ${spellings} as missing, in ${counted(rowCount(guessed), "cell")}.`;
  notes.push({ code: "MISSING_VALUES", option: "notMissing", message });
}

/** `kcca` would take identifiers, dates and categories such as "01" for variables or numbers. */
function hiddenTypes(columns: TableColumn[], tallies: Tally[]): Map<string, TableColumn["role"]> {
  const isHidden = ({ role }: TableColumn, at: number): boolean =>
    role === "ignore" || (role === "nominal" && tallies[at].present.some(({ numeral }) => numeral));
  return new Map(columns.filter(isHidden).map(({ name, role }) => [name, role]));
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
