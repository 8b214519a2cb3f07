// Rows between the names of the columns and their data.
import { isBlank } from "../grid.js";
import { isKnownUnit } from "../numbers.js";
import { type MissingValues, oneLine } from "../words.js";
import type { Sample } from "./sample.js";
import { readsAsNote } from "./titles.js";

export const MOST_HEADER_ROWS = 4;
const TYPE_WORD =
  /^(text|string|char\w*|factor|categor\w+|nominal|ordinal|discrete|continuous|numeric|int\w*|float\w*|object|label|id|name)$/i;

/** Units, a rule, or the wording of questions. A stray word in a first row of data is not enough. */
export function isSubheader(sample: Sample, row: number, missing: MissingValues): boolean {
  if (row >= sample.rows.length || sample.hasValues(row) || sample.fitting(row) > 0) return false;
  const cells = sample.rows[row].cells.map((cell) => String(cell ?? "").trim());
  const isAnswer = (text: string, column: number): boolean =>
    missing.isUsualAmongValues(text) || sample.recurs(row, column, row + MOST_HEADER_ROWS);
  if (namesChoices(sample, row)) return true;
  const isDashes = cells.every(isRule);
  if (cells.some((text, column) => text !== "" && (isDashes || !isRule(text)) && isAnswer(text, column))) return false;
  if (cells.every((text, column) => isRule(text) || (sample.typed.has(column) && isUnit(text)))) return true;

  if (answersInWords(sample, row)) return false;
  const labels = sample.labels(row);
  return labels * 2 > sample.typed.size && (labels > 1 || sample.filled(row) > sample.filled(row - 1));
}

function isRule(text: string): boolean {
  return /^:?[-=]*:?$/.test(text);
}

export function isUnit(text: string): boolean {
  return isKnownUnit(text) || /^[[(].*[\])]$/.test(text);
}

/** Whether a row with words above numbers is someone's answers, such as `Ann,twice,a lot`. */
function answersInWords(sample: Sample, row: number): boolean {
  const [names, cells] = [row - 1, row].map((at) => sample.rows[at].cells.map(oneLine));
  if (cells.some((text) => text.endsWith("?"))) return false;
  if (sample.hasAnswers(row)) return true;
  // A row of labels says more about the names, or leaves the columns of text blank.
  const echoes = (text: string, column: number): boolean => {
    const stem = /\p{L}{3,4}/u.exec(names[column] ?? "")?.[0].toLowerCase();
    return stem === undefined || text.toLowerCase().includes(stem);
  };
  const isLabel = (text: string, column: number): boolean =>
    text !== "" && (echoes(text, column) || isUnit(text) || TYPE_WORD.test(text));
  // A word that a column of categories has nowhere else is no sign of a respondent.
  const fillsText = cells.some(
    (text, column) => !isRule(text) && !sample.typed.has(column) && !sample.categorical.includes(column),
  );
  return (
    fillsText &&
    sample.isFull(row - 1) &&
    !readsAsNote(sample, row - 1) &&
    !sample.followsGap(row) &&
    sample.variety(row - 1) >= sample.variety(row) &&
    !cells.some(isLabel)
  );
}

/** Survey tools name a question once, and its choices in the row below, which has no respondent. */
function namesChoices(sample: Sample, row: number): boolean {
  const [above, { cells }] = [sample.rows[row - 1].cells, sample.rows[row]];
  const unnamed = [...cells.keys()].filter((column) => isBlank(above[column]));
  const lacksRespondent = isBlank(cells[0]) && !isBlank(above[0]) && sample.typed.has(0);
  return lacksRespondent && unnamed.length > 0 && unnamed.every((column) => !isBlank(cells[column]));
}
