// A column as its different cells, so that each is interpreted once however often it comes.
import type { GridRow } from "./grid.js";
import { type Numeral, parseNumeral } from "./numbers.js";
import type { Cell } from "./types.js";
import { type MissingValues, tidy } from "./words.js";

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

/** Beside these, NA is North America. */
const REGIONS = /^(EU|EMEA|APAC|LATAM)$/;

export function tallyColumn(name: string, body: GridRow[], index: number, missing: MissingValues): Tally {
  const entries = new Map<Cell, Entry>();
  const byRow = body.map(({ cells, line }) => {
    const raw = cells[index] ?? null;
    let entry = entries.get(raw);
    if (!entry) {
      const cell = typeof raw === "string" ? tidy(raw) : raw;
      entry = { cell, count: 0, line, numeral: numeralOf(cell), value: null };
      entries.set(raw, entry);
    }
    entry.count++;
    return entry;
  });

  const filled = [...entries.values()].filter(({ cell }) => cell !== null && cell !== "");
  const has = (pattern: RegExp): boolean => filled.some(({ cell }) => pattern.test(String(cell)));
  const isCategory = (text: string): boolean =>
    (text === "-" && has(/^\+$/)) || (text === "--" && has(/^\+\+$/)) || (text === "NA" && has(REGIONS));
  const tally: Tally = { name, byRow, present: [], absent: [] };
  for (const entry of filled) {
    const { cell, numeral } = entry;
    const isUsual = !numeral && typeof cell === "string" && missing.isUsual(cell) && !isCategory(cell);
    const isPlain = numeral?.unit === "" && (Number.isNaN(numeral[","]) || Number.isNaN(numeral["."]));
    const isDeclared = missing.isDeclared(cell) || (isPlain && missing.isDeclared(numeral["."] || numeral[","] || 0));
    tally[isUsual || isDeclared ? "absent" : "present"].push(entry);
  }
  return tally;
}

function numeralOf(cell: Cell): Numeral | undefined {
  if (typeof cell === "number") return { ".": cell, ",": cell, unit: "" };
  return typeof cell === "string" ? parseNumeral(cell) : undefined;
}

/** How many rows have one of the entries. */
export function rowCount(entries: readonly Entry[]): number {
  return entries.reduce((sum, { count }) => sum + count, 0);
}
