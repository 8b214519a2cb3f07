// Tick boxes, which come as a mark or a blank. Read as one value with gaps, they would tell no rows apart.
import { type GridRow, isBlank, type Place } from "../grid.js";
import type { Cell } from "../types.js";
import { isDate, type MissingValues, oneLine, spellingKey, yesOrNo } from "../words.js";
import { runsOf } from "./questions.js";

/** A column with at most one value. */
interface Box {
  place: Place;
  /** As `spellingKey` gives it, or `""` if the column is empty. */
  mark: string;
  marks: number;
  blanks: number;
  /** A hash of which rows have the mark. */
  pattern: number;
}

const TICK = /^([xх×✓✔✅☑☒√*•●○◯■]\ufe0f?|on|checked|selected|ticked|quoted|mentioned)$/u;
/** With fewer rows, any column may have just one value. */
const FEWEST_ROWS = 4;

/** For each column of tick boxes, whether spellings of a missing value also mean no. */
export function findTickBoxes(
  body: GridRow[],
  places: Place[],
  missing: MissingValues,
): Map<Place, { gapsAreNo: boolean }> {
  const boxes = places.map((place) =>
    place.hint.aside || place.hint.isOtherText ? undefined : boxOf(place, body, missing),
  );
  const found = new Set(boxes.filter((box, at) => box && standsAlone(box, body, [places[at - 1], places[at + 1]])));
  const groups = new Set<Box>();
  const keys = boxes.map((box) => box && (box.place.hint.question ?? (box.mark ? "\n" : undefined)));
  for (const [first, end] of runsOf(keys)) {
    const run = boxes.slice(first, end).flatMap((box) => box ?? []);
    const { question } = run[0].place.hint;
    // In a grid of ratings, some rows may have got only one answer.
    const hasRatings = [first - 1, end].some(
      (at) => question && places[at]?.hint.question === question && !places[at].hint.isOtherText,
    );
    for (const box of tickedTogether(run, body, hasRatings ? undefined : question)) groups.add(box);
  }
  const all = [...found, ...groups].flatMap((box) => box ?? []);
  return new Map(all.map((box) => [box.place, { gapsAreNo: box.blanks === 0 }]));
}

function boxOf(place: Place, body: GridRow[], missing: MissingValues): Box | undefined {
  const box: Box = { place, mark: "", marks: 0, blanks: 0, pattern: 0 };
  let lastMark: Cell | undefined;
  for (const { cells } of body) {
    const cell = cells[place.index];
    if (isBlank(cell)) box.blanks++;
    else if (cell === lastMark) box.marks++;
    else if (!place.hint.missing?.has(cell) && !missing.isDeclared(cell) && !missing.isUsual(oneLine(cell))) {
      const key = spellingKey(oneLine(cell)).replace(/^(\d+)(?:[.,]0+)?(?:e\+0+)?$/, "$1");
      if (isDate(key) || (box.mark !== "" && key !== box.mark && !areTicks(key, box.mark))) return undefined;
      if (!TICK.test(box.mark)) box.mark = key;
      lastMark = cell;
      box.marks++;
    }
    box.pattern = (Math.imul(box.pattern, 31) + box.marks) | 0;
  }
  return box;
}

/** In a list that people fill in by hand, one writes a cross and the next a yes. */
function areTicks(...marks: string[]): boolean {
  return marks.some((mark) => TICK.test(mark)) && marks.every((mark) => TICK.test(mark) || yesOrNo(mark));
}

/** Whether the mark can be nothing but a tick: a cross, or the words of the column's own choice. */
function isEvident({ mark, place: { name, hint } }: Box): boolean {
  if (TICK.test(mark)) return true;
  const isEnd = (heading: string): boolean =>
    heading === mark ||
    (heading.replace(/[\])]$/, "").endsWith(mark) &&
      /[-–:/[(_.=? ]$/.test(heading.slice(0, heading.lastIndexOf(mark))));
  return (
    /\p{L}/u.test(mark) && [name, hint.label, hint.choice].some((heading) => heading && isEnd(spellingKey(heading)))
  );
}

function standsAlone(box: Box, body: GridRow[], neighbours: (Place | undefined)[]): boolean {
  if (box.blanks === 0) return TICK.test(box.mark) && box.marks < body.length;
  if (isEvident(box)) return true;
  // A program that writes true also writes false, so its blanks are gaps.
  if (!yesOrNo(box.mark) || /^t(rue)?$/.test(box.mark) || box.marks < 2 || box.blanks < 2) return false;
  // So they are where the next column has both blanks and a spelled-out no.
  const tellsNoFromBlank = ({ index }: Place): boolean => {
    const cells = [...new Set(body.map(({ cells }) => cells[index]))];
    return (
      cells.length <= 4 &&
      cells.some(isBlank) &&
      cells.some((cell) => !isBlank(cell) && yesOrNo(cell) === false && /\d/.test(String(cell)) === /\d/.test(box.mark))
    );
  };
  return !neighbours.some((place) => place && tellsNoFromBlank(place));
}

/** The tick boxes among neighbouring columns of one value each. `question` is set if they are all of it. */
function tickedTogether(run: Box[], body: GridRow[], question: string | undefined): Box[] {
  const partial = run.filter(({ marks }) => marks > 0 && marks < body.length);
  const usual = run.filter((box) => isEvident(box) || yesOrNo(box.mark));
  if (question && partial.length > 0 && run.every((box) => box.mark === "" || isEvident(box))) return run;
  if (partial.length < 2) return partial.some(isEvident) ? run.filter(isEvident) : [];

  // Columns that are blank in the same rows were left unanswered there.
  const filledAlike = partial.every(({ pattern }) => pattern === partial[0].pattern);
  if (filledAlike) return run.filter((box) => partial.some(isEvident) && isEvident(box));
  const marks = partial.map(({ mark }) => mark);
  const areCodes = marks.every((mark, at) => /^\d+$/.test(mark) && (at === 0 || Number(mark) > Number(marks[at - 1])));
  const areWords =
    marks.every((mark) => !/^[-+]?[\d.,]+$/.test(mark) && yesOrNo(mark) !== false) &&
    [1, marks.length].includes(new Set(marks).size);
  const areOwnMarks = body.length >= FEWEST_ROWS && (areWords || (areCodes && question !== undefined));
  if (question && (areOwnMarks || partial.every((box) => usual.includes(box)))) return run;
  if (areOwnMarks && partial.length > 2) return partial;
  return partial.filter((box) => usual.includes(box)).length > 1
    ? usual.filter((box) => partial.includes(box) || isEvident(box))
    : [];
}
