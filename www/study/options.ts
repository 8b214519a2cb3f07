// From the analyst's settings to the library's options. The page's fits and the code that it writes both use these.
import type { KccaOptions, SegmentColumn, SegmentColumnOptions, SegmentOptions } from "kcentroids";
import type { TableColumn } from "kcentroids/table";
import type { Settings } from "./types.js";

/** A column of this name is most likely an earlier answer, which would only be found again. */
const KNOWN_LABELS = /^(class|cluster|segment)( \d+)?$/i;

export function holdsKnownLabels(name: string): boolean {
  return KNOWN_LABELS.test(name);
}

export function defaultSettings(columns: readonly TableColumn[]): Settings {
  const known = columns.filter(({ name, role }) => role !== "ignore" && holdsKnownLabels(name));
  return { columns: known.map(({ name }) => ({ name, role: "describe" })), filters: [], seed: 1 };
}

/** All but `k` and `weights`. */
export function segmentOptions({ columns, weights, seed }: Settings): SegmentOptions {
  const choices = columns.filter(({ name }) => name !== weights);
  const entries = choices.flatMap(({ name, role, ...rest }): [string, SegmentColumnOptions | "ignore"][] => {
    if (role === "ignore") return [[name, "ignore"]];
    // A weight is what keeps `segment` from leaving a column out.
    const given = role === "fit" ? { ...rest, weight: 1 } : rest;
    return Object.values(given).some((value) => value !== undefined) ? [[name, given]] : [];
  });
  if (weights !== undefined) entries.push([weights, "ignore"]);
  const describe = choices.filter(({ role }) => role === "describe").map(({ name }) => name);
  return {
    columns: entries.length > 0 ? Object.fromEntries(entries) : undefined,
    describe: describe.length > 0 ? describe : undefined,
    seed,
  };
}

/** The name of the table's column that a column of the result was made from. */
export function sourceOf({ name, choice }: Pick<SegmentColumn, "name" | "choice">): string {
  return choice?.column ?? name;
}

/** What was done to each column of the table. One with several answers in a cell goes by the answer that counts most. */
export function decisionsOf(columns: readonly SegmentColumn[]): Map<string, SegmentColumn> {
  const decisions = new Map([...columns].reverse().map((column) => [sourceOf(column), column]));
  for (const [name, decision] of decisions) {
    if (!decision.choice) continue;
    const answers = columns.filter((column) => sourceOf(column) === name);
    const used = answers.filter(({ role }) => role === "fit").length;
    const part = used > 0 && used < answers.length ? ` ${used} of them make the segments.` : "";
    const note = `Several answers in a cell. Each of the ${answers.length} is taken as a yes or no.${part}`;
    decisions.set(name, { ...decision, label: name, note });
  }
  return decisions;
}

/** For a family of the analyst's choice, on the columns that `segment` would use and with the types that it gave them. */
export function familyOptions(
  { family, scale, seed }: Settings,
  decided: readonly SegmentColumn[],
  columns: readonly TableColumn[],
): KccaOptions {
  const fitted = new Map(decided.filter(({ role }) => role === "fit").map((column) => [column.name, column]));
  const types = columns.map(({ name }) => {
    const { type = "ignore", levels } = fitted.get(name) ?? {};
    return [name, levels && type === "ordinal" ? { type, levels } : type] as const;
  });
  const hasNumbers = [...fitted.values()].some(({ type }) => type === "numeric");
  const usual = family === "gower" ? "range" : hasNumbers ? "standard" : "none";
  return { family, scale: scale ?? usual, columns: Object.fromEntries(types), seed };
}

/** A column in which `segment` takes some cells for gaps: all but its numbers, or all but the `levels` of its scale. */
export type Strays = Pick<SegmentColumn, "name" | "levels">;

/** `kcca` would refuse those cells, so they are blanked for it. */
export function straysIn(decided: readonly SegmentColumn[], columns: readonly TableColumn[]): Strays[] {
  const read = new Map(columns.map((column) => [column.name, column]));
  return decided.flatMap(({ name, role, type, levels }): Strays[] => {
    const column = role === "fit" ? read.get(name) : undefined;
    if (column && type === "numeric") return column.type === "mixed" ? [{ name }] : [];
    return column && levels && levels.length < column.distinct ? [{ name, levels }] : [];
  });
}
