// Phone numbers and addresses, which tell people apart even where they repeat or look like amounts.
import { type Entry, rowCount } from "./tally.js";
import { isDate } from "./words.js";

const PHONE_WORD =
  /\b(\w*phone|tel|tele?f[oó]n\w*|mobile?|cell|fax|whats ?app|msisdn|handy\w*|celular|móvil|portable|contact)\b|t[eé]l[eé]phone|teléfono|телефон|电话|電話|手机|手機|携帯|전화|연락처/;
/** In "mobile revenue" or "phone calls", large numbers are amounts. */
const AMOUNT_WORD =
  /\b(revenue|sales|spend\w*|price|cost|bill|users|subscri\w+|calls|count|data|usage|bytes|total|amount|traffic|views|visits|many|much)\b/;
const DIALLED = /^\+?[\d ()./-]{7,25}(?: ?(?:x|ext\.?) ?\d+)?$/i;
const ROUNDED_BY_EXCEL = /^\d(?:[.,]\d+)?E\+(?:09|1[0-4])$/;
/** Groupings that no amount, date or range has. */
const SHAPES = {
  "phone numbers":
    /^(?:\+\d[\d ()./-]{8,22}|(?:1[ .-])?(?:\(\d{2,5}\) ?\d{3,5}[ .-]?|\d{3}([ .-])\d{3,4}\1)\d{4}|0\d{1,4}[ /-][\d -]{6,14})$/,
  "e-mail addresses": /^[^\s@]{1,64}@[^\s@.]{1,64}(?:\.[^\s@.]{1,64})+$/,
  "IP addresses": /^(?!\d{1,3}(?:\.\d{3}){3}$)\d{1,3}(?:\.\d{1,3}){3}$/,
};
const LEAST_SHARE = 0.8;

/** What the entries are, if they are contact details. `names` are in lower case, with their words apart. */
export function contactKind(entries: Entry[], names: string[]): string | undefined {
  const [rows, sample] = [rowCount(entries.slice(0, 1000)), entries.slice(0, 1000)];
  const areMostly = (matches: (text: string) => boolean): boolean =>
    rows > 0 && rowCount(sample.filter(({ cell }) => matches(String(cell)))) >= LEAST_SHARE * rows;
  const isDialled = (text: string): boolean =>
    ROUNDED_BY_EXCEL.test(text) ||
    (DIALLED.test(text) && !/^\d+\.\d*[1-9]\d*$/.test(text) && text.replace(/\D/g, "").length >= 7 && !isDate(text));
  const isNamed = names.some((name) => PHONE_WORD.test(name) && !AMOUNT_WORD.test(name));
  if (isNamed && areMostly(isDialled)) return "phone numbers";
  return Object.entries(SHAPES).find(([, shape]) =>
    areMostly((text) => shape.test(text) && !/^\+[\d ]*\.\d+$/.test(text) && !isDate(text)),
  )?.[0];
}
