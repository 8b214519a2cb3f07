// Rating scales whose ends come in words, such as "1 = never", 2, 3, 4, "Always (5)".
import { isKnownUnit } from "../numbers.js";
import type { Entry } from "../tally.js";
import { oneLine } from "../words.js";

/** The number can be nothing but a point of a scale. */
const EVIDENT = /^([-+]?\d\d?)(?: ?[=:] ?| [-–] | ?\()\p{L}/u;
const NUMBER_FIRST =
  /^[[(]?([-+]?\d{1,3})[\])]?[\s=:.,)|/_–—-]*[("'“„«[]?([\p{L}\p{Extended_Pictographic}]\D*|(?<=\()\d+%? \D+|\+)$/u;
const NUMBER_LAST = /^([\p{L}\p{Extended_Pictographic}]\D*?)([-+]?)(\d{1,3})[\])]?$/u;
/** A point whose wording was left blank. Among amounts, these are the ways of accountants to write a minus. */
const UNWORDED = /^\((\d\d?)\)$|^(\d\d?) ?[-=:)]$/;
const MARKUP = /<\/?(?:b|i|u|p|br|em|strong|span|div)\b[^<>]*>|&nbsp;/gi;
/** Words that make a number an estimate or a place, not a point. */
const NO_POINT =
  /^(about|approx\w*|around|ca|circa|maybe|under|over|below|above|(less|more|fewer) than|st|nd|rd|th|[a-z])\W*$/i;
const LONGEST_WORDING = 200;
/** A worded end may lie this far beyond the plain numbers, if nobody chose the points between. */
const WIDEST_GAP = 4;

export function evidentPoint(text: string): number | undefined {
  const point = EVIDENT.exec(text);
  return point ? Number(point[1]) : undefined;
}

/** The numbers of the entries that are worded points of a scale, whose other points are plain numbers. */
export function wordedPoints(entries: Entry[]): Map<Entry, number> {
  const unworded = entries.flatMap((entry): [Entry, number][] => {
    const point = typeof entry.cell === "string" && UNWORDED.exec(entry.cell);
    return point ? [[entry, Number(point[1] ?? point[2])]] : [];
  });
  const bare = entries.flatMap(({ numeral }) => (numeral?.unit === "" ? numeral["."] : []));
  if (unworded.length < bare.length) return pointsBeside(new Set(bare), entries);
  const points = pointsBeside(new Set(unworded.map(([, point]) => point)), entries);
  // "24-" and "25+" are ranges.
  const hasWords = [...points.keys()].some(({ cell }) => !String(cell).endsWith("+"));
  return new Map(hasWords ? [...points, ...unworded] : []);
}

function pointsBeside(plain: Set<number>, entries: Entry[]): Map<Entry, number> {
  const points = new Map<Entry, number>();
  if (plain.size === 0) return points;
  const [least, most] = [...plain].reduce(
    ([low, high], next) => [Math.min(low, next), Math.max(high, next)],
    [Infinity, -Infinity],
  );
  const isScale = [...plain].every(Number.isInteger) && least >= -100 && most <= 100;
  const isUsualEnd = (point: number): boolean =>
    (most <= 10 ? [0, 1] : [0, 100]).includes(point) && (most <= 10 || most - least > 20);
  const fits = (point: number): boolean =>
    !plain.has(point) && (isUsualEnd(point) || (point >= least - WIDEST_GAP && point <= most + WIDEST_GAP));

  const loose = new Map<Entry, { point: number; words: string }>();
  for (const entry of entries) {
    const text = oneLine(String(entry.cell).replace(MARKUP, " ")).replace(/−/g, "-");
    if (entry.numeral && (entry.numeral.unit === "" || isKnownUnit(entry.numeral.unit))) continue;
    const evident = evidentPoint(text);
    if (evident !== undefined) points.set(entry, evident);
    const reading = evident === undefined && isScale ? readingOf(text, least) : undefined;
    if (reading && fits(reading.point)) loose.set(entry, reading);
  }

  // "2 weeks" and "6 weeks" are amounts, and "Room 5" and "Hall 5" are places. A point has words of its own.
  const readings = [...loose.values()];
  const differing = (part: (reading: (typeof readings)[number]) => unknown): number => new Set(readings.map(part)).size;
  const pairs = differing(({ point, words }) => `${point} ${words}`);
  if (differing(({ point }) => point) < pairs || differing(({ words }) => words) < pairs) return points;
  for (const [entry, { point }] of loose) points.set(entry, point);
  return points;
}

/** `least` is the lowest plain number, which shows whether the dash in "Poor-1" is a minus sign. */
function readingOf(text: string, least: number): { point: number; words: string } | undefined {
  if (text.length > LONGEST_WORDING) return undefined;
  const [first, last] = [NUMBER_FIRST.exec(text), NUMBER_LAST.exec(text)];
  const words = (first?.[2] ?? last?.[1])?.toLowerCase().replace(/s?[\s\p{P}=]*$/u, "");
  if (words === undefined || NO_POINT.test(first?.[2] ?? last?.[1] ?? "")) return undefined;
  if (!last) return { point: Number(first?.[1]), words };
  const size = Number(last[3]);
  return { point: last[2] === "-" && least <= 0 && -size < least ? -size : size, words };
}
