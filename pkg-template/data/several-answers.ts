// Cells that hold several answers to one question, such as "Tea;Cake".

/** How the cells of one column list their answers. */
export interface Choices {
  separator: string;
  /** The commonest first. */
  choices: string[];
}

/** The answers of one of a column's different cells, and how many rows have that cell. */
interface Selection {
  answers: string[];
  count: number;
}

/** Where each separator cuts, in the order of trying. A bare comma is neither punctuation nor a thousands mark. */
const CUTS = new Map([
  [";", /;/g],
  ["|", /\|/g],
  ["\n", /\n/g],
  [",", /,(?!\s|\d{3}\b)/g],
  [", ", /,\s/g],
]);
const MOST_CHOICES = 200;
const LONGEST_CELL = 5000;
/** From this many rows on, an answer that comes once is someone's own words and no choice. */
const FEWEST_ROWS_FOR_WRITE_INS = 50;
/** In free text, few of the parts between commas come twice. */
const LEAST_RECURRING_SHARE = 0.7;
/** Low enough for "pick three of five", where the last two choices can never stand first. */
const LEAST_MOVING_SHARE = 1 / 3;

/** The separator and the choices, if the cells list answers. `cellCounts` has the rows of each different cell. */
export function findChoices(cellCounts: ReadonlyMap<string, number>): Choices | undefined {
  const cells = [...cellCounts];
  if (cells.some(([cell]) => cell.length > LONGEST_CELL)) return undefined;
  for (const separator of CUTS.keys()) {
    if (!cells.some(([cell]) => cell.includes(separator))) continue;
    const parts = cells.map(([cell, count]) => ({ answers: cut(cell, separator), count }));
    const selections = separator === ", " ? joinPhrases(parts) : parts;
    const mentions = countAnswers(selections);
    if (!areSelections(selections, mentions, separator)) continue;

    const fewest = total(selections) >= FEWEST_ROWS_FOR_WRITE_INS ? 2 : 1;
    const ranked = [...mentions].filter(([, count]) => count >= fewest);
    ranked.sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1));
    if (ranked.length <= MOST_CHOICES) return { separator, choices: ranked.map(([choice]) => choice) };
  }
  return undefined;
}

/** The answers in a cell, each once. Those that are not among the choices are included. */
export function splitAnswers(cell: string, found: { separator: string; choices: readonly string[] }): string[] {
  const { separator, choices } = found;
  const parts = cut(cell, separator);
  const phrases = choices.filter((choice) => choice.includes(separator)).sort((a, b) => b.length - a.length);
  const phraseParts = phrases.map((phrase) => cut(phrase, separator));
  const answers = new Set<string>();
  for (let at = 0; at < parts.length; ) {
    const match = phraseParts.findIndex((wanted) => wanted.every((part, offset) => part === parts[at + offset]));
    answers.add(match < 0 ? parts[at] : phrases[match]);
    at += match < 0 ? 1 : Math.max(1, phraseParts[match].length);
  }
  return [...answers];
}

/** A separator within brackets, as in "Fruit (apples, pears)", is part of the answer. */
function cut(cell: string, separator: string): string[] {
  const pattern = CUTS.get(separator);
  if (!pattern) return cell.split(separator).flatMap((part) => part.trim() || []);
  const masked = cell.replace(/\([^()]*\)/g, (aside) => "_".repeat(aside.length));
  const parts: string[] = [];
  let start = 0;
  for (const { index, 0: match } of masked.matchAll(pattern)) {
    parts.push(cell.slice(start, index));
    start = index + match.length;
  }
  return [...parts, cell.slice(start)].flatMap((part) => part.trim() || []);
}

/** Puts a choice such as "Friends, family or colleagues" together again. */
function joinPhrases(selections: Selection[]): Selection[] {
  const [before, after] = [neighbours(selections, -1), neighbours(selections, 1)];
  const isLowerCase = (text = ""): boolean => /^\p{Ll}/u.test(text);
  const usesCapitals = total(selections.filter(({ answers }) => isLowerCase(answers[0]))) * 10 < total(selections);
  const continues = (part: string, previous: string): boolean => {
    if (before.get(part)?.has(undefined)) return false;
    return (usesCapitals && isLowerCase(part)) || (before.get(part)?.size === 1 && after.get(previous)?.size === 1);
  };
  return selections.map(({ answers: parts, count }) => {
    const answers: string[] = [];
    for (const [at, part] of parts.entries()) {
      answers.push(at > 0 && continues(part, parts[at - 1]) ? `${answers.pop()}, ${part}` : part);
    }
    return { answers, count };
  });
}

function areSelections(selections: Selection[], mentions: Map<string, number>, separator: string): boolean {
  const several = selections.filter(({ answers }) => answers.length > 1);
  if (total(several) < 2) return false;
  // A ranking names every choice in every cell.
  if (selections.every(({ answers }) => answers.length === mentions.size || answers.length === 0)) return false;
  if (total(several.filter(({ answers }) => new Set(answers).size < answers.length)) * 20 > total(several))
    return false;
  const isNumeric = [...mentions.keys()].some((answer) => /^[-+]?[\d.]+\W*$/.test(answer));
  if (separator === "," && isNumeric && !several.some(({ answers }) => answers.length > 2)) return false;
  if (shareOf(selections, 0, undefined, (answer) => (mentions.get(answer) ?? 0) > 1) < LEAST_RECURRING_SHARE) {
    return false;
  }

  // A first name never opens "Smith, John", nor does a street end an address. A choice can do both.
  const [before, after] = [neighbours(selections, -1), neighbours(selections, 1)];
  const opens = (answer: string): boolean => before.get(answer)?.has(undefined) === true;
  const ends = (answer: string): boolean => after.get(answer)?.has(undefined) === true;
  if (Math.min(shareOf(several, 1, undefined, opens), shareOf(several, 0, -1, ends)) < LEAST_MOVING_SHARE) return false;

  // "Lyon" and "France" may also stand alone, but nothing else ever follows "Lyon".
  const combines = (answer: string): boolean => (after.get(answer)?.size ?? 0) > (ends(answer) ? 2 : 1);
  return separator !== ", " || mentions.size <= 3 || shareOf(several, 0, -1, combines) >= LEAST_MOVING_SHARE;
}

/** For each answer, those that stand `step` places from it. `undefined` is the edge of the cell. */
function neighbours(selections: Selection[], step: -1 | 1): Map<string, Set<string | undefined>> {
  const found = new Map<string, Set<string | undefined>>();
  for (const { answers } of selections) {
    for (const [at, answer] of answers.entries()) {
      found.set(answer, (found.get(answer) ?? new Set<string | undefined>()).add(answers[at + step]));
    }
  }
  return found;
}

/** Of the answers from place `start` up to `end` in their cells, the share that passes a test. */
function shareOf(
  selections: Selection[],
  start: number,
  end: number | undefined,
  passes: (answer: string) => boolean,
): number {
  let [passed, all] = [0, 0];
  for (const { answers, count } of selections) {
    const tested = answers.slice(start, end);
    all += count * tested.length;
    passed += count * tested.filter(passes).length;
  }
  return passed / all;
}

function countAnswers(selections: Selection[]): Map<string, number> {
  const mentions = new Map<string, number>();
  for (const { answers, count } of selections) {
    for (const answer of answers) mentions.set(answer, (mentions.get(answer) ?? 0) + count);
  }
  return mentions;
}

function total(selections: Selection[]): number {
  return selections.reduce((sum, { count }) => sum + count, 0);
}
