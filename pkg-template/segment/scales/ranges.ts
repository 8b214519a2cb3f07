// Bands of an amount: "Below 20", "From 20 to 29", "$50k+", "30 minutes to 1 hour". Also numbered answers: "1 - Poor".
import { DAYS_IN, PERIOD } from "./frequencies.js";

const NUMBER = new RegExp(
  String.raw`(\d{1,3}(?:[,. ]\d{3})+(?!\d)|\d+(?:[.,]\d+)?) ?(k\b|thousand|million|km\b|${PERIOD})?`,
  "g",
);
const UNITS: Record<string, number> = { k: 1e3, thousand: 1e3, million: 1e6, km: 1e3, ...DAYS_IN };
const NOTHING = /^(zero|none|nothing|never|nil|no \w+)$/;
const BELOW = /<|≤|\b(less|fewer|under|below|up to|within|at most|younger|lower|before|unter|bis zu|moins|menos)\b/;
const ABOVE = /[>≥+]|\b(more|over|above|at least|older|greater|higher|plus|after|and up|mehr)\b|über|más/;
const JOINED = /\d\D{0,12}?(-|–|—|\b(to|and|bis|a)\b|à)\D{0,5}\d/;
/** It sets an open band just beside the number that bounds it. */
const NUDGE = 1e-6;

export function ranges(answers: string[]): number[] | undefined {
  const isBand = (answer: string): boolean => BELOW.test(answer) || ABOVE.test(answer) || JOINED.test(answer);
  const counted = answers.filter((answer) => !NOTHING.test(answer));
  // "Store 1" and "Store 2" have numbers too, but neither open with them nor say how much.
  const isNumbered = counted.every((answer) => /^[-+(]?\d+(st|nd|rd|th)?\b/.test(answer));
  if (counted.length < 2 || !(isNumbered || 2 * counted.filter(isBand).length > counted.length)) return undefined;
  const places = answers.map((answer) => (NOTHING.test(answer) ? -NUDGE : placeOf(answer)));
  return places.every(Number.isFinite) ? places : undefined;
}

function placeOf(answer: string): number {
  const text = answer.replace(/\b(an?|one) (?=hour|day|week|month|year)/, "1 ");
  const found = [...text.matchAll(NUMBER)].slice(0, JOINED.test(text) ? 2 : 1);
  const values = found.map(([, digits]) => Number(digits.replace(/[,. ](?=\d{3}(?!\d))/g, "").replace(",", ".")));
  // In "1 to 2 hours" the unit serves both numbers, but not in "500 to 1k".
  const lastUnit = values[0] <= values[values.length - 1] ? found.at(-1)?.[2] : undefined;
  const amounts = values.map((value, at) => value * (UNITS[found[at][2] ?? lastUnit] ?? 1));
  const middle = ((/^\(?[-−]\d/.test(text) ? -1 : 1) * amounts[0] + amounts[amounts.length - 1]) / 2;
  if (amounts.length > 1) return middle;
  const amount = /^\(?[-−]\d/.test(text) ? -amounts[0] : amounts[0];
  return amount + NUDGE * (Number(ABOVE.test(text)) - Number(BELOW.test(text)));
}
