// What the page is told of a table: its columns, each with a small histogram.
import type { Category } from "kcentroids";
import { splitAnswers, type TableColumn, type TableRow } from "kcentroids/table";
import { formatCell, formatValue, percent } from "../ui/format.js";
import { thinned } from "./select.js";
import type { ColumnSummary, Overview, Sheet } from "./types.js";

const SURVEYED_ROWS = 5000;
const MOST_LISTED_VALUES = 50;
const MOST_BARS = 16;
/** This share of the numbers at each end goes into the outer bars, so that a wild value does not flatten the rest. */
const TAIL = 0.01;

export function overviewOf({ origin, table }: Sheet): Overview {
  const { rows, notes, source } = table;
  const sample = thinned(rows, SURVEYED_ROWS);
  const columns = table.columns.map((column) => summarise(column, rows, sample));
  return { origin, rowCount: rows.length, columns, notes, source };
}

function summarise(column: TableColumn, rows: TableRow[], sample: TableRow[]): ColumnSummary {
  const { name, type, distinct, unit } = column;
  const isFew = distinct <= MOST_LISTED_VALUES;
  const counts = tally(isFew ? rows : sample, name);
  const values = inOrder(counts, column);
  const listed = isFew ? values : undefined;
  if (column.role === "ignore" || values.length === 0) {
    return { ...column, values: listed, caption: values.slice(0, 2).map(formatCell).join("; ") };
  }

  const numbers = values.filter((value) => typeof value === "number");
  if ((type === "numeric" || type === "mixed") && numbers.length > 0) {
    const [least, most] = rangeOf(rows, name);
    const caption = `${formatValue(least, [least, most])} to ${formatValue(most, [least, most])}${unit ? ` ${unit}` : ""}`;
    const bars = distinct <= MOST_BARS ? numbers.map((value) => counts.get(value) ?? 0) : binned(sample, name);
    return { ...column, values: listed, caption, histogram: { counts: bars, caption: `Histogram from ${caption}` } };
  }

  const shown = column.choices ? tallyChoices(sample, column) : counts;
  const total = column.choices ? sample.length : [...counts.values()].reduce((sum, count) => sum + count, 0);
  const bars = (column.choices ?? values).slice(0, MOST_BARS);
  const shares = bars.map((value) => `${formatCell(value)} ${percent((shown.get(value) ?? 0) / total)}`);
  return {
    ...column,
    values: listed,
    caption: bars.slice(0, 3).map(formatCell).join("; ") + (bars.length > 3 ? "; …" : ""),
    histogram: { counts: bars.map((value) => shown.get(value) ?? 0), values: bars, caption: shares.join(", ") },
  };
}

function tally(rows: TableRow[], name: string): Map<Category, number> {
  const counts = new Map<Category, number>();
  for (const { [name]: cell } of rows) if (cell !== null) counts.set(cell, (counts.get(cell) ?? 0) + 1);
  return counts;
}

function tallyChoices(rows: TableRow[], { name, choices = [], separator = ";" }: TableColumn): Map<Category, number> {
  const counts = new Map<Category, number>();
  for (const { [name]: cell } of rows) {
    const answers = cell === null ? [] : splitAnswers(String(cell), { choices, separator });
    for (const answer of answers) counts.set(answer, (counts.get(answer) ?? 0) + 1);
  }
  return counts;
}

/** A scale in its own order, numbers rising, and words with the commonest first. */
function inOrder(counts: Map<Category, number>, { levels = [], role }: TableColumn): Category[] {
  if (role === "ignore") return [...counts.keys()];
  const rank = (value: Category): number => {
    const place = (levels as readonly Category[]).indexOf(value);
    if (place >= 0) return place - levels.length - Number.MAX_SAFE_INTEGER / 2;
    return typeof value === "string" ? -(counts.get(value) ?? 0) : Number(value);
  };
  return [...counts.keys()].sort((a, b) => rank(a) - rank(b));
}

function rangeOf(rows: TableRow[], name: string): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const { [name]: cell } of rows) {
    if (typeof cell !== "number") continue;
    if (cell < least) least = cell;
    if (cell > most) most = cell;
  }
  return [least, most];
}

function binned(rows: TableRow[], name: string): number[] {
  const sorted = new Float64Array(rows.map((row) => row[name]).filter((cell) => typeof cell === "number")).sort();
  const skipped = Math.floor(sorted.length * TAIL);
  const [low, high] = [sorted[skipped], sorted[sorted.length - 1 - skipped]];
  // Bars of whole numbers each span as many of them, or the histogram would look like a comb.
  const width = sorted.every(Number.isInteger) ? Math.ceil((high - low + 1) / MOST_BARS) : (high - low) / MOST_BARS;
  const counts = new Array<number>(Math.min(Math.floor((high - low) / width) + 1 || 1, MOST_BARS)).fill(0);
  for (const value of sorted)
    counts[Math.min(Math.max(Math.floor((value - low) / width) || 0, 0), counts.length - 1)]++;
  return counts;
}
