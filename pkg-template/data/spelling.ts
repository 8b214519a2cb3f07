// The spellings that stand for one category, and those of yes and no.
import type { Category } from "./types.js";

const YES = "yes y true t ja j wahr oui vrai si sí sì sim verdadero vero tak да 是 はい checked selected ✓ ✔".split(
  " ",
);
const NO = "no n false f nein nee nej falsch non faux não nao falso nie нет 否 いいえ unchecked ✗ ✘".split(" ");

/** Equal for spellings of one category. */
export function spellingKey(text: string): string {
  const halfWidth = text.replace(/[！-～]/g, (character) => character.normalize("NFKC"));
  return halfWidth
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replace(/(?<=[^.])\.$/, "");
}

export function yesOrNo(value: Category | null): boolean | undefined {
  if (typeof value === "boolean") return value;
  const key = spellingKey(String(value).trim());
  if (YES.includes(key) || /^1(\.0)?$/.test(key)) return true;
  return NO.includes(key) || /^0(\.0)?$/.test(key) || key === "not selected" ? false : undefined;
}
