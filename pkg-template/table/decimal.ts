// Whether 1,234 is more than a thousand or less than two.
import { describe } from "../errors.js";
import type { Grid } from "./grid.js";
import { ambiguousTable } from "./messages.js";
import type { Entry, Tally } from "./tally.js";
import type { DecimalMark, TableNote } from "./types.js";

const MARK_NAMES = { ".": "point", ",": "comma" };

/** The mark of each column of numbers: its own if a cell shows one, otherwise that of the other columns. */
export function chooseDecimalMarks(
  columns: Tally[],
  grid: Grid,
  notes: TableNote[],
): { marks: Map<Tally, DecimalMark>; overall: DecimalMark } {
  const shown = columns.map((column) => shownMark(column.present));
  const inUse = new Set(shown.filter((mark) => mark !== undefined));
  const agreed = inUse.size === 1 ? [...inUse][0] : undefined;
  let guessed: TableNote | undefined;

  const marks = new Map<Tally, DecimalMark>();
  for (const [index, column] of columns.entries()) {
    const open = shown[index] ? undefined : column.present.find(readsBothWays);
    marks.set(column, shown[index] ?? agreed ?? ".");
    if (!open) continue;
    const place = `${describe(open.cell)} in column ${describe(column.name)}, ${grid.lineName} ${open.line},`;
    const hasComma = String(open.cell).includes(",");
    if (!agreed && !defaultsToPoint(grid, hasComma, inUse.size > 0)) {
      throw ambiguousTable(
        `${place} may be ${open.numeral?.["."]} or ${open.numeral?.[","]}. ` +
          'Set the option "decimal" to "." for the first, or to "," for the second.',
      );
    }
    if (hasComma === (agreed !== ",") || (!agreed && grid.source.format === "xlsx")) {
      const message = `Read ${place} as ${open.numeral?.[agreed ?? "."]}, and others like it.`;
      guessed ??= { code: "THOUSANDS_MARK", option: "decimal", message };
    }
  }

  if (inUse.has(",")) {
    const where = inUse.size > 1 ? ` in some columns, and the ${MARK_NAMES["."]} in others` : "";
    notes.push({
      code: "DECIMAL_COMMA",
      option: "decimal",
      message: `The decimal mark is the ${MARK_NAMES[","]}${where}.`,
    });
  }
  if (guessed) notes.push(guessed);
  return { marks, overall: agreed ?? "." };
}

/** The mark that more cells need. */
function shownMark(entries: Entry[]): DecimalMark | undefined {
  let [points, commas] = [0, 0];
  for (const { numeral, count } of entries) {
    if (numeral && Number.isNaN(numeral[","])) points += count;
    else if (numeral && Number.isNaN(numeral["."])) commas += count;
  }
  if (points + commas === 0) return undefined;
  return commas > points ? "," : ".";
}

function readsBothWays({ numeral }: Entry): boolean {
  return numeral !== undefined && numeral["."] !== numeral[","];
}

/** Commas separate cells where the point is decimal. Semicolons are used where it is not, but not only there. */
function defaultsToPoint({ source }: Grid, hasComma: boolean, marksDiffer: boolean): boolean {
  if (marksDiffer || source.delimiter === ";") return false;
  return !hasComma || source.delimiter === ",";
}
