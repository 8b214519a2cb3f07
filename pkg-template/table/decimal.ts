// Whether 1,234 is more than a thousand or less than two.
import { describe } from "../errors.js";
import type { Grid } from "./grid.js";
import { ambiguousTable } from "./messages.js";
import type { Entry, Tally } from "./tally.js";
import type { DecimalMark, TableNote } from "./types.js";

/** A column of numbers has its own decimal mark if a cell shows one, and otherwise that of the other columns. */
export class DecimalMarks {
  /** The marks that cells have shown so far. */
  readonly shown = new Set<DecimalMark>();
  private readonly grid: Grid;
  private guess: string | undefined;

  constructor(grid: Grid) {
    this.grid = grid;
  }

  /** The column's mark, or undefined if it has to wait for `borrow`. */
  observe({ present }: Tally): DecimalMark | undefined {
    const isNeeded = (mark: DecimalMark): boolean =>
      present.some(({ numeral }) => numeral && Number.isNaN(numeral[mark === "." ? "," : "."]));
    const needed = ([".", ","] as const).filter(isNeeded);
    for (const mark of needed) this.shown.add(mark);
    if (needed.length === 1) return needed[0];
    return present.some(readsBothWays) ? undefined : ".";
  }

  /** The mark of a column that shows none, once all columns are observed. */
  borrow({ name, present }: Tally): DecimalMark {
    const { cell, line, numeral } = present.find(readsBothWays) ?? present[0];
    const { format, delimiter } = this.grid.source;
    const place = `${describe(cell)} in column ${describe(name)}, ${this.grid.lineName} ${line},`;
    const hasComma = String(cell).includes(",");
    // Commas separate cells where the point is decimal. Semicolons do where it is not, but not only there.
    const suggestsPoint = delimiter === "," || (!hasComma && delimiter !== ";");
    if (this.shown.size > 1 || (this.shown.size === 0 && !suggestsPoint)) {
      throw ambiguousTable(
        `${place} may be ${numeral?.["."]} or ${numeral?.[","]}. ` +
          'Set the option "decimal" to "." for the first, or to "," for the second.',
      );
    }
    const isEvident = hasComma
      ? this.overall === ","
      : this.shown.has(".") || (delimiter === "," && this.overall === ".");
    if (!isEvident || (format !== "csv" && format !== "json"))
      this.guess ??= `Read ${place} as ${numeral?.[this.overall]}, and others like it.`;
    return this.overall;
  }

  get overall(): DecimalMark {
    return this.shown.has(",") && !this.shown.has(".") ? "," : ".";
  }

  notes(): TableNote[] {
    const notes: TableNote[] = [];
    if (this.shown.has(",")) {
      const message = `The decimal mark is the comma${this.shown.has(".") ? " in some cells, and the point in others" : ""}.`;
      notes.push({ code: "DECIMAL_COMMA", option: "decimal", message });
    }
    if (this.guess) notes.push({ code: "THOUSANDS_MARK", option: "decimal", message: this.guess });
    return notes;
  }
}

function readsBothWays({ numeral }: Entry): boolean {
  // False if either reading is NaN.
  return numeral !== undefined && Math.abs(numeral["."] - numeral[","]) > 0;
}
