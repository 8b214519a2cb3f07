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

/** What follows these words only qualifies a question's subject. */
const QUALIFIERS = new Set("compared than versus during while when if in for".split(" "));
/** A question of degree is about the matching noun. */
const DEGREES: readonly [RegExp, (subject: string) => string][] = [
  [/^how (?:often|frequently)\b/i, (subject) => `${subject} frequency`],
  [/^how important\b/i, (subject) => `importance of ${subject}`],
  [/^how (?:satisfied|happy)\b/i, (subject) => `satisfaction with ${subject}`],
  [/^how interested\b/i, (subject) => `interest in ${subject}`],
  [/^how familiar\b/i, (subject) => `familiarity with ${subject}`],
  [/^how likely\b/i, (subject) => `likelihood to ${subject}`],
];

/** "Which of these have you seen?" */
const DEED = /\b(have|do) you (?:ever |\w+ly )?(?!have|do)(\p{Ll}+) ?(?:[?.:]|$)/u;

/** How a column is spoken of. */
export interface Topic {
  text: string;
  /**
   * A `"noun"` can be high or low. An `"item"` of a grid or a list may be a name or a whole statement. A `"vague"`
   * question, such as "Are you currently...?", says less than its answers do. A `"rank"` reads "rank of" and an item,
   * and a `"deed"` or a `"habit"` is a verb and an item, as in "seen Alien" or "buy cake".
   */
  kind: "noun" | "item" | "vague" | "rank" | "deed" | "habit";
  /** What the items of one grid or list have in common. */
  question?: string;
}

/** A different topic for each column, by its name. */
export function topicsOf(columns: readonly SegmentColumn[]): Map<string, Topic> {
  const labels = columns.map(questionOf);
  const parts = columns.map((column, at) => partsOf(labels[at], labels, column.choice?.value));
  const sources = [...new Set(parts.map(({ question }) => question))];
  const counts = new Map<string, number>();
  for (const word of sources.flatMap((label) => [...new Set(wordsOf(label).map(keyOf))])) {
    counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  // A word that many questions share, such as the brand's name, tells none of them apart.
  const isCommon = (word: string): boolean => (counts.get(keyOf(word)) ?? 0) > Math.max(3, sources.length / 4);
  const attempts = parts.map(({ question, item }, at) => {
    const items = parts.flatMap((other) => (other.question === question && other.item) || []);
    return attemptsAt(columns[at], question, item?.slice(sharedOpening(items).length), isCommon);
  });
  const topics = new Map<string, Topic>();
  columns.forEach(({ name }, at) => {
    const isOwn = ({ text }: Topic, round: number): boolean =>
      text !== "" && attempts.every((other, index) => index === at || other[round].text !== text);
    const topic = attempts[at].find(isOwn) ?? withName(attempts[at][0].text, name);
    topics.set(name, parts[at].item === undefined ? topic : { ...topic, question: parts[at].question });
  });
  return topics;
}

/** Where two columns have one label, only their names tell them apart. */
function withName(text: string, name: string): Topic {
  return { text: text !== "" && text !== name && name.length <= SHORT / 2 ? `${text} (${name})` : name, kind: "item" };
}

function questionOf({ label, choice }: SegmentColumn): string {
  return (choice ? label.slice(0, -choice.value.length - 2) : label).replace(/^(Q ?)?\d+[.):]\s+/, "");
}

/** A grid's columns are labelled with the question and then the item. */
function partsOf(label: string, labels: readonly string[], choice?: string): { question: string; item?: string } {
  // A bare hyphen also joins words, so it only ends a question that another column has too.
  const bare = /^(\S+\s.{15,}?)-(.+)$/s.exec(label);
  const isShared = bare && labels.some((other) => other !== label && other.startsWith(`${bare[1]}-`));
  const [, stem, item] =
    /^(.{20,}?)(?:\s[-–:]\s|[?.:]\s?[-–]|\s\[|:\s)(.+?)\]?$/s.exec(label) ?? (isShared ? bare : []);
  return { question: stem ?? label, item: choice ?? item?.trim() };
}

/** A heading that all the items repeat, such as "Fruit: ". */
function sharedOpening(items: readonly string[]): string {
  const [opening = ""] = /^.+?(?::|\s[-–])\s+(?=\S)/.exec(items[0] ?? "") ?? [];
  return items.length > 1 && items.every((item) => item.startsWith(opening)) ? opening : "";
}

/** From the shortest to the fullest. Every column has the same number. */
function attemptsAt(
  { label, type }: SegmentColumn,
  question: string,
  item: string | undefined,
  isCommon: (word: string) => boolean,
): Topic[] {
  const gist = (most: number): Topic => gistOf(question, most, isCommon);
  const asItem = (text: string): Topic => ({ text, kind: "item" });
  if (item === undefined) return [gist(MOST_WORDS), gist(2 * MOST_WORDS), asItem(question)];
  const short = shortened(item, SHORT);
  const [, tense, verb] = (type === "binary" && DEED.exec(question)) || [];
  const isRank = type === "numeric" && /\brank\b/i.test(question);
  const first: Topic = isRank
    ? { text: `rank of ${short}`, kind: "rank" }
    : verb
      ? { text: `${verb} ${short}`, kind: tense === "have" ? "deed" : "habit" }
      : asItem(short);
  return [first, asItem(`${short} (${gist(2).text})`), asItem(label)];
}

function gistOf(label: string, most: number, isCommon: (word: string) => boolean): Topic {
  if (/^\d+$/.test(label)) return { text: `column ${label}`, kind: "noun" };
  const fitted = (text: string): string => shortened(text, SHORT * Math.max(1, most / MOST_WORDS));
  const isShouted = !/[\p{Ll}\d]/u.test(label) && label.length > 4;
  const isQuestion = /\s/.test(label) && (label.length > SHORT || /\?\s*$|^(your|how|what|which) /i.test(label));
  if (!isQuestion) {
    if (/^(I|I'm|My|We|It|The) \S+ /.test(label)) return { text: label.replace(/\.$/, ""), kind: "item" };
    // In a heading a capital is only style. A code such as "Q4_1" stays as it is.
    const plain = (word: string): string => (isShouted || /^\p{Lu}\p{Ll}{2,}$/u.test(word) ? word.toLowerCase() : word);
    return {
      text: /^\p{L}{1,2}\d\S*$/u.test(label) ? label : fitted(wordsOf(label).map(plain).join(" ")),
      kind: "noun",
    };
  }
  const [opening, asNoun] = DEGREES.find(([pattern]) => pattern.test(label)) ?? ["", String];
  const subject = subjectOf(wordsOf(label.replace(opening, "")), most, isCommon);
  if (subject === "") return { text: fitted(wordsOf(label).join(" ")), kind: "vague" };
  return { text: asNoun(fitted(isShouted ? subject.toLowerCase() : subject)), kind: "noun" };
}

/** The first words that tell what a question is about. A fuller attempt reads on past a qualifier. */
function subjectOf(words: readonly string[], most: number, isCommon: (word: string) => boolean): string {
  const tells = (word = "a"): boolean => !FILLERS.has(keyOf(word)) && !isCommon(word) && !/^\d$/.test(word);
  const kept: string[] = [];
  for (const [at, word] of words.entries()) {
    if (kept.length === most || (kept.length > 0 && most <= MOST_WORDS && QUALIFIERS.has(keyOf(word)))) break;
    if (!tells(word)) continue;
    const isJoined = kept.length > 0 && /^(and|or|of)$/.test(words[at - 1]) && tells(words[at - 2]);
    kept.push(isJoined ? `${words[at - 1]} ${word}` : word);
  }
  return kept.join(" ");
}

function wordsOf(label: string): string[] {
  const spaced = label.replace(/\s[([].*?[)\]]/g, " ").replace(/(\p{Ll}{2})(\p{Lu}\p{Ll})/gu, "$1 $2");
  return spaced.split(/[\s_?:,]+|\.(?!\d)/).filter((word) => /[\p{L}\p{N}]/u.test(word));
}

function keyOf(word: string): string {
  return word.toLowerCase().replace(/['’]s$/, "");
}
