// The headers of two or three rows that survey tools write.
import { type ColumnHint, filledCount, type GridRow, reach } from "../grid.js";
import type { Cell } from "../types.js";
import { isDate, oneLine } from "../words.js";
import { readsAsAnswer } from "./answers.js";
import { isOtherText, type Named } from "./questions.js";
import { isSignature, nameKey } from "./tool-columns.js";

export interface Header extends Named {
  /** The index of the header's first row, and of the first row of data. */
  start: number;
  dataStart: number;
}

const MOST_ROWS_ABOVE = 20;
const SAMPLE_ROWS = 200;
const IMPORT_ID = /^\{\s*["']ImportId["']\s*:/;
const TAG = /^(Q|QID|V)\d+([._#-]\w*)*[a-z]?$/i;
/** What SurveyMonkey writes below a question that has one column. */
const RESPONSE = /^(Open-Ended Response|Response|Antwort|Réponse|Respuesta|Resposta|Risposta)$/;
/** The names that pandas and readr give to blank cells of a header. */
const STAND_IN_NAME = /^(Unnamed: \d+|\.\.\.\d+)$/;

export function findSurveyHeader(rows: GridRow[]): Header | undefined {
  const upper = rows.slice(0, MOST_ROWS_ABOVE + 3).map(({ cells }) => cells.slice(0, reach(cells)).map(oneLine));
  const ids = upper.findIndex((row) => row.filter((cell) => IMPORT_ID.test(cell)).length * 2 > filledCount(row));
  if (ids > 0) {
    const hasLabels = ids > 1 && filledCount(upper[ids - 2]) * 2 > filledCount(upper[ids]);
    const start = ids - (hasLabels ? 2 : 1);
    return { start, dataStart: ids + 1, ...labelledTags(upper[start], hasLabels ? upper[ids - 1] : [], upper[ids]) };
  }

  for (let start = 0; start + 2 < upper.length; start++) {
    const [first, second] = [upper[start], upper[start + 1]];
    const below = rows.slice(start + 2, start + SAMPLE_ROWS);
    const place = { start, dataStart: start + 2 };
    if (wordsTags(first, second, below)) return { ...place, ...labelledTags(first, second, []) };
    if (listsChoices(first, second, below)) return { ...place, ...questionsAndChoices(first, second), isSurvey: true };
  }
  return undefined;
}

function recurs(text: string, column: number, below: GridRow[]): boolean {
  return below.some(({ cells }) => oneLine(cells[column]) === text);
}

/** Qualtrics has short tags above the wording of the questions. */
function wordsTags(tags: string[], labels: string[], below: GridRow[]): boolean {
  const filled = filledCount(tags);
  if (filled < 2 || filledCount(labels) < 0.8 * filled || tags.join() === labels.join()) return false;
  const namesToolColumn = (tag: string, column: number): boolean => {
    const label = labels[column] ?? "";
    const isEcho = /^V\d+$/.test(tag) || nameKey(tag) === nameKey(label);
    return isEcho && (isSignature(label) || nameKey(label) === "startdate");
  };
  // The tags are the same in every language, and only a label has no digit where the date belongs.
  const translatesDate = (tag: string, column: number): boolean =>
    /^(Start|End|Recorded)Date$/.test(tag) &&
    /^\p{L}\D+$/u.test(labels[column] ?? "") &&
    isDate(oneLine(below[0].cells[column]));
  if (tags.some(namesToolColumn) || (tags.filter(translatesDate).length > 1 && tags.some(isSignature))) return true;

  // Without such columns, only the words can tell.
  const tagged = [...tags.keys()].filter((column) => TAG.test(tags[column]));
  if (tagged.length === 0 || (tagged.length * 2 < filled && !tags.some(isSignature))) return false;
  if (labels.some((label, column) => label !== "" && (!/\p{L}/u.test(label) || recurs(label, column, below))))
    return false;
  if (tags.some((tag, column) => isSignature(tag) && /[\d_]/.test(labels[column] ?? ""))) return false;
  const wordings = tagged.map((column) => labels[column] ?? "");
  if (wordings.some((label) => /[?？]/.test(label))) return true;
  if (wordings.filter(readsAsAnswer).length * 2 >= wordings.length) return false;
  const isClosed = (column: number): boolean => {
    const answers = below.map(({ cells }) => oneLine(cells[column])).filter(Boolean);
    return (
      answers.length > 0 &&
      (answers.every((text) => /^[-+]?[\d.,]+$/.test(text)) || new Set(answers).size * 2 <= answers.length)
    );
  };
  return tagged.filter(isClosed).length >= 2;
}

function labelledTags(tags: string[], labels: string[], ids: string[]): Named {
  const hints = tags.map((tag, column): ColumnHint => {
    const label = labels[column]?.replace(/ - Selected Choice\b/, "");
    return { label: label === tag ? undefined : label, group: /QID\d+/.exec(ids[column] ?? "")?.[0] };
  });
  return { names: tags.map((tag, column) => tag || (labels[column] ?? "")), hints, isSurvey: true };
}

/** SurveyMonkey names a question once, and its choices in the row below, which has no respondent. */
function listsChoices(questions: string[], choices: string[], below: GridRow[]): boolean {
  const responses = [...choices.keys()].filter((column) => RESPONSE.test(choices[column]) && questions[column]);
  if (responses.some((column) => recurs(choices[column], column, below))) return false;
  const lacksRespondent = Boolean(questions[0]) && choices[0] === "" && filledCount(below[0].cells.slice(0, 1)) > 0;
  if (responses.length > 1 || (responses.length > 0 && (lacksRespondent || choices[responses[0]].includes("-"))))
    return true;
  const unnamed = choices.filter(
    (choice, column) => choice && (!questions[column] || STAND_IN_NAME.test(questions[column])),
  );
  return lacksRespondent && isSignature(questions[0]) && unnamed.length > 0;
}

/** A column is named by its choice. If that does not tell it from all others, the question stands before it. */
export function questionsAndChoices(upperCells: Cell[], lowerCells: Cell[]): Named {
  const width = Math.max(upperCells.length, reach(lowerCells));
  const upper = Array.from({ length: width }, (_, column) => oneLine(upperCells[column]).replace(STAND_IN_NAME, ""));
  const lower = upper.map((text, column) => (oneLine(lowerCells[column]) === text ? "" : oneLine(lowerCells[column])));
  const uses = new Map<string, number>();
  for (const text of [...upper, ...lower]) uses.set(text, (uses.get(text) ?? 0) + 1);

  const [names, hints] = [[] as string[], [] as ColumnHint[]];
  for (let first = 0, end = 1; first < width; first = end++) {
    const question = upper[first];
    while (end < width && lower[end] !== "" && (upper[end] === "" || upper[end] === question)) end++;
    const choices = lower.slice(first, end).map((text) => text.replace(RESPONSE, ""));
    const standAlone = choices.every(
      (text) => !text || isOtherText(text) || (uses.get(text) === 1 && /\p{L}/u.test(text)),
    );
    for (const choice of choices) {
      const label = [question, choice].filter(Boolean).join(" - ");
      if (choices.length === 1 || !question) names.push(question || choice);
      else names.push(choice && standAlone && !isOtherText(choice) ? choice : label);
      hints.push({
        label: lower[first] || choices.length > 1 ? label : undefined,
        choice,
        question: choices.length > 1 ? question : undefined,
      });
    }
  }
  return { names, hints };
}
