// Puts the answers of a worded scale in order.
import { degrees } from "./degrees.js";
import { frequencies } from "./frequencies.js";
import { ranges } from "./ranges.js";

const MOST_LEVELS = 30;
/** Answers that stand beside a scale, not on it. */
const OFF_THE_SCALE =
  /^(n\/?a|\?|-|other|unknown|refused|missing|no (answer|opinion|response|basis.*)|(not |un)(sure|applicable|stated|specified)|does(n't| not) apply|(i )?((don't|do not) (know|remember)|can(no|')t say|(would |'d )?(prefer|rather) not).*)$|\(n\/a\)$/;

export function isOffTheScale(answer: string): boolean {
  return OFF_THE_SCALE.test(plain(answer));
}

function plain(answer: string): string {
  return answer
    .toLowerCase()
    .replaceAll("’", "'")
    .replace(/[\s_]+/g, " ")
    .trim();
}

/** The answers from low to high, less those that stand beside the scale; `undefined` if they are no scale. */
export function orderOf(answers: readonly string[]): string[] | undefined {
  const levels = answers.filter((answer) => !isOffTheScale(answer));
  if (levels.length < 2 || levels.length > MOST_LEVELS) return undefined;
  const texts = levels.map(plain);
  // Each reader gives every answer its place, unless some answer is not of its kind.
  for (const read of [frequencies, ranges, degrees]) {
    const places = read(texts);
    // Two answers in one place were not understood, unless they are two spellings of one.
    if (!places || new Set(places).size < new Set(texts).size) continue;
    const order = [...levels.keys()].sort((a, b) => places[a] - places[b] || (levels[a] < levels[b] ? -1 : 1));
    return order.map((at) => levels[at]);
  }
  return undefined;
}
