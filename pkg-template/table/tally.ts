// A column as its different cells, so that each is interpreted once however often it comes.
import { type Choices, findChoices } from "../data/several-answers.js";
import type { Grid, GridRow, Place } from "./grid.js";
import { isKnownUnit, type Numeral, parseNumeral } from "./numbers.js";
import type { Cell } from "./types.js";
import { isDate, type MissingValues, tidy } from "./words.js";

/** One of the different cells of a column. */
export interface Entry {
  /** The cell, tidied. */
  cell: Cell;
  count: number;
  /** Where it first comes. */
  line: number;
  numeral: Numeral | undefined;
  /** What goes into `rows`. */
  value: Cell;
}

export interface Tally {
  name: string;
  /** The entry of each row. */
  byRow: Entry[];
  /** The entries that are not missing, in order of appearance. */
  present: Entry[];
  /** The entries that spell out a missing value. */
  absent: Entry[];
}

/** Beside these, a spelling of a missing value is a category: a sign, or North America. */
const COMPANIONS = new Map([
  ["-", /^\+$/],
  ["--", /^\+\+$/],
  ["NA", /^(EU|EMEA|APAC|LATAM)$/],
]);

export function tallyColumn(
  { name, index, hint }: Place,
  body: GridRow[],
  missing: MissingValues,
  percentages: Grid["percentages"],
): Tally {
  const entries = new Map<Cell, Entry>();
  const byRow = body.map(({ cells, line }) => {
    const raw = cells[index] ?? null;
    let entry = entries.get(raw);
    if (!entry) {
      const cell = typeof raw === "string" ? tidy(raw) : raw;
      entry = { cell, count: 0, line, numeral: numeralOf(cell, percentages), value: null };
      entries.set(raw, entry);
    }
    entry.count++;
    return entry;
  });

  const filled = [...entries.values()].filter(({ cell }) => cell !== null && cell !== "");
  const tally: Tally = { name, byRow, present: [], absent: [] };
  const isCategory = (text: string): boolean => {
    const companion = COMPANIONS.get(text);
    return companion !== undefined && filled.some(({ cell }) => typeof cell === "string" && companion.test(cell));
  };
  const usual = new Map<string, boolean>();
  const isAbsent = ({ cell, numeral }: Entry): boolean => {
    if (missing.isDeclared(cell) || (hint.missing?.has(cell) && !missing.isKept(cell))) return true;
    if (numeral) return numeral.unit === "" && missing.isDeclared(numeral["."] || numeral[","] || 0);
    if (typeof cell !== "string" || !missing.isUsual(cell)) return false;
    if (!usual.has(cell)) usual.set(cell, !isCategory(cell));
    return usual.get(cell) === true;
  };
  for (const entry of filled) (isAbsent(entry) ? tally.absent : tally.present).push(entry);
  return tally;
}

function numeralOf(cell: Cell, percentages: Grid["percentages"]): Numeral | undefined {
  if (typeof cell === "number") return { ".": cell, ",": cell, unit: "" };
  if (typeof cell !== "string") return undefined;
  if (!percentages?.has(cell)) return parseNumeral(cell);
  const value = Number.parseFloat(cell);
  return { ".": value, ",": value, unit: "%" };
}

/** How many rows have one of the entries. */
export function rowCount(entries: readonly Entry[]): number {
  return entries.reduce((sum, { count }) => sum + count, 0);
}

/** The choices, if the entries list several answers each. */
export function choicesIn(entries: readonly Entry[], member: "cell" | "value"): Choices | undefined {
  const counts = new Map<string, number>();
  for (const entry of entries) {
    const text = String(entry[member]);
    counts.set(text, (counts.get(text) ?? 0) + entry.count);
  }
  return findChoices(counts);
}

export function isPadded({ cell }: Entry): boolean {
  return typeof cell === "string" && /^0\d+$/.test(cell);
}

/** As a number, the cell would lose a leading zero, a dialling code's plus sign, or its last digits. */
export function isCode(entry: Entry): boolean {
  return isPadded(entry) || (typeof entry.cell === "string" && /^(\+\d[\d ]{9,}|\d{16,})$/.test(entry.cell));
}

/** The entries that are numbers in the column's main unit. A known unit may be left off, but not a percent sign. */
export function numbersOfOneUnit(entries: Entry[]): Entry[] {
  const numbers = entries.filter(({ numeral }) => numeral);
  if (numbers.every(({ numeral }) => numeral?.unit === "")) return numbers;
  const unitOf = ({ numeral }: Entry): string => numeral?.unit.replace(/(?<=..)s$/, "") ?? "";
  const counts = new Map<string, number>();
  for (const entry of numbers) counts.set(unitOf(entry), (counts.get(unitOf(entry)) ?? 0) + entry.count);
  const units = [...counts].sort((a, b) => b[1] - a[1]).map(([unit]) => unit);

  const [main] = units;
  const allowed = new Set([main]);
  if (main === "") {
    if (units.length === 2 && /\p{Sc}/u.test(units[1])) allowed.add(units[1]);
  } else if (isKnownUnit(main)) {
    if (main !== "%") allowed.add("");
  } else if (units.length > 1 || isDate(`1 ${main} 2000`)) {
    // "1 Poor" and "2 Fair" are categories, and so is "3 May".
    return numbers.filter((entry) => unitOf(entry) === "");
  }
  return numbers.filter((entry) => allowed.has(unitOf(entry)) || (unitOf(entry) === "" && entry.numeral?.["."] === 0));
}
