// How findings are put, so that the page, the report and the workbook say the same.
import type { Rule, Segment, Structure, Trait } from "kcentroids";
import type { TableColumn } from "kcentroids/table";
import { counted, percent } from "../ui/format.js";
import { decisionsOf } from "./options.js";
import type { Findings, Naming, Role } from "./types.js";

export const STRUCTURES: Record<Structure, string> = {
  natural: "Natural",
  reproducible: "Reproducible",
  constructed: "Constructed",
};

/** Hennig's (2007) thresholds, which the summary of `segment` uses too. */
export const STABLE = 0.85;
export const FAIRLY_STABLE = 0.6;
/** Among many columns, some differ by two standard errors through chance alone. */
const TELLING_ERRORS = 2.5;
/** In words. */
const SHORT_QUESTION = 5;

/** Nothing if the segment's stability was not tested. */
export function stabilityWord({ stability, recoveries }: Segment): string | undefined {
  if (recoveries.length === 0) return undefined;
  if (stability >= STABLE) return "stable";
  return stability >= FAIRLY_STABLE ? "fairly stable" : "unstable";
}

/** Rounded down, so that 0.85 never stands beside "fairly stable". */
export function stabilityFigure({ stability }: Segment): string {
  return (Math.floor(stability * 100 + 1e-9) / 100).toFixed(2);
}

export function ruleQuality({ precision, recall }: Rule): string {
  return `Finds ${percent(recall)} of the segment; ${percent(precision)} of those it finds belong.`;
}

/**
 * A segment's traits among the columns that made the segments, and those among the columns that only describe them
 * which chance would not explain. `counts` are the rows in each segment.
 */
export function traitsByRole({ traits }: Segment, label: number, counts: number[]): [Trait[], Trait[]] {
  const others = counts.reduce((sum, count) => sum + count) - counts[label];
  const least = TELLING_ERRORS * Math.sqrt(1 / counts[label] + 1 / others);
  return [
    traits.filter(({ described }) => !described),
    traits.filter(({ described, effect }) => described && Math.abs(effect) >= least),
  ];
}

/** The number of rows in each segment. A segment's own `size` is their weight, if they have weights. */
export function rowCounts(labels: Int32Array, k: number): number[] {
  const counts = new Array<number>(k).fill(0);
  for (const label of labels) if (label >= 0) counts[label]++;
  return counts;
}

export function columnCount({ columns }: Findings, role: Role): number {
  return [...decisionsOf(columns).values()].filter((column) => column.role === role).length;
}

export function basisOf(findings: Findings): string {
  const rows = rowCounts(findings.labels, findings.segments.length).reduce((sum, count) => sum + count);
  const [described, { weights }] = [columnCount(findings, "describe"), findings.settings];
  return [
    counted(rows, "row"),
    counted(columnCount(findings, "fit"), "column"),
    ...(described > 0 ? [`${described} more described`] : []),
    ...(weights === undefined ? [] : [`weighted by ${weights}`]),
  ].join(" · ");
}

/** The labels, in the order of the segments' numbers. */
export function inShownOrder({ identities }: Naming): number[] {
  return [...identities.keys()].sort((a, b) => identities[a].number - identities[b].number);
}

/** What to call a column under the heading of its question. */
export function ownLabel({ name, label = name, question }: TableColumn): string {
  // A question that is asked twice has its code after it, to tell the two apart.
  const asked = [question, question?.replace(/ \([^()]*\)$/, "")].find((text) => text && label.startsWith(text));
  if (!asked) return label;
  const rest = label.slice(asked.length).replace(/^[\s:–-]+/, "");
  return rest.replace(/^\[(.*)\]$/, "$1") || label;
}

/** For each column, the analyst's title; else the cards' words for a name such as `CREDIT_LIMIT`; else its label. */
export function chartTitles(columns: readonly TableColumn[], findings: Findings): Record<string, string> {
  const typed = new Map(findings.settings.columns.map(({ name, label }) => [name, label]));
  const worded = new Map(findings.columns.map(({ name, label }) => [name, label]));
  const titleOf = (column: TableColumn): string => {
    const [own, words = ""] = [ownLabel(column), worded.get(column.name)];
    const letters = (text: string): string => text.toLowerCase().replace(/[\s_.]/g, "");
    return letters(words) === letters(own) && words !== "" ? words[0].toUpperCase() + words.slice(1) : own;
  };
  return Object.fromEntries(columns.map((column) => [column.name, typed.get(column.name) ?? titleOf(column)]));
}

/** The whole of a long question, if a trait's phrase has only a few words of it. */
export function fullQuestion(columns: readonly TableColumn[], { column: name, phrase }: Trait): string | undefined {
  const column = columns.find((each) => each.name === name);
  // That of a grid or of tick boxes would be repeated on every line, so the item stands for it.
  const asked = column ? ownLabel(column) : "";
  return asked.split(" ").length > SHORT_QUESTION && !phrase.toLowerCase().includes(asked.toLowerCase())
    ? asked
    : undefined;
}
