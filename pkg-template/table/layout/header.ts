// Tells the header from the titles above it and the data below it.
import { type ColumnHint, filledCount, followsGap, type GridRow, isBlank, reach } from "../grid.js";
import { parseNumeral } from "../numbers.js";
import { findSurveyHeader, type Header, questionsAndChoices } from "../survey/headers.js";
import { type Named, runsOf } from "../survey/questions.js";
import type { Cell, ReadTableOptions } from "../types.js";
import { isDate, MissingValues, oneLine } from "../words.js";
import { Sample } from "./sample.js";
import { isSubheader, isUnit, MOST_HEADER_ROWS } from "./subheader.js";
import { countTitleRows, findHeaderBelowNotes, readsAsNote } from "./titles.js";

interface HeaderPlace {
  /** The index of the table's first row. */
  start: number;
  /** The index of its first row of data. If this equals `start`, there is no header. */
  dataStart: number;
  /** Whether the header could be taken for data. */
  doubtful?: boolean;
}

/** `names` is empty if there is no header. */
export function findHeader(rows: GridRow[], options: ReadTableOptions): Header & HeaderPlace {
  const survey = options.header === undefined ? findSurveyHeader(rows) : undefined;
  if (survey && (survey.start === 0 || options.skipLines === undefined)) return survey;
  const place = placeHeader(rows, options);
  return { ...place, ...(place.dataStart > place.start ? readHeader(rows, place) : { names: [], hints: [] }) };
}

function placeHeader(rows: GridRow[], options: ReadTableOptions): HeaderPlace {
  const missing = new MissingValues(options);
  const sample = new Sample(rows, missing);
  const guessesStart = options.skipLines === undefined;
  const placeFrom = (top: number): HeaderPlace =>
    options.header === undefined
      ? guessHeader(sample, top, guessesStart, missing)
      : { start: top, dataStart: top + (options.header ? 1 : 0) };
  const top = guessesStart ? countTitleRows(sample, options.header, (row) => namesByNumber(sample, row)) : 0;
  const place = placeFrom(top);
  const lower =
    guessesStart && options.header !== false ? findHeaderBelowNotes(sample, place.start, place.dataStart) : undefined;
  return lower === undefined ? place : placeFrom(lower);
}

function guessHeader(sample: Sample, top: number, guessesStart: boolean, missing: MissingValues): HeaderPlace {
  if (!namesByWord(sample, top)) {
    const doubtful = namesByNumber(sample, top);
    return { start: top, dataStart: top + (doubtful ? 1 : 0), doubtful };
  }

  let dataStart = top + 1;
  while (dataStart - top <= MOST_HEADER_ROWS && isSubheader(sample, dataStart, missing)) dataStart++;
  if (dataStart - top > MOST_HEADER_ROWS || dataStart === sample.rows.length) dataStart = top + 1;
  let start = top;
  for (let row = top + 1; guessesStart && row < dataStart; row++) if (namesBetter(sample, row, start)) start = row;
  // Above text that never repeats, nothing tells a name from a value.
  const hasCategories = sample.rows[dataStart]?.cells.some((_, column) =>
    sample.recurs(dataStart, column, dataStart + 1),
  );
  return { start, dataStart, doubtful: sample.typed.size === 0 && !hasCategories };
}

/** Titles and names of groups stand above the names of columns, and units below. They repeat or leave gaps. */
function namesBetter(sample: Sample, lower: number, upper: number): boolean {
  const areUnits = sample.rows[lower].cells.some((cell) => isUnit(oneLine(cell)));
  if (
    readsAsNote(sample, upper) &&
    !readsAsNote(sample, lower) &&
    sample.namesColumns(lower) &&
    sample.variety(lower) >= sample.width &&
    !areUnits
  )
    return true;
  const gain = sample.variety(lower) - sample.variety(upper);
  if (gain !== 0) return gain > 0;
  return sample.followsGap(lower) || (sample.filled(lower) >= sample.width && sample.filled(upper) < sample.width);
}

/** A header of two rows, such as questions above their choices, names some columns only in its other row. */
function readHeader(rows: GridRow[], { start, dataStart }: HeaderPlace): Named {
  const names = rows[start].cells.map(oneLine);
  const isName = (cell: Cell | undefined): boolean => typeof cell === "string" && /\p{L}/u.test(cell);
  if (dataStart > start + 1) {
    const below = rows[start + 1].cells.map((cell) => (isName(cell) ? oneLine(cell) : ""));
    if (below.some((text, column) => text && !names[column])) return questionsAndChoices(names, below);
    const isWording = (text = ""): boolean => /\S \S/.test(text) && !isUnit(text);
    return { names, hints: names.map((_, column) => (isWording(below[column]) ? { label: below[column] } : {})) };
  }

  const above = rows[start - 1];
  if (!above || followsGap(rows[start], above) || filledCount(above.cells) < 2 || reach(above.cells) <= 2)
    return { names, hints: [] };
  // Names of groups leave gaps or repeat. A row with other words above each column is a note.
  const over = above.cells.slice(0, reach(names)).map(oneLine);
  if (new Set(over.filter(Boolean)).size === reach(names)) return { names, hints: [] };
  const completed = Array.from(
    { length: Math.max(names.length, reach(above.cells)) },
    (_, column) =>
      names[column] ||
      (isName(above.cells[column]) && rows.slice(dataStart).some(({ cells }) => !isBlank(cells[column]))
        ? oneLine(above.cells[column])
        : ""),
  );
  const standsAlone = start === 1 || followsGap(above, rows[start - 2]) || filledCount(rows[start - 2].cells) === 1;
  return { names: completed, hints: standsAlone ? groupsIn(above, names) : [] };
}

/** The name of a group stands above its first column, or above each. */
function groupsIn({ cells, spans }: GridRow, names: string[]): ColumnHint[] {
  const groups = names.map((_, column) => oneLine(cells[column]));
  const ends = new Map(spans);
  if (groups.some((text) => text.endsWith(":"))) return [];
  for (let column = 1, first = 0; column < groups.length; column++) {
    if (groups[column]) first = column;
    else if (!spans || column <= (ends.get(first) ?? 0)) groups[column] = groups[first];
  }
  const hints = names.map((): ColumnHint => ({}));
  for (const [first, end] of runsOf(groups)) {
    for (let at = first; at < end; at++) hints[at] = { question: groups[at], label: `${groups[at]} - ${names[at]}` };
  }
  return hints;
}

function namesByWord(sample: Sample, row: number): boolean {
  const { cells } = sample.rows[row];
  if (sample.rows.length === row + 1) return !cells.some((cell) => parseNumeral(String(cell).trim()));
  if (sample.hasLabels(row)) return true;

  // A name does not come again in its own column, but a category does.
  const text = [...cells.keys()].filter((column) => !sample.typed.has(column) && !isBlank(cells[column]));
  const recurring = text.filter((column) => sample.recurs(row, column, row + 1)).length;
  const [labels, fitting] = [sample.labels(row), sample.fitting(row)];
  if (fitting > 0) return recurring === 0 && (labels === fitting || labels > 1);
  return recurring * 2 <= text.length && recurring < text.length;
}

/** Columns named by dates, years or a series such as 0, 1, 2, above values of another sort. */
function namesByNumber(sample: Sample, row: number): boolean {
  // The first column may have a name in words, or none.
  const from = /^\d/.test(sample.valueCells(row)[0] ?? "") ? 0 : 1;
  const [names, ...below] = sample.rows.slice(row, row + 6).map((_, at) => sample.valueCells(row + at).slice(from));
  const values = below.flat().filter((text) => text !== "");
  if (names.length === 0 || values.length === 0) return false;
  if (names.every(isDate)) return names.length > 1 && !values.some(isDate);
  if (!names.every((name) => /^\d+$/.test(name))) return false;

  const hasCorner = names.length < sample.width;
  if (areYears(names)) {
    const areUnlike = values.every((text) => !(Number(text) > 1000 && Number(text) < 4000));
    return !areYears(below[0]) && (names.length > 2 || (areUnlike && (hasCorner || names.length > 1)));
  }
  if (!isSeries(names)) return false;
  const counts = Number(names[0]) <= 1 && Number(names[1]) === Number(names[0]) + 1;
  if (counts && isBlank(sample.rows[row].cells[0]) && !isBlank(sample.rows[row + 1].cells[0])) return true;
  const areFractions = values.filter((text) => /[.,]/.test(text)).length > 0.8 * values.length;
  if (counts && areFractions && below.length > 2) return true;
  const isSetApart = hasCorner && names.length > 2 && !sample.recurs(row, 0, row + 1) && !isSeries(below[0]);
  return isSetApart || (names.length >= 8 && !below.some(isSeries));
}

function stepsOf(texts: string[]): number[] {
  return texts.slice(1).map((text, at) => Number(text) - Number(texts[at]));
}

function isSeries(texts: string[]): boolean {
  return texts.length > 1 && stepsOf(texts).every((step, _, steps) => step > 0 && step === steps[0]);
}

/** In order, up or down. */
function areYears(texts: string[]): boolean {
  const areOrdered = stepsOf(texts).every((step, _, steps) => step * steps[0] > 0 && Math.abs(step) <= 10);
  return areOrdered && texts.every((text) => /^(19[5-9]|20[0-5])\d$/.test(text));
}
