// Settles a column's type and levels from its settings and its values.
import { KCentroidsError, type Warning } from "../errors.js";
import { checkLimit, LIMITS } from "../limits.js";
import {
  cellError,
  columnLabel,
  isCategory,
  isDate,
  isMissing,
  levelValues,
  toBit,
  toLabel,
  toNumber,
  toTime,
} from "./cell.js";
import { CellMemo } from "./memo.js";
import type { Source } from "./source.js";
import { yesOrNo } from "./spelling.js";
import type { Category, Column, ColumnOptions } from "./types.js";

/** What a family says about columns whose type is not given. */
export interface Hints {
  /** Numbers are categories too. */
  allNominal?: boolean;
  /** Text must be yes or no. */
  textIsBinary?: boolean;
  /** The number of categories that a column is known to have, if they are coded from 0. */
  codeCounts?: (names: readonly string[]) => Map<number, number>;
}

/** A column of text counts as identifiers if it has this many values, and this share of them differ. */
const FEWEST_IDENTIFIERS = 5;
const IDENTIFIER_SHARE = 0.9;

interface Survey {
  present: number;
  booleans: number;
  words: number;
  firstWordRow: number;
  /** The distinct labels by their text, up to the limit on levels. */
  labels: Map<string, Category>;
  distinctWords: number;
}

export interface Candidate {
  source: Source;
  index: number;
  name: string;
  settings: ColumnOptions;
  /** Whether any cell is something other than a JavaScript number. */
  isIrregular: boolean;
  codeCount?: number;
}

/** The column, or a warning that says why it is left out. */
export function inferColumn(candidate: Candidate, hints: Hints, keepsIdentifiers: boolean): Column | Warning {
  const { source, index, name, settings } = candidate;
  if (isEmpty(source, index)) {
    return { code: "EMPTY_COLUMN", message: `There is no value in ${columnLabel(name)}, so it is left out.` };
  }
  const column: Column = {
    name,
    index,
    type: "numeric",
    weight: settings.weight ?? 1,
    ...(settings.period !== undefined && { period: settings.period }),
    ...(source.optional?.has(name) && { optional: true }),
  };
  const type = settings.type === "ignore" ? undefined : settings.type;
  if (type && settings.levels) return { ...column, type, levels: [...settings.levels] };
  if (type === "numeric" || type === "cyclic") return { ...column, type };
  if (!candidate.isIrregular && type !== "nominal" && (type || !hints.allNominal))
    return { ...column, type: type ?? "numeric" };

  const found = survey(candidate);
  if (type === "binary") return { ...column, type, ...binaryLevels(candidate, found, true) };
  if (type === "ordinal") {
    if (found.words === 0) return { ...column, type };
    const message = `The order of the text in ${columnLabel(name)} is not known. List its levels, lowest first, in the option columns.`;
    throw new KCentroidsError("INVALID_OPTION", message);
  }
  if (!type) {
    if (!hints.allNominal) {
      if (found.booleans === found.present) return { ...column, type: "binary", levels: [false, true] };
      if (found.words === 0) return column;
      checkForStrayWord(candidate, found);
    }
    if (!keepsIdentifiers && holdsIdentifiers(found)) {
      const message = `Nearly every row has its own text in ${columnLabel(name)}, so it is left out. To use it, set it to "nominal" in the option columns.`;
      return { code: "IDENTIFIER_COLUMN", message };
    }
    if (hints.textIsBinary) return { ...column, type: "binary", ...binaryLevels(candidate, found, false) };
  }
  checkLimit(found.labels.size, LIMITS.levels, `categories in ${columnLabel(name)}`);
  return {
    ...column,
    type: "nominal",
    levels: nominalLevels(withoutEchoes([...found.labels.values()]), candidate.codeCount),
  };
}

function isEmpty(source: Source, column: number): boolean {
  for (let row = 0; row < source.rows; row++) if (!isMissing(source.cell(row, column))) return false;
  return true;
}

function survey({ source, index, name, settings }: Candidate): Survey {
  const found: Survey = { present: 0, booleans: 0, words: 0, firstWordRow: -1, labels: new Map(), distinctWords: 0 };
  // Whether each cell seen so far is a word, which spares most cells the parsing.
  const seen = new CellMemo<boolean>();
  for (let row = 0; row < source.rows; row++) {
    const cell = source.cell(row, index);
    let isWord = seen.get(cell);
    if (isWord === undefined) {
      if (isMissing(cell)) continue;
      const label = toLabel(cell);
      if (!isCategory(label) || (isDate(cell) && !settings.type)) throw cellError(row, name, cell, ruleAgainst(cell));
      isWord = toNumber(label) === undefined && !(settings.type === "ordinal" && toTime(label) !== undefined);
      if (isWord && found.firstWordRow < 0) found.firstWordRow = row;
      if (found.labels.size <= LIMITS.levels) {
        seen.set(cell, isWord);
        if (!found.labels.has(String(label))) found.labels.set(String(label), label);
        if (isWord) found.distinctWords++;
      }
    }
    found.present++;
    if (isWord) found.words++;
    if (typeof cell === "boolean") found.booleans++;
  }
  return found;
}

function ruleAgainst(cell: unknown): string {
  if (typeof cell === "number") return "values must be finite";
  if (isDate(cell)) {
    return 'a column of dates needs a type. In the option columns, set it to "numeric" for milliseconds, or to "ignore"';
  }
  return 'a cell must be a number, text or a boolean. To leave the column out, set it to "ignore" in the option columns';
}

/** A word among numbers. A stream can wait for more rows to tell whether it is one. */
export class StrayWordError extends KCentroidsError {
  readonly column: number;

  constructor(column: number, message: string) {
    super("INVALID_DATA", message);
    this.column = column;
  }
}

/** Numbers are the rule and words the exception if numbers fill more cells, or have more distinct values. */
function checkForStrayWord({ source, index, name }: Candidate, found: Survey): void {
  const numbers = found.present - found.words - found.booleans;
  if (numbers === 0 || (numbers < found.words && found.labels.size <= 2 * found.distinctWords)) return;
  const rule = 'the column holds numbers. Write null for a gap, or set the column to "nominal" in the option columns';
  throw new StrayWordError(
    index,
    cellError(found.firstWordRow, name, source.cell(found.firstWordRow, index), rule).message,
  );
}

function holdsIdentifiers({ labels, present, words }: Survey): boolean {
  const isDistinct = labels.size > LIMITS.levels || labels.size >= IDENTIFIER_SHARE * present;
  return 2 * words > present && labels.size >= FEWEST_IDENTIFIERS && isDistinct;
}

/** Numbers need no levels. Other than yes and no, two words are only taken, in sorted order, if `isDeclared`. */
function binaryLevels({ source, index, name }: Candidate, found: Survey, isDeclared: boolean): { levels?: Category[] } {
  const labels = [...found.labels.values()];
  if (found.words === 0) return found.booleans > 0 ? { levels: [false, true] } : {};
  if (labels.every((label) => toBit(label) !== undefined)) {
    const spelling = (bit: number, usual: Category): Category => labels.find((label) => toBit(label) === bit) ?? usual;
    return { levels: [spelling(0, "no"), spelling(1, "yes")] };
  }
  if (isDeclared && labels.length === 2) return { levels: nominalLevels(labels) };
  let row = 0;
  while (isMissing(source.cell(row, index)) || toBit(source.cell(row, index) as Category) !== undefined) row++;
  const rule =
    'a binary column takes 0 and 1, or no and yes. Name other words in the option columns, as { type: "binary", levels: [no, yes] }';
  throw cellError(row, name, source.cell(row, index), rule, "OUT_OF_DOMAIN");
}

/** Rows from two files may have `false` from one and "no" from the other, which are one category. */
function withoutEchoes(labels: Category[]): Category[] {
  const words = labels.filter((label) => typeof label === "string" && toNumber(label) === undefined);
  return labels.filter(
    (label) => typeof label !== "boolean" || words.filter((word) => yesOrNo(word) === label).length !== 1,
  );
}

/** Sorted, so that the codes do not depend on the order of the rows. */
function nominalLevels(labels: Category[], codeCount = 0): Category[] {
  const values = levelValues(labels);
  if (!values) return labels.sort((a, b) => (String(a) < String(b) ? -1 : 1));
  const areCodes = labels.every((label) => /^(0|[1-9]\d*)$/.test(String(label)) && Number(label) < codeCount);
  if (areCodes && labels.length < codeCount) return Array.from({ length: codeCount }, (_, code) => code);
  return labels.sort((a, b) => Number(a) - Number(b) || (String(a) < String(b) ? -1 : 1));
}
