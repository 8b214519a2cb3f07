// The engine's tests of coded cells as a rule on the data's own cells.
import { toBit } from "../../data/cell.js";
import { hasChoice } from "../../data/code.js";
import type { Category } from "../../data/types.js";
import type { Account, CellTest } from "../../engine/generated/bindings.js";
import type { Condition, Rule, SegmentColumn } from "../types.js";
import { capitalised, exactly, listed, shortened } from "./text.js";
import type { Topic } from "./topics.js";

/** What a rule needs to know of the data to quote it. */
export interface Spellings {
  /** The names of the data's columns, by index. */
  names: readonly string[];
  /** By column index, the different cells of each fitted column whose cells are not simply its levels. */
  cells: ReadonlyMap<number, readonly Category[]>;
}

const MOST_LISTED = 4;

export function ruleOf(
  { tests, precision, recall }: Account,
  columns: readonly SegmentColumn[],
  topics: ReadonlyMap<string, Topic>,
  spellings: Spellings,
): Rule {
  const parts = tests.map((test) => {
    const column = columns[test.column];
    const [condition, predicate] = read(test, column, spellings);
    const { text, kind } = topics.get(column.name) as Topic;
    return { condition, text: `${kind === "noun" || kind === "rank" ? text : `"${text}"`} ${predicate}` };
  });
  const text = capitalised(listed(parts.map((part) => part.text))) || "Every row";
  return { conditions: parts.map(({ condition }) => condition), precision, recall, text };
}

function read(
  { min, max, codes }: CellTest,
  { index, type, levels, choice }: SegmentColumn,
  { names, cells }: Spellings,
): [Condition, string] {
  const column = names[index];
  if (type === "binary") {
    const answer =
      codes.length > 1
        ? "is answered"
        : choice
          ? `is ${codes[0] ? "" : "not "}chosen`
          : `is ${codes[0] ? "yes" : "no"}`;
    const bitOf = (cell: Category): number | undefined =>
      choice ? Number(hasChoice(String(cell), choice)) : (toBit(cell) ?? levels?.indexOf(cell));
    const values = (cells.get(index) ?? levels ?? [0, 1]).filter((cell) => codes.includes(bitOf(cell) ?? -1));
    return [{ column, values }, answer];
  }
  if (levels) {
    const passes = (code: number): boolean => (codes.length > 0 ? codes.includes(code) : min <= code && code <= max);
    const [values, others] = [levels.filter((_, code) => passes(code)), levels.filter((_, code) => !passes(code))];
    return [{ column, values }, `is ${levelsInWords(values, others, type !== "nominal")}`];
  }
  const [hasMin, hasMax] = [Number.isFinite(min), Number.isFinite(max)];
  const bounds =
    hasMin && hasMax
      ? min === max
        ? exactly(min)
        : `from ${exactly(min)} to ${exactly(max)}`
      : hasMin
        ? `at least ${exactly(min)}`
        : `at most ${exactly(max)}`;
  return [{ column, ...(hasMin && { min }), ...(hasMax && { max }) }, `is ${bounds}`];
}

function levelsInWords(values: Category[], others: Category[], areOrdered: boolean): string {
  const quoted = (levels: Category[]): string[] =>
    levels.map((level) => (typeof level === "string" ? `"${shortened(level, 40)}"` : String(level)));
  if (others.length === 0) return "answered";
  if (areOrdered && values.length > 2) return `from ${quoted(values)[0]} to ${quoted(values).at(-1)}`;
  const isDenial = others.length < values.length;
  const shown = quoted(isDenial ? others : values);
  const rest = shown.length > MOST_LISTED ? [`${shown.length - MOST_LISTED + 1} others`] : [];
  return `${isDenial ? "not " : ""}${listed([...shown.slice(0, MOST_LISTED - rest.length), ...rest], "or")}`;
}
