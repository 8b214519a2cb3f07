// How much or how good: "Strongly agree", "Not at all likely", "Very poor", "Medium", "Gold".

/** Each from low to high. A word after one of the `STRENGTHS` moves away from the ladder's middle, or toward it. */
const LADDERS = [
  "terrible|awful, poor|bad, below average, fair, average|ok|okay|neutral|acceptable|satisfactory, above average, good, great, excellent, outstanding",
  "none|zero, low, medium|mid|middle|med|moderate|average|normal, high, critical",
  "none|no|absent, minimal, slight|mild|light, moderate, severe|heavy|strong, extreme",
  "xxs, xs|tiny, s|small, m|medium|mid-?size, l|large|big, xl|huge, xxl, xxxl",
  "worse|lower|less|decreased?|smaller, (about |stayed )?(the )?same|no change|unchanged, better|higher|more|increased?|larger",
  "not at all|none( at all)?|nothing, very little|not (very )?much, (only )?a little|slightly, some(what)?, moderately|a moderate amount, quite( a (bit|lot))?|a fair amount, very( much)?|a lot|much, extremely|a great deal|completely",
  "definitely (will |would )?not.*, probably (will |would )?not.*, maybe|possibly|(might|may) or (might|may) not.*|neutral, probably.*, definitely.*",
  "cold, cool, mild|normal, warm, hot",
  "novice, beginner|basic, intermediate, advanced, expert",
  "basic|standard, bronze, silver, gold, platinum, diamond",
  "young, middle.aged?, old|senior|elderly",
  "none|no (formal )?\\w+|uneducated, (primary|elementary).*, (less than|some) high school.*, (high school|secondary).*, some (college|university).*, (associate|diploma|vocational).*, (bachelor|undergraduate|college|university|tertiary).*, (master|graduate).*, post-?graduate.*, (doctor|ph\\.?d).*",
].map((ladder) => ladder.split(", ").map((rung) => new RegExp(`^(${rung})$`)));

/** How strongly a word is meant, where the word alone is 1. */
const STRENGTHS: [RegExp, number][] = [
  [/\b(extremely|completely|totally|entirely|absolutely)\b/, 1.4],
  [/\b(strongly|very( much)?|highly|definitely|much|far|extra|a lot|a great deal)\b/, 1.3],
  [/\b(mostly|quite)\b/, 0.8],
  [/\b(moderately|fairly|rather|a moderate amount)\b/, 0.7],
  [/\b(somewhat|tend to|partly|partially)\b/, 0.6],
  [/\b(slightly|mildly|a little|a bit)\b/, 0.5],
];
const MIDDLE = /^(neither\b.*|neutral|undecided|indifferent|mixed)$/;
const OPPOSITES: Record<string, string> = {
  oppose: "support",
  opposed: "supportive",
  negative: "positive",
  difficult: "easy",
  hard: "easy",
  false: "true",
  sad: "happy",
  weak: "strong",
  slow: "fast",
  liberal: "conservative",
};

export function degrees(answers: string[]): number[] | undefined {
  for (const ladder of LADDERS) {
    const places = answers.map((answer) => placeOn(ladder, answer));
    if (places.every(Number.isFinite)) return places;
  }
  return shadesOfOneWord(answers);
}

function withoutStrength(answer: string): [word: string, strength: number] {
  const found = STRENGTHS.find(([words]) => words.test(answer));
  return found ? [answer.replace(found[0], "").replace(/^[ -]+|[ -]+$/g, ""), found[1]] : [answer, 1];
}

function placeOn(ladder: RegExp[], answer: string): number {
  const rungOf = (word: string): number => ladder.findIndex((rung) => rung.test(word));
  if (rungOf(answer) >= 0) return rungOf(answer);
  const [word, strength] = withoutStrength(/^neither\b/.test(answer) ? "average" : answer);
  const rung = rungOf(word);
  return rung < 0 ? Number.NaN : rung + (strength - 1) * (2 * rung < ladder.length - 1 ? -1 : 1);
}

/** Any word will do, such as "satisfied" or "likely", if every answer is a shade of it or of its opposite. */
function shadesOfOneWord(answers: string[]): number[] | undefined {
  const shades = answers.map((answer) => {
    const phrase = answer.replace(/\s*\(.*\)$/, "").replace(/^i /, "");
    if (MIDDLE.test(phrase)) return { word: undefined, place: 0 };
    const denial = /^not (at all |very |so |too |really |that )?(.*?)( at all)?$/.exec(phrase);
    if (denial)
      return { word: denial[2], place: denial[3] || denial[1] === "at all " ? -1.5 : denial[1] ? -0.4 : -0.9 };
    const [word, place] = withoutStrength(phrase);
    return { word, place };
  });
  const words = [...new Set(shades.flatMap(({ word }) => word || []))].sort((a, b) => a.length - b.length);
  const isOpposite = (word: string | undefined, base: string): boolean =>
    word !== undefined &&
    (OPPOSITES[word] === base || word.replace(/^(dis|un|in|im|ir)/, "") === base) &&
    word !== base;
  const base = words.find((base) => words.every((word) => word === base || isOpposite(word, base)));
  if (base === undefined) return undefined;
  // Where only the negative side was ever answered, its word stands alone.
  const isNegative = words.length === 1 && (/^(dis|un)/.test(base) || Object.hasOwn(OPPOSITES, base));
  return shades.map(({ word, place }) => (isNegative || isOpposite(word, base) ? -place : place));
}
