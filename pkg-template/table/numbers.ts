// Numbers as people write them.
import type { DecimalMark } from "./types.js";

/** A number under each decimal mark. It is NaN under a mark that cannot be meant. */
export interface Numeral {
  ".": number;
  ",": number;
  /** The sign or unit beside the digits, or "". */
  unit: string;
}

const CURRENCY =
  String.raw`(?:US|CA?|AU?|NZ|HK|R|S)?\p{Sc}|` +
  "USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|INR|BRL|MXN|ZAR|RUB|kr\\.?|Fr\\.|Rs\\.?|zł|Kč";
const UNIT = `${CURRENCY}|[%‰°]|°[CF]|[kcmµμn]?m[23]?|[kmµμ]?g|m?[lL]|lbs?|oz|ft|km/h|mph|m?s|min|h|kWh?|[kKMGT]B|[円元]`;
const KNOWN_UNIT = new RegExp(`^(?:${UNIT})$`, "u");
const DIGITS = String.raw`[.,]?\d(?:[\d.,' ]*\d)?\.?(?:[eE][-+]?\d+)?`;
const WRITTEN = new RegExp(
  `^(?<sign>[-+]?) ?(?:(?<before>${CURRENCY}|%) ?)?(?<inner>[-+]?)(?<digits>${DIGITS})(?<last>-?)` +
    String.raw`(?: ?(?<after>${UNIT})| (?<word>\p{L}[\p{L}/.]{0,11}))?$`,
  "u",
);
const PLAIN = /^-?(?:\d+|\d*\.\d+)(?:[eE][-+]?\d\d?)?$/;
/** Plain with a decimal point, but also a thousand and more with a decimal comma. */
const ONE_GROUP = /^-?[1-9]\d{0,2}\.\d{3}$/;
const LONGEST_NUMBER = 80;

/** Whole numbers, ungrouped or in groups of three. Indian notation has groups of two before the last. */
function grammar(decimal: string, group: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}([${group}' ])\d{3}(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3}`;
  return new RegExp(String.raw`^(?:\d*|${grouped})(?:[${decimal}]\d*)?(?:[eE][-+]?\d+)?$`);
}
const GRAMMARS = { ".": grammar(".", ","), ",": grammar(",", ".") };

export function isKnownUnit(unit: string): boolean {
  return KNOWN_UNIT.test(unit);
}

/** Whether `Number` reads the text as people do. */
export function isPlainNumber(text: string): boolean {
  return text.length <= LONGEST_NUMBER && PLAIN.test(text);
}

export function parseNumeral(text: string): Numeral | undefined {
  if (text.length > LONGEST_NUMBER) return undefined;
  if (PLAIN.test(text)) {
    const value = Number(text);
    if (!text.includes(".")) return { ".": value, ",": value, unit: "" };
    return { ".": value, ",": ONE_GROUP.test(text) ? Math.round(value * 1000) : Number.NaN, unit: "" };
  }
  if (!/[\d０-９]/.test(text)) {
    // Accountants write an amount of zero as `$ -`.
    const unit = /^(\p{Sc}) *-$|^- *(\p{Sc})$/u.exec(text)?.slice(1).join("");
    return unit ? { ".": 0, ",": 0, unit } : undefined;
  }

  const plain = /[^ -~]/.test(text) ? toAscii(text) : text;
  // Accountants put negative amounts in brackets.
  const bracketed = /^(\p{Sc}? ?)\((.+)\)$/u.exec(plain);
  const parts = WRITTEN.exec(bracketed ? `-${bracketed[1]}${bracketed[2]}` : plain)?.groups;
  if (!parts) return undefined;
  const signs = parts.sign + parts.inner + parts.last;
  const after = parts.after ?? parts.word;
  if (signs.length > 1 || (parts.before && after)) return undefined;

  const read = (decimal: DecimalMark): number => {
    if (!GRAMMARS[decimal].test(parts.digits)) return Number.NaN;
    const digits = parts.digits.replace(decimal === "." ? /[,' ]/g : /[.' ]/g, "");
    const value = Number(signs + digits.replace(",", "."));
    return Number.isFinite(value) ? value : Number.NaN;
  };
  const numeral = { ".": read("."), ",": read(","), unit: parts.before ?? after ?? "" };
  return Number.isNaN(numeral["."]) && Number.isNaN(numeral[","]) ? undefined : numeral;
}

/** Full-width digits, typeset minus signs, apostrophes and narrow spaces. `m²` becomes `m2`, but `10²` is no 102. */
function toAscii(text: string): string {
  const narrow = text.replace(/[！-～￥]|(?<=m)[²³]|[℃℉㎡]/g, (character) => character.normalize("NFKC"));
  return narrow.replace(/[−–]/g, "-").replace(/’/g, "'").replace(/\s/g, " ");
}

/** A hundredth, without the rounding error of a division: 1.1% is 0.011. */
export function fromPercent(value: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) - 2}`);
}
