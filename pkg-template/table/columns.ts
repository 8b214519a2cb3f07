// Gives each column its type and its values.
import { suggestion } from "../check.js";
import { describe, KCentroidsError } from "../errors.js";
import { type Conversion, convertColumn } from "./convert.js";
import { DecimalMarks } from "./decimal.js";
import type { Grid, GridRow } from "./grid.js";
import { type Inference, inferType, isNamedLikeDate } from "./infer.js";
import { readMeasurements } from "./measurements.js";
import { counted, listed } from "./messages.js";
import { type Entry, rowCount, tallyColumn } from "./tally.js";
import type { Cell, ChosenColumnType, DecimalMark, ReadTableOptions, TableColumn, TableNote } from "./types.js";
import { MissingValues } from "./words.js";

/** A column of the grid. */
export interface Place {
  name: string;
  index: number;
}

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

  const readQuickly = ({ name, index }: Place): ReadColumn | undefined => {
    if (options.missing || options.decimal === "," || chosenTypes.has(name) || isNamedLikeDate(name)) return undefined;
    const measurements = readMeasurements(name, body, index);
    if (measurements?.showsPoint && !options.decimal) decimals.shown.add(".");
    return measurements;
  };

  /** Undefined if `markOf` cannot tell the decimal mark yet. */
  const readFully = (place: Place, markOf: "observe" | "borrow"): ReadColumn | undefined => {
    const { name, index } = place;
    const tally = tallyColumn(name, body, index, missing, grid.percentages);
    const chosen = chosenTypes.get(name);
    const mayCountRows = place === places[0] && places.length > 2;
    const { type, reason }: Inference = chosen ? { type: chosen } : inferType(tally, mayCountRows, missing);
    const decimal = type === "numeric" || type === "mixed" ? (options.decimal ?? decimals[markOf](tally)) : ".";
    if (decimal === undefined) return undefined;

    const note: Conversion["note"] = (code, option, text) => {
      notes.push({ code, option, column: name, message: `Column ${describe(name)} ${text}.` });
    };
    if (reason) note("COLUMN_TYPE", "columns", reason);
    const { lineName } = grid;
    const column = convertColumn({ tally, type, chosen: Boolean(chosen), decimal, options, missing, lineName, note });
    guessedMissing.push(tally.absent.filter(({ cell, numeral }) => !numeral && !missing.isDeclared(cell)));
    return { column, values: tally.byRow.map(({ value }) => value) };
  };

  const settled = places.map((place) => readQuickly(place) ?? readFully(place, "observe"));
  const read = places.flatMap((place, at) => settled[at] ?? readFully(place, "borrow") ?? []);
  notes.push(...decimals.notes(), ...missingNotes(guessedMissing.flat()));
  return { read, decimal: options.decimal ?? decimals.overall };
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
