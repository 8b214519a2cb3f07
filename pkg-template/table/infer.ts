// The type of a column, from its cells and its name.
import { describe } from "../errors.js";
import { isKnownUnit } from "./numbers.js";
import { type Entry, rowCount, type Tally } from "./tally.js";
import type { TableColumnType } from "./types.js";
import { isDate, type MissingValues, spellingKey, yesOrNo } from "./words.js";

export interface Inference {
  type: TableColumnType;
  /** Completes "Column x ...", where the type is a guess worth a note. */
  reason?: string;
}

const ID_NAME = /(^| )(id|uuid|guid|identifier)$|^id |^(row|user|customer|respondent|patient|case)id$/;
const CODE_NAME = /(^| )(zip|zip ?code|post ?code|postal code|plz|(tele)?phone( number)?|isbn|ean|sku|ssn)$/;
const COUNTER_NAME =
  /^(#|№|no|nr|num|number|index|idx|key|row|obs|case|record|respondent|participant|subject)$|. (no|nr|number|code|key)$/;
const DATE_NAME = /(^| )(date|datum|timestamp|dob)( |$)/;
/** With fewer rows, a variable may well have a different value in each. */
const FEWEST_ROWS_TO_TELL = 10;

export function inferType(tally: Tally, isFirst: boolean, missing: MissingValues): Inference {
  const values = tally.present.filter(({ cell }) => !(typeof cell === "string" && missing.isUsualAmongValues(cell)));
  if (tally.present.length === 0) return { type: "empty", reason: "has no values, so it is no variable" };
  const name = tally.name
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .replace(/[\s_.-]+/g, " ")
    .trim()
    .toLowerCase();
  const rows = rowCount(values);
  const numbers = numbersOfOneUnit(values);

  if (isYesOrNo(tally.present)) return { type: "binary" };
  if (CODE_NAME.test(name) || (ID_NAME.test(name) && values.length * 2 > rows)) {
    return { type: "identifier", reason: "is named like an identifier, so it is no variable" };
  }
  if (rows > 0 && numbers.length === values.length) return inferFromNumbers(values, name, isFirst);
  const dates = values.filter(({ cell, numeral }) => !numeral && isDate(String(cell)));
  if (rowCount(dates) > 0.8 * rows) return { type: "date", reason: "holds dates or times, so it is no variable" };
  if (holdsStrayWords(values, numbers)) return { type: "mixed" };
  if (rows >= FEWEST_ROWS_TO_TELL && values.length > 0.9 * rowCount(tally.present)) {
    return { type: "identifier", reason: "has different text in nearly every row, so it is no variable" };
  }
  return { type: "nominal" };
}

/** Numbers alone are left as they are, and a column of "F" is more likely female than false. */
function isYesOrNo(entries: Entry[]): boolean {
  if (entries.every(({ numeral }) => numeral) || entries.some(({ cell }) => yesOrNo(cell) === undefined)) return false;
  const keys = new Set(entries.map(({ cell }) => spellingKey(String(cell))));
  const answers = new Set(entries.map(({ cell }) => yesOrNo(cell)));
  const pairs = [
    ["t", "f", "false", "0"],
    ["f", "t", "true", "1"],
    ["j", "n", "nein", "nee"],
  ];
  const lacksPartner = pairs.some(
    ([letter, ...partners]) => keys.has(letter) && !partners.some((key) => keys.has(key)),
  );
  return !lacksPartner && (answers.size === 2 || !keys.has("si"));
}

/** The entries that are numbers in the column's commonest unit. A known unit may be left off, but not a percent sign. */
export function numbersOfOneUnit(entries: Entry[]): Entry[] {
  const numbers = entries.filter(({ numeral }) => numeral);
  const counts = new Map<string, number>();
  for (const { numeral, count } of numbers) {
    const unit = singular(numeral?.unit ?? "");
    counts.set(unit, (counts.get(unit) ?? 0) + count);
  }
  if (counts.size <= 1) return numbers;
  const [first, second] = [...counts].sort((a, b) => b[1] - a[1]).map(([unit]) => unit);
  const unit = first || second;
  const isOptional = unit !== "%" && isKnownUnit(unit) && (first !== "" || (counts.size === 2 && /\p{Sc}/u.test(unit)));
  return numbers.filter(({ numeral }) => {
    const own = singular(numeral?.unit ?? "");
    return own === first || (isOptional && (own === "" || own === unit)) || (own === "" && numeral?.["."] === 0);
  });
}

function singular(unit: string): string {
  return unit.length > 2 && unit.endsWith("s") ? unit.slice(0, -1) : unit;
}

function holdsStrayWords(values: Entry[], numbers: Entry[]): boolean {
  const numeric = rowCount(values.filter(({ numeral }) => numeral && (!numeral.unit || isKnownUnit(numeral.unit))));
  const padded = numbers.some(isPadded);
  return !padded && Math.max(numeric, rowCount(numbers)) * 2 > rowCount(values);
}

export function isPadded({ cell }: Entry): boolean {
  return typeof cell === "string" && /^0\d+$/.test(cell);
}

/** A number would lose a leading zero or plus sign, or its last digits. */
export function isCode(entry: Entry): boolean {
  return isPadded(entry) || (typeof entry.cell === "string" && /^(\+\d[\d ]{9,}|\d{16,})$/.test(entry.cell));
}

function inferFromNumbers(entries: Entry[], name: string, isFirst: boolean): Inference {
  const rows = rowCount(entries);
  const numbers = entries.map(({ numeral }) => (numeral?.unit === "" ? numeral["."] : Number.NaN));
  const areCounts = numbers.every((number) => Number.isInteger(number) && number >= 0);
  const areUnique = entries.length === rows && rows > 1;

  const code = areCounts ? entries.find(isCode) : undefined;
  if (DATE_NAME.test(name) && areCounts && numbers.every((number) => number > 20_000)) {
    return { type: "date", reason: "holds dates written as numbers, so it is no variable" };
  }
  if (ID_NAME.test(name) && areCounts)
    return { type: "nominal", reason: "is named like a code, so it holds categories" };
  if (areCounts && areUnique && COUNTER_NAME.test(name) && (rows >= FEWEST_ROWS_TO_TELL || !name.includes(" "))) {
    return { type: "identifier", reason: "numbers the rows, so it is no variable" };
  }
  // Fixed-width exports pad quantities too, but then zero is among them.
  if (code && isPadded(code) && numbers.includes(0) && !areUnique) {
    return { type: "numeric", reason: `holds zero-padded numbers such as ${describe(code.cell)}, read as quantities` };
  }
  if (code) {
    const codes = `holds codes such as ${describe(code.cell)}`;
    if (entries.length * 2 > rows) return { type: "identifier", reason: `${codes}, so it is no variable` };
    return { type: "nominal", reason: `${codes}, read as categories` };
  }
  const countsUp = areUnique && numbers[0] <= 1 && numbers.every((number, row) => number === numbers[0] + row);
  if (isFirst && areCounts && countsUp && rows >= 2 * FEWEST_ROWS_TO_TELL) {
    return { type: "identifier", reason: "numbers the rows, so it is no variable" };
  }
  return { type: "numeric" };
}
