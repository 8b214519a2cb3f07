// Gives each entry of a column its value, once the type is known.
import { describe, KCentroidsError } from "../errors.js";
import type { ColumnHint } from "./grid.js";
import { counted, listed } from "./messages.js";
import { fromPercent } from "./numbers.js";
import { evidentPoint, wordedPoints } from "./survey/scales.js";
import { choicesIn, type Entry, isCode, numbersOfOneUnit, rowCount, type Tally } from "./tally.js";
import type { DecimalMark, ReadTableOptions, TableColumn, TableColumnType, TableNote } from "./types.js";
import { type MissingValues, spellingKey, yesOrNo } from "./words.js";

export interface Conversion {
  tally: Tally;
  type: TableColumnType;
  /** Whether the type comes from the option `columns`. */
  chosen: boolean;
  hint: ColumnHint;
  /** Set for a column of tick boxes. */
  tickBox?: { gapsAreNo: boolean };
  decimal: DecimalMark;
  options: ReadTableOptions;
  missing: MissingValues;
  lineName: string;
  /** Completes "Column x ...". */
  note(code: string, option: TableNote["option"], text: string): void;
}

const ROLES: Record<TableColumnType, TableColumn["role"]> = {
  numeric: "numeric",
  mixed: "numeric",
  binary: "binary",
  nominal: "nominal",
  identifier: "ignore",
  date: "ignore",
  empty: "ignore",
};

/** What surveys write for no answer. They stay numbers, as they may be real. */
export const STAND_INS = new Set<unknown>([-9, -99, -999, -9999]);

export function convertColumn(conversion: Conversion): TableColumn {
  const { tally, missing } = conversion;
  let { type } = conversion;
  let unit: string | undefined;
  if (type === "numeric" || type === "mixed" || type === "date") {
    const isAbsent = ({ cell, numeral }: Entry): boolean => !numeral && missing.isUsualAmongValues(String(cell));
    tally.absent = tally.absent.concat(tally.present.filter(isAbsent));
    tally.present = tally.present.filter((entry) => !isAbsent(entry));
  }
  if (type === "numeric" || type === "mixed") ({ type, unit } = convertNumbers(conversion));
  else if (conversion.tickBox) convertTicks(conversion);
  else if (type === "binary") convertBinary(conversion);
  else if (type === "nominal") convertCategories(conversion);
  else convertLabels(tally.present);

  const valued = tally.present.filter(({ value }) => value !== null);
  return {
    name: tally.name,
    type,
    role: ROLES[type],
    missing: tally.byRow.length - rowCount(valued),
    distinct: new Set(valued.map(({ value }) => value)).size,
    ...(unit && { unit }),
    ...(type === "nominal" && !conversion.hint.isCategorical && choicesIn(valued, "value")),
  };
}

function convertNumbers(conversion: Conversion): Pick<TableColumn, "type" | "unit"> {
  const { tally, chosen, lineName, note } = conversion;
  const { present } = tally;
  const unit = readNumerals(conversion);
  for (const [entry, point] of wordedPoints(present)) entry.value = point;
  if (conversion.type === "numeric") {
    const areFlags = present.every(({ value }) => value === null || value === 0 || value === 1);
    for (const entry of present.filter(({ value }) => value === null)) {
      const answer = areFlags ? yesOrNo(entry.cell) : undefined;
      entry.value = answer === undefined ? (evidentPoint(String(entry.cell)) ?? null) : Number(answer);
    }
  }
  const stand = present.find(({ value }) => STAND_INS.has(value));
  if (stand && present.every(({ value }) => value === stand.value || Number(value) >= 0)) {
    note("POSSIBLY_MISSING", "missing", `has ${stand.value} as its only negative number, which may stand for missing`);
  }

  const strays = present.filter(({ value }) => value === null);
  if (strays.length === 0) {
    const areFlags = !chosen && !unit && present.every(({ value }) => value === 0 || value === 1);
    return { type: areFlags ? "binary" : "numeric", unit };
  }
  const found =
    `has ${counted(rowCount(strays), "cell")} unlike its other numbers, first in ${lineName} ${strays[0].line}: ` +
    listed(new Set(strays.map(({ cell }) => cell)));
  if (chosen) {
    note("NOT_A_NUMBER", "columns", `${found}. They are read as missing`);
    return { type: "numeric", unit };
  }
  for (const entry of strays) entry.value = String(entry.cell);
  note("MIXED_COLUMN", "columns", `${found}. Make it "numeric" to read them as missing, or "nominal" for categories`);
  return { type: "mixed", unit };
}

/** Returns the unit. */
function readNumerals({ tally, decimal, options, note }: Conversion): string | undefined {
  const numbers = numbersOfOneUnit(tally.present);
  const example = numbers.find(({ numeral }) => numeral?.unit);
  const unit = example?.numeral?.unit;
  const percent = options.percent ?? (/%|percent|pct|prozent/i.test(tally.name) ? "number" : "fraction");
  // Unless the option forbids it, 1.5 and 2,5 may stand in one column.
  const fallback = options.decimal ?? (decimal === "." ? "," : ".");
  for (const entry of numbers) {
    if (!entry.numeral) continue;
    const value = entry.numeral[Number.isNaN(entry.numeral[decimal]) ? fallback : decimal];
    if (!Number.isNaN(value)) entry.value = unit === "%" && percent === "fraction" ? fromPercent(value) : value;
  }
  if (example && example.value !== null && !(unit === "%" && options.percent)) {
    const text = `has numbers such as ${describe(example.cell)}, read as ${example.value}`;
    note("UNIT", unit === "%" ? "percent" : "columns", text);
  }
  return unit;
}

function convertTicks({ tally, hint, tickBox, missing }: Conversion): void {
  for (const entry of tally.present) entry.value = true;
  const isDeclared = ({ cell }: Entry): boolean => missing.isDeclared(cell) || hint.missing?.has(cell) === true;
  const gaps = tickBox?.gapsAreNo ? tally.absent.filter((entry) => !isDeclared(entry)) : [];
  readAsNo(tally, [...blanksOf(tally), ...gaps]);
}

function blanksOf({ byRow }: Tally): Entry[] {
  return [...new Set(byRow)].filter(({ cell }) => cell === null || cell === "");
}

function readAsNo(tally: Tally, entries: Entry[]): void {
  for (const entry of entries) entry.value = false;
  tally.present = tally.present.concat(entries);
  tally.absent = tally.absent.filter(({ value }) => value === null);
}

/** Any two categories can be made binary, and so can a mark that is there or not. */
function convertBinary({ tally, note }: Conversion): void {
  const { name, present } = tally;
  if (present.every(({ cell }) => yesOrNo(cell) !== undefined)) {
    for (const entry of present) entry.value = yesOrNo(entry.cell) ?? null;
    if (present.every(({ numeral }) => numeral)) for (const entry of present) entry.value = Number(entry.value);
    return;
  }
  const keyOf = ({ cell }: Entry): string => spellingKey(String(cell));
  const keys = [...new Set(present.map(keyOf))].sort((a, b) => Number(a) - Number(b) || (a < b ? -1 : 1));
  if (keys.length > 2) {
    const message = `Column ${describe(name)} cannot be "binary", as it has more than two values: ${listed(keys)}.`;
    throw new KCentroidsError("INVALID_OPTION", message);
  }
  for (const entry of present) entry.value = keyOf(entry) === keys.at(-1);
  const [yes, no] = [true, false].map((value) => present.find((entry) => entry.value === value));
  if (!no) readAsNo(tally, blanksOf(tally));
  note("COLUMN_TYPE", "columns", `has ${describe(yes?.cell)} as yes, and ${no ? describe(no.cell) : "blank"} as no`);
}

/** Each category takes its commonest spelling. */
function convertCategories({ tally, hint, options, note }: Conversion): void {
  const counts = new Map<string, number>();
  for (const entry of tally.present) {
    entry.value = String(entry.cell);
    counts.set(entry.value, (counts.get(entry.value) ?? 0) + entry.count);
  }
  if (options.mergeSpellings === false || hint.isCategorical) return;

  const commonest = new Map<string, string>();
  const merged = new Map<string, string>();
  for (const [spelling] of [...counts].sort((a, b) => b[1] - a[1])) {
    const key = spellingKey(spelling);
    const kept = commonest.get(key);
    if (kept === undefined) commonest.set(key, spelling);
    else merged.set(spelling, kept);
  }
  if (merged.size === 0) return;
  for (const entry of tally.present) entry.value = merged.get(String(entry.cell)) ?? entry.value;
  const text = `has ${listed(merged.keys())}, read as ${listed(new Set(merged.values()))}`;
  note("MERGED_SPELLINGS", "mergeSpellings", text);
}

/** Identifiers and dates stay text, unless all are whole numbers that read back the same. */
function convertLabels(entries: Entry[]): void {
  const areNumbers = entries.every((entry) => /^\d{1,15}(\.0)?$/.test(String(entry.cell)) && !isCode(entry));
  for (const entry of entries) entry.value = areNumbers ? Number(entry.cell) : String(entry.cell);
}
