// How often: "Rarely", "Once a month", "2-3 times a week". An answer's place is about how many times a year it means.

export const DAYS_IN: Record<string, number> = {
  sec: 1 / 86_400,
  min: 1 / 1440,
  hour: 1 / 24,
  hr: 1 / 24,
  day: 1,
  week: 7,
  fortnight: 14,
  month: 30,
  quarter: 91,
  year: 365,
  yr: 365,
};
export const PERIOD = Object.keys(DAYS_IN).join("|");

const VAGUE: [RegExp, number][] = [
  [/^(never|not at all|none of the time)$/, 0],
  [/^(almost never|hardly ever|very (rarely|seldom))$/, 0.3],
  [/^(less (often|frequently))$/, 0.5],
  [/^(rarely|seldom|infrequently|not (very )?often|a little of the time)$/, 0.7],
  [/^(occasionally|once in a while|now and then)$/, 5],
  [/^(sometimes|some of the time)$/, 8],
  [/^(about )?half (of )?the time$/, 20],
  [/^(regularly|(fairly|quite) often)$/, 30],
  [/^often$/, 40],
  [/^frequently$/, 45],
  [/^very (often|frequently)$/, 120],
  [/^(usually|mostly|most days|most of the time)$/, 250],
  [/^(almost|nearly) always$/, 5000],
  [/^(always|constantly|all (of )?the time)$/, 10_000],
];
const COUNTS: Record<string, number> = {
  once: 1,
  one: 1,
  twice: 2,
  two: 2,
  other: 2,
  couple: 2.2,
  few: 2.8,
  three: 3,
  several: 3.5,
  multiple: 3.6,
  four: 4,
  five: 5,
  six: 6,
  many: 8,
};
const RATE = new RegExp(String.raw`^(.*?)(?:\b(?:an?|per|each|every)\b|/) ?(.*?)(${PERIOD})s?\b(.*)$`);

export function frequencies(answers: string[]): number[] | undefined {
  const places = answers.map((answer) => VAGUE.find(([words]) => words.test(answer))?.[1] ?? rateOf(answer));
  return places.every(Number.isFinite) ? places : undefined;
}

function rateOf(answer: string): number {
  const text = answer
    .replace(/\b(daily|everyday)\b/, "every day")
    .replace(/\bannually\b/, "yearly")
    .replace(/\bbi-?weekly\b/, "fortnightly")
    .replace(new RegExp(`\\b(${PERIOD})ly\\b`), "every $1")
    .replace(/\ba (few|couple)\b/g, "$1");
  const [, times, periods, period, rest] = RATE.exec(text) ?? [];
  // "Less than an hour" is a length of time.
  if (period === undefined || !/\b(once|twice|times?|every|per|days?|\d+x?)\b/.test(text)) return Number.NaN;
  const qualifier = `${times} ${rest}`;
  const shade = /\b(less|fewer|almost|nearly)\b/.test(qualifier)
    ? 0.9
    : /\+|\b(more|least)\b/.test(qualifier)
      ? 1.1
      : 1;
  return (shade * countIn(times) * 365) / (countIn(periods) * DAYS_IN[period]);
}

/** The mean of the counts in a phrase such as "once or twice", or 1 if it has none. */
function countIn(phrase: string): number {
  const words = phrase.match(/\d+|[a-z]+/g) ?? [];
  const counts = words.map((word) => (Object.hasOwn(COUNTS, word) ? COUNTS[word] : Number(word))).filter((n) => n >= 0);
  return counts.length === 0 ? 1 : counts.reduce((sum, count) => sum + count) / counts.length;
}
