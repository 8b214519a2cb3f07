// The rows of the plot, from the top: lines with their labels, under the headings of their questions.
import { widest, wrap } from "../draw.js";
import type { Ruler } from "../surface.js";
import type { Line } from "./lines.js";

/** A column, with the lines that are drawn for it. */
export interface Entry {
  label: string;
  /** The question that it shares with other columns. */
  question?: string;
  isDescribed: boolean;
  lines: Line[];
}

export interface Row {
  /** A part divides the fitted columns from the described. Neither it nor a heading has a line. */
  kind: "part" | "heading" | "line";
  text: string;
  hint?: string;
  line?: Line;
  /** Whether it belongs to the heading above it. */
  isUnder?: boolean;
}

export interface PlacedRow extends Row {
  texts: string[];
  height: number;
}

export const TEXT_LINE = 14;
export const INDENT = 10;
export const STYLES = {
  part: { size: 12.5, weight: 650 },
  heading: { size: 12, weight: 600 },
  line: { size: 12 },
  hint: { size: 10.5 },
};
export const TIGHTEST_ROW = 15;
const PADDING = { part: 28, heading: 10, line: 10 };
/** A column's name and its category share a label up to this many letters. */
const LONGEST_JOINT_LABEL = 44;

/** The columns of one question come together, at the place of the first. */
export function rowsOf(entries: readonly Entry[]): Row[] {
  const [fitted, described] = [false, true].map((wanted) => {
    const groups = new Map<unknown, Entry[]>();
    for (const entry of entries.filter(({ isDescribed }) => isDescribed === wanted)) {
      const key = entry.question ?? entry;
      groups.set(key, [...(groups.get(key) ?? []), entry]);
    }
    return [...groups.values()].flatMap(groupRows);
  });
  const divider: Row = { kind: "part", text: "Described only: these had no say in the segments" };
  return described.length > 0 ? [...fitted, divider, ...described] : fitted;
}

function groupRows(group: Entry[]): Row[] {
  const [{ question, label, lines }] = group;
  const isLong = lines.some(({ level }) => level !== undefined && (label + level).length > LONGEST_JOINT_LABEL);
  const heading = question ?? (lines.length > 1 || isLong ? label : undefined);
  const rows = group.flatMap((entry) =>
    entry.lines.map((line): Row => {
      const parts = [entry.label === heading ? undefined : entry.label, line.level].filter(
        (part) => part !== undefined,
      );
      return { kind: "line", text: parts.join(": "), hint: line.hint, line, isUnder: heading !== undefined };
    }),
  );
  const withHintsOnce = rows.map((row, at) => (row.hint === rows[at - 1]?.hint ? { ...row, hint: undefined } : row));
  return heading === undefined ? rows : [{ kind: "heading", text: heading }, ...withHintsOnce];
}

export function widestLabel(ruler: Ruler, rows: readonly Row[]): number {
  const widthOf = ({ text, hint = "", isUnder }: Row): number =>
    Math.max(widest(ruler, [text]), widest(ruler, [hint], STYLES.hint)) + (isUnder ? INDENT : 0) + 2;
  return rows.reduce((most, row) => (row.line ? Math.max(most, widthOf(row)) : most), 0);
}

/** Each row as high as its wrapped text needs. Headings span the `whole` width. */
export function placeRows(ruler: Ruler, rows: readonly Row[], labelWidth: number, whole: number): PlacedRow[] {
  return rows.map((row) => {
    const width = row.line ? labelWidth - (row.isUnder ? INDENT : 0) : whole;
    const texts = wrap(ruler, row.text, width, labelWidth < 160 ? 6 : 4, STYLES[row.kind]);
    return { ...row, texts, height: (texts.length + (row.hint ? 1 : 0)) * TEXT_LINE + PADDING[row.kind] };
  });
}

/** If the rows are higher than `room`, each gets one line of text, and those that still do not fit are left out. */
export function fitRows(rows: PlacedRow[], room: number): PlacedRow[] {
  if (heightOfRows(rows) <= room + 1) return rows;
  const kept = rows.slice(0, Math.max(Math.floor(room / TIGHTEST_ROW), rows.findIndex(({ line }) => line) + 1));
  while (!kept.at(-1)?.line) kept.pop();
  const height = Math.min(Math.max(room / kept.length, TIGHTEST_ROW), TEXT_LINE + PADDING.line);
  return kept.map((row) => ({ ...row, texts: [row.text], hint: undefined, height }));
}

export function heightOfRows(rows: readonly PlacedRow[]): number {
  return rows.reduce((sum, { height }) => sum + height, 0);
}
