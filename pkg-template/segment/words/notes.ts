// What was done to each column, and what was found, in sentences.
import type { Treatment } from "../../engine/generated/bindings.js";
import { describe } from "../../errors.js";
import type { Reading } from "../read.js";
import type { Segment, SegmentColumn, Structure } from "../types.js";
import { figure, listed, plural } from "./text.js";

/** Hennig's (2007) thresholds for the mean Jaccard index of a cluster. */
const STABLE_FROM = 0.85;
const DISSOLVED_BELOW = 0.6;

const STRUCTURES: Record<Structure, string> = {
  natural: "They are natural: the rows fall into separate groups, with few rows between them.",
  reproducible:
    "They are reproducible: there are no clear gaps between all of them, but other samples are cut in much the same places.",
  constructed:
    "They are constructed: the rows do not fall into this many groups by themselves, so this is one useful cut among several.",
};

/** `wild` counts the cells below and above the coding's limits, and `original` the column that this one repeats. */
export function treated(
  reading: Reading,
  treatment?: Treatment,
  wild: readonly number[] = [],
  original?: Reading,
): SegmentColumn {
  const { column, label, note, settings } = reading;
  const plain = { ...column, label, weight: 0, transform: "none" } as const;
  if (!treatment) return { ...plain, role: reading.role === "describe" ? "describe" : "ignore", note };
  switch (treatment.fate) {
    case "constant":
      return { ...plain, role: "ignore", note: "Left out, because it has one value throughout." };
    case "repeats":
      return {
        ...plain,
        role: "ignore",
        note: `Left out, because it repeats ${describe(original?.label)}, which would then count twice.`,
      };
    case "unrelated":
      return {
        ...plain,
        role: "describe",
        note: `${note} It only describes the segments, because it goes with no other column and could only split the rows by itself.`,
      };
    case "described":
      return {
        ...plain,
        role: "describe",
        note: /only describe/.test(note) ? note : `${note} It only describes the segments, as asked.`,
      };
  }
  const { knee, limits } = treatment.coding;
  const sentences = [note];
  if (knee !== undefined)
    sentences.push(
      `They are compared by ratios (on a log scale), ${settings.transform ? "as asked" : "because a few are far larger than most"}.`,
    );
  else if (column.type === "numeric") sentences.push("They are standardised, so their unit does not matter.");
  limits?.forEach((limit, end) => {
    const side = `${end === 0 ? "below" : "above"} ${figure(limit)}`;
    const values = plural(wild[end], `value ${side} counts`, `values ${side} count`);
    if (wild[end] > 0) sentences.push(`${values} as ${figure(limit)}.`);
  });
  return { ...column, label, role: "fit", transform: knee === undefined ? "none" : "log", note: sentences.join(" ") };
}

export function summaryOf(segments: readonly Segment[], structure: Structure, rows: number): string {
  if (segments.length === 1) return `All ${plural(rows, "row")} are in one segment.`;
  const opening = `The ${plural(rows, "row")} are in ${segments.length} segments.`;
  if (segments.some(({ recoveries }) => recoveries.length === 0))
    return `${opening} Their stability has not been tested.`;
  const stable = segments.filter(({ stability }) => stability >= STABLE_FROM).length;
  const dissolved = segments.filter(({ stability }) => stability < DISSOLVED_BELOW).length;
  const kinds: [count: number, one: string, many: string][] = [
    [stable, "is stable", "are stable"],
    [segments.length - stable - dissolved, "is fairly stable", "are fairly stable"],
    [dissolved, "often does not come back", "often do not come back"],
  ];
  const some = (count: number): string => (count < segments.length ? String(count) : count === 2 ? "both" : "all");
  const parts = kinds
    .filter(([count]) => count > 0)
    .map(([count, one, many]) => `${some(count)} ${count > 1 ? many : one}`);
  const verdict = dissolved === segments.length ? "they seldom come back, so treat them as a sketch" : listed(parts);
  return `${opening} ${STRUCTURES[structure]} When the rows are resampled, ${verdict}.`;
}
