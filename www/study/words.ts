// How findings are put, so that the page, the report and the workbook say the same.
import type { Rule, Segment, Structure, Trait } from "kcentroids";
import type { TableColumn } from "kcentroids/table";
import { counted, percent } from "../ui/format.js";
import { decisionsOf, sourceOf } from "./options.js";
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
const SHORT_TITLE = 5;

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

/** For each column, the analyst's title, or else its own in plain words. */
export function chartTitles(columns: readonly TableColumn[], { settings }: Findings): Record<string, string> {
  const typed = new Map(settings.columns.map(({ name, label }) => [name, label]));
  return Object.fromEntries(columns.map((column) => [column.name, typed.get(column.name) ?? plain(ownLabel(column))]));
}

/** `CREDIT_LIMIT` as "Credit limit". A short name may be an acronym, and one with digits a code. */
function plain(name: string): string {
  if (!/^[\p{L}_]{5,}$/u.test(name)) return name;
  const words = name.replace(/_+/g, " ").trim();
  return words === words.toUpperCase() ? words.slice(0, 1) + words.slice(1).toLowerCase() : words;
}

/** The question behind each trait, unless its phrase has all of it or the trait before has the same one. */
export function questionsBehind(
  traits: readonly Trait[],
  columns: readonly TableColumn[],
  findings: Findings,
): (string | undefined)[] {
  const questions = traits.map(({ column: name, phrase }) => {
    const source = sourceOf(findings.columns.find((each) => each.name === name) ?? { name });
    const column = columns.find((each) => each.name === source);
    const asked = column?.question ?? column?.label ?? source;
    const isQuestion = asked.includes("?") || asked.split(" ").length > SHORT_TITLE;
    return isQuestion && !phrase.toLowerCase().includes(asked.toLowerCase()) ? asked : undefined;
  });
  return questions.map((question, at) => (question === questions[at - 1] ? undefined : question));
}
