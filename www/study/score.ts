// A saved model applied to another table.
import {
  type Column,
  loadModel,
  type Model,
  type Segmentation,
  type SegmentColumn,
  type UnseenCategory,
} from "kcentroids";
import { type Cell, splitAnswers, type Table, type TableRow, withColumns } from "kcentroids/table";
import { counted, formatCell, quotedList } from "../ui/format.js";
import { sourceOf } from "./options.js";
import { refusal } from "./refusal.js";
import type { Assignment } from "./types.js";
import { rowCounts } from "./words.js";

/** What the page shows of a saved model. */
export interface ModelSummary {
  json: string;
  names: string[];
  /** Each segment's rows, or their weight, in the table that it was fitted to. */
  sizes: number[];
  /** Those that a table must have to be scored in full. */
  columns: string[];
}

export interface Scores {
  counts: number[];
  /** What may make the scores less sure. */
  warnings: string[];
}

type Loaded = Model & Partial<Pick<Segmentation, "segments" | "confidenceOf">>;

function load(json: string): Loaded {
  try {
    return loadModel(json);
  } catch (error) {
    // No option is given here, so this can only be the want of one.
    if ((error as { code?: string }).code !== "INVALID_OPTION") throw error;
    throw refusal("It is a saved model that needs a function of its author’s, so it can score only in their code.");
  }
}

export function summariseModel(json: string): ModelSummary {
  const model = load(json);
  return {
    json,
    names: model.clusters.map((_, label) => model.segments?.[label].name ?? `Segment ${label + 1}`),
    sizes: model.clusters.map(({ size }) => size),
    columns: [...new Set(fittedColumns(model).map(sourceOf))],
  };
}

function fittedColumns({ columns }: Model): (Column & Partial<SegmentColumn>)[] {
  return columns.filter((column: Partial<SegmentColumn>) => (column.role ?? "fit") === "fit");
}

export function score(table: Table, json: string): [Assignment, Scores] {
  const model = load(json);
  const { named, width } = model.toJSON().input as { named: boolean; width: number };
  const warnings: string[] = [];
  const names = named ? matchByName(table, model, warnings) : matchByPlace(table, model, width, warnings);
  const records = recordsFor(table, model, names, warnings);
  const places = Array.from({ length: width }, (_, place) => String(place));
  const data = named ? records : records.map((record) => places.map((place) => record[place] ?? null));

  const labels = model.predict(data);
  warnings.push(...unseenAnswers([...model.unseen(data), ...unseenChoices(model, records)], names));
  const counts = rowCounts(labels, model.k);
  const unplaced = labels.length - counts.reduce((sum, count) => sum + count);
  if (unplaced > 0)
    warnings.push(`No segment, for want of any value that the model uses: ${counted(unplaced, "row")}.`);
  const confidence = model.confidenceOf?.(data);
  return [
    { model, labels, confidence, rows: data as TableRow[], places: labels.map((_, row) => row) },
    { counts, warnings },
  ];
}

/** In cells with several answers. One that comes only once is someone's own words, of which a model keeps none. */
function unseenChoices({ columns }: Model, records: TableRow[]): UnseenCategory[] {
  const all = columns.flatMap(({ choice }) => choice ?? []);
  return [...new Map(all.map(({ column, separator }) => [column, separator]))].flatMap(([column, separator]) => {
    const choices = all.filter((choice) => choice.column === column).map(({ value }) => value);
    const counts = new Map<string, number>();
    for (const { [column]: cell } of records) {
      const answers = cell === null ? [] : splitAnswers(String(cell), { separator, choices });
      for (const answer of answers) counts.set(answer, (counts.get(answer) ?? 0) + 1);
    }
    return [...counts].flatMap(([value, count]) =>
      count > 1 && !choices.includes(value) ? { column, value, count } : [],
    );
  });
}

function unseenAnswers(unseen: UnseenCategory[], names: Map<string, string>): string[] {
  return [...new Set(unseen.map(({ column }) => column))].map((column) => {
    const answers = unseen.filter((each) => each.column === column);
    const times = answers.reduce((sum, { count }) => sum + count, 0);
    const listed = quotedList(answers.map(({ value }) => formatCell(value)));
    return `“${names.get(column) ?? column}” has unseen categories, which the model never saw (${counted(times, "time")}): ${listed}. Those rows were placed by their other answers.`;
  });
}

/** The table's name for each of the model's columns that it has. Case and spacing may have changed. */
function matchByName({ columns }: Table, model: Model, warnings: string[]): Map<string, string> {
  const loosely = (name: string): string => name.toLowerCase().replace(/[\s_]+/g, "");
  const [exact, loose] = [String, loosely].map((key) => new Map(columns.map(({ name }) => [key(name), name])));
  const needed = [...new Set(fittedColumns(model).map(sourceOf))];
  const names = new Map<string, string>();
  for (const name of needed) {
    const found = exact.get(name) ?? loose.get(loosely(name));
    if (found === undefined) continue;
    names.set(name, found);
    if (found !== name) warnings.push(`“${found}” was taken for the model’s “${name}”.`);
  }
  const missing = needed.filter((name) => !names.has(name));
  if (names.size === 0) throw refusal(`All of the model’s columns are missing from it: ${quotedList(missing)}.`);
  if (missing.length > 0) {
    warnings.unshift(
      `Missing from this file: ${quotedList(missing, 12)}. Rows were scored on the other ${names.size} of the model’s ${needed.length} columns, so some would be in another segment.`,
    );
  }
  return names;
}

/** For a model that was fitted to rows without names. */
function matchByPlace({ columns }: Table, model: Model, width: number, warnings: string[]): Map<string, string> {
  const lists = [
    columns,
    columns.filter(({ role }) => role !== "ignore"),
    columns.filter(({ type }) => type === "numeric"),
  ];
  const used = lists.find(({ length }) => length === width)?.map(({ name }) => name);
  if (!used) throw refusal(`The model’s ${width} columns have no names, and this table has ${columns.length} columns.`);
  warnings.push(`The model’s columns have no names, so these were taken in order: ${quotedList(used, 12)}.`);
  return new Map(model.columns.map(({ name, index }) => [name, used[index]]));
}

/** The rows under the model's names. A column that is absent is all gaps, as is a word where the model had numbers. */
function recordsFor(table: Table, model: Model, names: Map<string, string>, warnings: string[]): TableRow[] {
  const wanted = [...new Set(model.columns.map(sourceOf))];
  const blank: TableRow = Object.fromEntries(wanted.map((name) => [name, null]));
  const records = table.rows.map(() => ({ ...blank }));
  for (const [name, found] of names) {
    const holdsNumbers = model.columns.some((each) => each.name === name && each.type === "numeric" && !each.levels);
    const words = new Set<Cell>();
    const levels = new Set<unknown>(model.columns.find((each) => each.name === name)?.levels);
    table.rows.forEach(({ [found]: read }, row) => {
      const cell = asTheModelSpellsIt(read, table.original[row][found], levels);
      const isWord = holdsNumbers && typeof cell === "string" && !Number.isFinite(Number(cell));
      if (isWord) words.add(cell);
      else records[row][name] = cell;
    });
    if (words.size > 0) warnings.push(`“${found}” should hold numbers. Taken for gaps: ${quotedList([...words])}.`);
    if (records.every((record) => record[name] === null)) warnings.push(`“${found}” has no value in this file.`);
  }
  return withColumns(records, []);
}

/** How a cell is read depends on the rest of its file: "NA" may become a gap, or a blank beside a lone answer a no. */
function asTheModelSpellsIt(read: Cell, written: Cell, levels: ReadonlySet<unknown>): Cell {
  if (levels.has(written)) return written;
  const isBlank = written === "" || written === null;
  return read === false && isBlank && levels.size > 0 && !levels.has(false) ? null : read;
}
