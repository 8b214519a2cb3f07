// The spellings of missing values, of yes and no, and of dates.
import type { Cell, ReadTableOptions } from "./types.js";

const wordSet = (words: string): Set<string> => new Set(words.split(" "));

const MISSING = wordSet(
  "na n/a n.a. n.a n/d n.d. k.a. nan nat <na> null (null) \\n ? ?? - -- --- – — . .. … (blank) (empty) #n/a #na " +
    "#div/0! #value! #ref! #name? #num! #null! #spill! #calc! #nv #wert! #bezug! #zahl! #n/d #valeur!",
);
/** Among text, these are answers in their own right. */
const MISSING_AMONG_VALUES = wordSet("none nil missing unknown undefined blank nd na nan");
/** Sodium and a first name. */
const PROPER_NOUNS = wordSet("Na Nan Nat");
const YES = wordSet(
  "yes y true t ja j wahr oui vrai si sí sì sim verdadero vero tak да 是 はい checked selected mentioned quoted ✓ ✔",
);
const NO = wordSet("no n false f nein nee nej falsch non faux não nao falso nie нет 否 いいえ unchecked ✗ ✘");

const MONTH =
  "(?:jan(?:uary?)?|feb(?:ruary?)?|mar(?:ch)?|märz?|apr(?:il)?|ma[iy]|jun[ei]?|jul[iy]?|aug(?:ust)?|" +
  "sep(?:t(?:ember)?)?|o[ck]t(?:ober)?|nov(?:ember)?|de[cz](?:ember)?)\\.?";
const DAY = String.raw`(?:[0-2]?\d|3[01])`;
const YEAR = String.raw`[12]\d{3}`;
const DATE_FORMS = [
  String.raw`${YEAR}(?:-${DAY}-|/${DAY}/|\. ?${DAY}\. ?|年${DAY}月)${DAY}[.日]?`,
  `${YEAR}[-/](?:0[1-9]|1[0-2])`,
  String.raw`${DAY}(?:-${DAY}-|/${DAY}/|\. ?${DAY}\. ?)(?:${YEAR}|\d\d)`,
  String.raw`${DAY}(?:st|nd|rd|th|\.)?[- /]?${MONTH},?[- /]?(?:${YEAR}|\d\d)`,
  `${MONTH}[- ](?:${DAY}(?:st|nd|rd|th)?,? )?${YEAR}`,
];
const TIME = String.raw`\d{1,4}:[0-5]\d(?::[0-6]\d)?(?:[.,]\d+)?(?: ?[ap]\.?m\.?)?(?: ?(?:z|utc|gmt|[a-z]{1,3}t))?`;
const ZONE = String.raw`(?: ?[-+]\d\d?(?::?\d\d)?)?`;
const WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?";
const DATE = new RegExp(`^(?:${WEEKDAY}(?:${DATE_FORMS.join("|")})(?:(?:,? |t)${TIME}${ZONE})?|${TIME}${ZONE})$`, "i");

/** Drops what nobody sees: outer spaces, padding, colour codes, and the difference between two ways to store é. */
export function tidy(text: string): string {
  if (!/[^ -~]/.test(text)) return text.trim();
  // biome-ignore lint/suspicious/noControlCharactersInRegex: removing them is the purpose.
  const visible = text.replace(/\x1b\[[\d;]*m|[\0\x1a\u200b\u200e\u200f\u2060\ufeff]/g, "");
  return visible.normalize("NFC").trim();
}

/** A cell as a name or a label: tidied, with single spaces for line breaks. */
export function oneLine(cell: Cell | undefined): string {
  return tidy(String(cell ?? "")).replace(/\s+/g, " ");
}

/** Equal for spellings of one category. */
export function spellingKey(text: string): string {
  const halfWidth = text.replace(/[！-～]/g, (character) => character.normalize("NFKC"));
  return halfWidth
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replace(/(?<=[^.])\.$/, "");
}

export function isDate(text: string): boolean {
  return text.length <= 64 && DATE.test(text.replace(/\s/g, " "));
}

export function yesOrNo(value: Cell): boolean | undefined {
  if (typeof value === "boolean") return value;
  const key = spellingKey(String(value));
  if (YES.has(key) || /^1(\.0)?$/.test(key)) return true;
  return NO.has(key) || /^0(\.0)?$/.test(key) || /^not (selected|checked|mentioned|quoted)$/.test(key)
    ? false
    : undefined;
}

/** Knows the usual spellings of a missing value, as the options change them. */
export class MissingValues {
  private readonly added: Set<string>;
  private readonly removed: Set<string>;

  constructor({ missing = [], notMissing = [] }: ReadTableOptions) {
    const keys = (values: readonly Cell[]): Set<string> => new Set(values.map((v) => tidy(String(v)).toLowerCase()));
    this.added = keys(missing);
    this.removed = keys(notMissing);
  }

  isDeclared(value: Cell): boolean {
    return this.added.size > 0 && this.added.has(String(value).toLowerCase());
  }

  isKept(value: Cell): boolean {
    return this.removed.has(String(value).toLowerCase());
  }

  /** In any column. */
  isUsual(text: string): boolean {
    return this.isIn(MISSING, text) && !PROPER_NOUNS.has(text);
  }

  /** In a column of numbers or dates. */
  isUsualAmongValues(text: string): boolean {
    return this.isIn(MISSING_AMONG_VALUES, text);
  }

  private isIn(words: Set<string>, text: string): boolean {
    if (text.length > 9) return false;
    const key = text.toLowerCase();
    return words.has(key) && !this.removed.has(key);
  }
}
