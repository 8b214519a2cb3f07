// The type of a column, from its cells and its name.
import { describe } from "../errors.js";
import { contactKind } from "./contacts.js";
import type { ColumnHint } from "./grid.js";
import { isKnownUnit } from "./numbers.js";
import { wordedPoints } from "./survey/scales.js";
import { choicesIn, type Entry, isCode, isPadded, numbersOfOneUnit, rowCount, type Tally } from "./tally.js";
import type { TableColumnType } from "./types.js";
import { isDate, type MissingValues, spellingKey, yesOrNo } from "./words.js";

export interface Inference {
  type: TableColumnType;
  /** Completes "Column x ...", where the type is a guess worth a note. */
  reason?: string;
}

// Names are matched in lower case, with their words apart.
const ID_NAME = /(^| )(id|uuid|guid|identifier)$|^id |^(row|user|customer|respondent|response|patient|case)id$/;
const CODE_NAME = /(^| )(zip|zip ?code|post ?code|postal code|plz|isbn|ean|sku|ssn)$/;
const COUNTER_NAME =
  /^(#|№|no|nr|num|number|index|idx|key|row|obs|case|record|respondent|participant|subject|unnamed: \d+)$|. (no|nr|number|code|key)$/;
const AXIS_NAME = /^(x|y|t|age|time|year|day|week|month|dose|depth|size)( |$)/;
const DATE_NAME = /(?<!\bto )\b(date|datum|timestamp|dob|born|joined|created|updated)\b/;
/** Spreadsheets' day numbers, yyyymmdd, and seconds or milliseconds since 1970. */
const DATE_RANGES = [
  [10_000, 60_000],
  [19e6, 21e6],
  [5e8, 3e9],
  [5e11, 3e12],
];
/** These letters also stand for female, Tuesday or July, so they are yes or no only beside their opposites. */
const OPPOSITES = { t: /^(f|false|0)$/, f: /^(t|true|1)$/, j: /^(n|nein|nee)$/, si: /^no$/ };
/** With fewer rows, a variable may well have a different value in each. */
const FEWEST_ROWS_TO_TELL = 10;

function wordsOf(name: string): string {
  return name
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .replace(/[\s_.-]+/g, " ")
    .trim()
    .toLowerCase();
}

export function isNamedLikeDate(name: string): boolean {
  return DATE_NAME.test(wordsOf(name));
}

function identifier(reason: string): Inference {
  return { type: "identifier", reason: `${reason}, so it is no variable` };
}

/** `mayCountRows` is for the first of several columns. */
export function inferType(tally: Tally, hint: ColumnHint, mayCountRows: boolean, missing: MissingValues): Inference {
  if (tally.present.length === 0) return { type: "empty", reason: "has no values, so it is no variable" };
  if (isYesOrNo(tally.present)) return { type: "binary" };
  const name = wordsOf(tally.name);
  const values = tally.present.filter(({ cell, numeral }) => numeral || !missing.isUsualAmongValues(String(cell)));
  const rows = rowCount(values);
  const points = wordedPoints(values);
  const bare = values.filter(({ numeral }) => numeral?.unit === "");
  if (points.size > 0 && new Set([...bare, ...points.keys()]).size === values.length) {
    const [{ cell }] = points.keys();
    return { type: "numeric", reason: `is a scale with labels such as ${describe(cell)}, read as numbers` };
  }
  if (hint.isCategorical && bare.length < values.length) return { type: "nominal" };
  const contact = contactKind(values, [name, wordsOf(hint.label ?? "")]);
  if (contact) return identifier(`holds ${contact}`);
  const numbers = numbersOfOneUnit(values);
  if (rows > 0 && numbers.length === values.length) return inferFromNumbers(values, name, mayCountRows);

  if (CODE_NAME.test(name) || (ID_NAME.test(name) && values.length * 2 > rows))
    return identifier("is named like a code");
  if (hint.isOtherText) return identifier("holds answers in people's own words");
  const dates = values.filter(({ cell, numeral }) => !numeral && isDate(String(cell)));
  if (rowCount(dates) > 0.8 * rows) return { type: "date", reason: "holds dates or times, so it is no variable" };
  if (choicesIn(tally.present, "cell")) return { type: "nominal" };
  const measured = values.filter(({ numeral }) => numeral && (numeral.unit === "" || isKnownUnit(numeral.unit)));
  if (Math.max(rowCount(measured) + rowCount([...points.keys()]), rowCount(numbers)) * 2 > rows && !bare.some(isPadded))
    return { type: "mixed" };
  if (rows >= FEWEST_ROWS_TO_TELL && values.length > 0.9 * rowCount(tally.present)) {
    return identifier("has different text in nearly every row");
  }
  if (bare.length === 0) return { type: "nominal" };
  return { type: "nominal", reason: `has numbers such as ${describe(bare[0].cell)} among text, read as categories` };
}

/** Numbers alone are left as they are. */
function isYesOrNo(entries: Entry[]): boolean {
  if (entries.some(({ cell }) => yesOrNo(cell) === undefined) || entries.every(({ numeral }) => numeral)) return false;
  const keys = entries.map(({ cell }) => spellingKey(String(cell)));
  return Object.entries(OPPOSITES).every(
    ([key, opposite]) => !keys.includes(key) || keys.some((k) => opposite.test(k)),
  );
}

function inferFromNumbers(entries: Entry[], name: string, mayCountRows: boolean): Inference {
  const numbers = entries.map(({ numeral }) => (numeral?.unit === "" ? numeral["."] : Number.NaN));
  const isDateRange = ([least, most]: number[]): boolean => numbers.every((day) => day > least && day < most);
  if (DATE_NAME.test(name) && DATE_RANGES.some(isDateRange)) {
    return { type: "date", reason: "holds dates written as numbers, so it is no variable" };
  }
  if (!numbers.every((number) => Number.isInteger(number) && number >= 0)) return { type: "numeric" };

  const rows = rowCount(entries);
  const [areUnique, areVaried] = [entries.length === rows, entries.length * 2 > rows];
  if (CODE_NAME.test(name) || (ID_NAME.test(name) && areVaried)) return identifier("is named like a code");
  if (ID_NAME.test(name)) return { type: "nominal", reason: "is named like a code, so it holds categories" };
  const code = entries.find(isCode);
  // Fixed-width exports pad quantities too, but then zero is among them.
  if (code && isPadded(code) && numbers.includes(0) && !areUnique) {
    return { type: "numeric", reason: `holds zero-padded numbers such as ${describe(code.cell)}, read as quantities` };
  }
  if (code) {
    const codes = `holds codes such as ${describe(code.cell)}`;
    return areVaried ? identifier(codes) : { type: "nominal", reason: `${codes}, read as categories` };
  }

  const countsUp = rows > 1 && numbers.every((number, row) => number === numbers[0] + row);
  const isLong = rows >= 2 * FEWEST_ROWS_TO_TELL;
  const isCounter = COUNTER_NAME.test(name)
    ? countsUp || isLong
    : countsUp && isLong && mayCountRows && numbers[0] <= 1 && !AXIS_NAME.test(name);
  return areUnique && isCounter ? identifier("numbers the rows") : { type: "numeric" };
}
