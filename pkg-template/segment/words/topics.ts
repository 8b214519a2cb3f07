// What a column is called within a phrase: "annual income" for "4. What is your annual income?".
import type { SegmentColumn } from "../types.js";
import { shortened } from "./text.js";

/** A label of up to this length is kept whole. */
const SHORT = 34;
const MOST_WORDS = 3;
const FILLERS = new Set(
  (
    "a about all an and any apply are as at be been being by can check consider could currently describe describes " +
    "did do does following for from had has have how i if in indicate is it kind many me most much my normally of on " +
    "one or our overall please rate select should so state that the their there these this to type typically us usually " +
    "was we were what when where whether which who why will with would you your yourself average"
  ).split(" "),
);

/** A different topic for each column, by its name. */
export function topicsOf(columns: readonly SegmentColumn[]): Map<string, string> {
  const sources = [...new Set(columns.map(questionOf))];
  const counts = new Map<string, number>();
  for (const word of sources.flatMap((label) => [...new Set(wordsOf(label).map(keyOf))])) {
    counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  // A word that many questions share, such as the brand's name, tells none of them apart.
  const isCommon = (word: string): boolean => (counts.get(keyOf(word)) ?? 0) > Math.max(3, sources.length / 4);
  const attempts = columns.map((column) => attemptsAt(column, isCommon));
  const topics = new Map<string, string>();
  columns.forEach(({ name }, at) => {
    const isOwn = (topic: string, round: number): boolean =>
      topic !== "" && attempts.every((other, index) => index === at || other[round] !== topic);
    topics.set(name, attempts[at].find(isOwn) ?? name);
  });
  return topics;
}

function questionOf({ label, choice }: SegmentColumn): string {
  return choice ? label.slice(0, -choice.value.length - 2) : label;
}

/** From the shortest to the fullest. Every column has the same number. */
function attemptsAt(column: SegmentColumn, isCommon: (word: string) => boolean): string[] {
  const label = questionOf(column).replace(/^(Q ?)?\d+[.):]\s+/, "");
  // A grid's columns are labelled with the question and then the item.
  const [, stem, item] = /^(.{20,}?)(?:\s[-–:]\s|[?.:]\s?[-–]|\s\[|:\s)(.+?)\]?$/s.exec(label) ?? [];
  const [question, own] = [stem ?? label, column.choice?.value ?? item?.trim()];
  const gist = (most: number): string => gistOf(question, most, isCommon);
  if (own === undefined) return [gist(MOST_WORDS), gist(2 * MOST_WORDS), label];
  return [shortened(own, SHORT), `${shortened(own, SHORT)} (${gist(2)})`, column.label];
}

function gistOf(label: string, most: number, isCommon: (word: string) => boolean): string {
  if (/^\d+$/.test(label)) return `column ${label}`;
  const words = wordsOf(label);
  const isQuestion = label.length > SHORT || /\?\s*$/.test(label) || /^your /i.test(label);
  const telling = words.filter((word) => !FILLERS.has(keyOf(word)) && !isCommon(word));
  const kept = isQuestion && telling.length > 0 ? telling.slice(0, most) : words;
  const isShouted = words.join("").length > 4 && !/\p{Ll}/u.test(label) && !/\d/.test(label);
  // In a question a capital marks a name; in a heading it is only style.
  const plain = (word: string): string =>
    isShouted || (!isQuestion && /^\p{Lu}\p{Ll}{2,}$/u.test(word)) ? word.toLowerCase() : word;
  return shortened(kept.map(plain).join(" "), SHORT * (most / MOST_WORDS));
}

function wordsOf(label: string): string[] {
  const spaced = label.replace(/\s[([].*?[)\]]/g, " ").replace(/(\p{Ll}{2})(\p{Lu}\p{Ll})/gu, "$1 $2");
  return spaced.split(/[\s_?:,]+|\.(?!\d)/).filter((word) => /[\p{L}\p{N}]/u.test(word));
}

function keyOf(word: string): string {
  return word.toLowerCase().replace(/['’]s$/, "");
}
