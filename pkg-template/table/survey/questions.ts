// Which columns belong to one question, by their names and labels.
import type { ColumnHint } from "../grid.js";
import { isKnownUnit } from "../numbers.js";

/** The names of columns, and what else is known of each. */
export interface Named {
  names: string[];
  hints: ColumnHint[];
  /** Whether the header is known to be a survey tool's. */
  isSurvey?: boolean;
}

/** A question and its choice in one text, as Google Forms, LimeSurvey and REDCap write them. */
const WITH_CHOICE = [/^(.+?) ?\[([^[\]]+)\]$/, /^(.+) \(choice=(.+)\)$/, /^(.+?)___(\w+)$/];
/** These separators also stand in ordinary names, so they count only after a question or in a survey. */
const LOOSELY_WITH_CHOICE = /^(.+?)(?: [-–] |: |\/|(?<=[?:.])\.|(?<=\?) )(.+)$/;
/** Such as `Q2_1`, `Q5_1_-1`, `Q3_4_TEXT` and `Q7r2`. */
const NUMBERED_TAG = /^([A-Z]{1,3}\d+(?:\.\d+)?[a-z]?)(?:[_#][\w#-]+|r\d+(?:c\d+)?)$/i;
const NUMBERED_NAME = /^(.+?)[_#]-?\d[\w#-]*$/;
const LONGEST_HEADING = 2000;

/** The box in which people describe a choice that was not listed. */
export function isOtherText(text: string): boolean {
  return /_TEXT$|^other\b.*\b(specify|text)\b|\bother\b.{0,30} - text$|\[other\]$|bitte angeben|veuillez préciser|especifique/i.test(
    text,
  );
}

/** Adds `question` and `choice` to the hints of neighbouring columns that have no question yet. */
export function groupQuestions({ names, hints, isSurvey = false }: Named): void {
  const parts = names.map((name, at) => (hints[at].question ? undefined : partsOf(name, hints[at], isSurvey)));
  for (const [first, end] of runsOf(parts.map((part) => part?.key))) {
    const labels = hints.slice(first, end).map(({ label }) => label ?? "");
    const shared = sharedOpening(labels);
    for (let at = first; at < end; at++) {
      const choice = shared ? hints[at].label?.slice(shared.length).replace(/^\W+/, "") : undefined;
      Object.assign(hints[at], { question: shared || parts[first]?.question, choice: choice ?? parts[at]?.choice });
    }
  }

  // Two questions may have the same words.
  const asked = new Set<string | undefined>();
  for (const [first, end] of runsOf(hints.map(({ question }, at) => question && `${question}\n${parts[at]?.key}`))) {
    const { question } = hints[first];
    const key = parts[first]?.key;
    const isRepeat = asked.has(question) && key !== undefined && key !== question;
    if (isRepeat) for (let at = first; at < end; at++) hints[at].question = `${question} (${parts[first]?.question})`;
    asked.add(question);
  }
}

interface Parts {
  /** The same for all columns of the question. */
  key: string;
  /** What to call the question if the labels share no words. */
  question: string;
  choice?: string;
}

function partsOf(name: string, { label, group }: ColumnHint, isSurvey: boolean): Parts | undefined {
  if (name.length > LONGEST_HEADING) return undefined;
  const stem = (NUMBERED_TAG.exec(name) ?? (label ? NUMBERED_NAME.exec(name) : null))?.[1];
  if (group ?? stem) return { key: group ?? stem ?? "", question: stem ?? name };

  for (const text of label && label.length <= LONGEST_HEADING ? [name, label] : [name]) {
    const loose = isSurvey || text.includes("?") || text !== name ? [LOOSELY_WITH_CHOICE] : [];
    const [, question, choice] = [...WITH_CHOICE, ...loose].map((pattern) => pattern.exec(text)).find(Boolean) ?? [];
    if (question && !isKnownUnit(choice)) return { key: question, question, choice };
  }
  return undefined;
}

/** The stretches of two or more equal neighbours. */
export function runsOf<T>(keys: (T | undefined)[]): [first: number, end: number][] {
  const runs: [number, number][] = [];
  for (let first = 0, end = 1; first < keys.length; first = end++) {
    while (end < keys.length && keys[end] === keys[first]) end++;
    if (keys[first] && end - first > 1) runs.push([first, end]);
  }
  return runs;
}

/** The words that all labels start with, up to the separator before their choices. */
function sharedOpening([first, ...others]: string[]): string {
  let length = 0;
  while (length < first.length && others.every((label) => label[length] === first[length])) length++;
  // A single choice and its box for other answers share the whole of the first label.
  if (length === first.length && others.every((label) => /^(\W|$)/.test(label.slice(length)))) return first;
  const shared = first.slice(0, Math.min(length, LONGEST_HEADING));
  const cuts = [/^(.+) [-–] /, /^(.+\?)/, /^(.+)(?:: | \[|-)/].map((pattern) => pattern.exec(shared)?.[1]);
  return cuts.find(Boolean)?.trim() ?? "";
}
