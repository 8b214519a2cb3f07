// Gives each column its type and its values.
import { suggestion } from "../check.js";
import { describe, KCentroidsError } from "../errors.js";
import { type Conversion, convertColumn } from "./convert.js";
import { DecimalMarks } from "./decimal.js";
import type { ColumnHint, Grid, GridRow, Place } from "./grid.js";
import { type Inference, inferType, isNamedLikeDate } from "./infer.js";
import { readMeasurements } from "./measurements.js";
import { counted, listed } from "./messages.js";
import { findTickBoxes } from "./survey/ticks.js";
import { type Entry, rowCount, tallyColumn } from "./tally.js";
import type { Cell, ChosenColumnType, DecimalMark, ReadTableOptions, TableColumn, TableNote } from "./types.js";
import { MissingValues, oneLine, tidy } from "./words.js";

export interface ReadColumn {
  column: TableColumn;
  values: Cell[];
}

/** Finishes one column before the next, as a tally takes many times the memory of its values. */
export function readColumns(
  grid: Grid,
  body: GridRow[],
  places: Place[],
  options: ReadTableOptions,
  notes: TableNote[],
): { read: ReadColumn[]; decimal: DecimalMark } {
  const chosenTypes = checkChosenTypes(options, places);
  const missing = new MissingValues(options);
  const decimals = new DecimalMarks(grid);
  const guessedMissing: Entry[][] = [];
  // JSON has its own way to write no, so its null is a gap.
  const tickBoxes = findTickBoxes(body, grid.source.format === "json" ? [] : places, missing);

  const readQuickly = ({ name, index, hint }: Place): ReadColumn | undefined => {
    if (
      hint.missing?.size ||
      options.missing ||
      options.decimal === "," ||
      chosenTypes.has(name) ||
      isNamedLikeDate(name)
    )
      return undefined;
    const measurements = readMeasurements(name, body, index);
    if (measurements?.showsPoint && !options.decimal) decimals.shown.add(".");
    return measurements;
  };

  /** Undefined if `markOf` cannot tell the decimal mark yet. */
  const readFully = (place: Place, markOf: "observe" | "borrow"): ReadColumn | undefined => {
    const { name, hint } = place;
    const tally = tallyColumn(place, body, missing, grid.percentages);
    const chosen = chosenTypes.get(name);
    const mayCountRows = place === places[0] && places.length > 2;
    const tickBox = chosen && chosen !== "binary" ? undefined : tickBoxes.get(place);
    const given = chosen ?? (tickBox && "binary");
    const { type, reason }: Inference = given ? { type: given } : inferType(tally, hint, mayCountRows, missing);
    const decimal = type === "numeric" || type === "mixed" ? (options.decimal ?? decimals[markOf](tally)) : ".";
    if (decimal === undefined) return undefined;

    const note: Conversion["note"] = (code, option, text) => {
      notes.push({ code, option, column: name, message: `Column ${describe(name)} ${text}.` });
    };
    if (reason) note("COLUMN_TYPE", "columns", reason);
    const { lineName } = grid;
    const column = convertColumn({
      tally,
      hint,
      type,
      chosen: Boolean(chosen),
      tickBox,
      decimal,
      options,
      missing,
      lineName,
      note,
    });
    const isDeclared = (cell: Cell): boolean => missing.isDeclared(cell) || hint.missing?.has(cell) === true;
    guessedMissing.push(tally.absent.filter(({ cell, numeral }) => !numeral && !isDeclared(cell)));
    const declared = tally.absent.filter(({ cell }) => hint.missing?.has(cell)).map(({ cell }) => cell);
    if (declared.length > 0)
      note("MISSING_VALUES", "notMissing", `has ${listed(declared)}, which the file marks as no answer`);
    return { column, values: tally.byRow.map(({ value }) => value) };
  };

  const settled = places.map((place) => readQuickly(place) ?? readFully(place, "observe"));
  const read = places.flatMap((place, at) => settled[at] ?? readFully(place, "borrow") ?? []);
  for (const [at, { column }] of read.entries())
    applyHint(column, places[at].hint, chosenTypes.has(column.name), notes);
  const ticked = places
    .filter((place) => tickBoxes.has(place) && !chosenTypes.has(place.name))
    .map(({ name, hint }) => hint.question ?? name);
  if (ticked.length > 0) {
    notes.push({
      code: "TICK_BOXES",
      option: "columns",
      message: `Read ${listed(new Set(ticked))} as tick boxes, with blank as no.`,
    });
  }
  notes.push(...decimals.notes(), ...missingNotes(guessedMissing.flat()));
  return { read, decimal: options.decimal ?? decimals.overall };
}

function applyHint(column: TableColumn, hint: ColumnHint, isChosen: boolean, notes: TableNote[]): void {
  const { label, question, levels, aside } = hint;
  if (label) column.label = oneLine(label);
  if (question) column.question = question;
  if (levels && column.type === "nominal") column.levels = levels.map(tidy);
  if (!aside || isChosen || column.role === "ignore") return;
  column.role = "ignore";
  const message = `Column ${describe(column.name)} ${aside}, so it is no variable.`;
  notes.push({ code: "COLUMN_TYPE", option: "columns", column: column.name, message });
}

function checkChosenTypes({ columns = {} }: ReadTableOptions, places: Place[]): Map<string, ChosenColumnType> {
  const names = new Set(places.map(({ name }) => name));
  const unknown = Object.keys(columns).find((name) => !names.has(name));
  if (unknown === undefined) return new Map(Object.entries(columns));
  throw new KCentroidsError(
    "INVALID_OPTION",
    `columns names ${describe(unknown)}, but the table has ${listed(names)}.${suggestion(unknown, [...names])}`,
  );
}

function missingNotes(guessed: Entry[]): TableNote[] {
  if (guessed.length === 0) return [];
  const spellings = listed(new Set(guessed.map(({ cell }) => cell)));
  const message = `Read ${spellings} as missing, in ${counted(rowCount(guessed), "cell")}.`;
  return [{ code: "MISSING_VALUES", option: "notMissing", message }];
}
