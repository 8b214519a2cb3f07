// What was done to each column, and what was found, in sentences.
import type { Treatment } from "../../engine/generated/bindings.js";
import { describe } from "../../errors.js";
import type { Reading } from "../read.js";
import type { Segment, SegmentColumn, Structure } from "../types.js";
import { figure, plural } from "./text.js";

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

/** `wild` is the number of cells beyond the coding's limits, and `original` the column that this one repeats. */
export function treated(reading: Reading, treatment?: Treatment, wild = 0, original?: Reading): SegmentColumn {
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
  if (limits && wild > 0)
    sentences.push(
      `${plural(wild, "extreme value is", "extreme values are")} drawn in to the range from ${figure(limits[0])} to ${figure(limits[1])}.`,
    );
  return { ...column, label, role: "fit", transform: knee === undefined ? "none" : "log", note: sentences.join(" ") };
}

export function summaryOf(segments: readonly Segment[], structure: Structure, rows: number): string {
  if (segments.length === 1) return `All ${plural(rows, "row")} are in one segment.`;
  const opening = `The ${plural(rows, "row")} are in ${segments.length} segments.`;
  if (segments.some(({ recoveries }) => recoveries.length === 0))
    return `${opening} Their stability has not been tested.`;
  const count = (holds: (stability: number) => boolean): number =>
    segments.filter(({ stability }) => holds(stability)).length;
  const [stable, dissolved] = [count((value) => value >= STABLE_FROM), count((value) => value < DISSOLVED_BELOW)];
  const some = (part: number): string =>
    part === segments.length ? (part === 2 ? "both" : "all") : part === 0 ? "none" : String(part);
  const loose =
    dissolved === 0 ? "" : `, and ${some(dissolved)} often ${dissolved === 1 ? "does" : "do"} not come back`;
  return `${opening} ${STRUCTURES[structure]} When the rows are resampled, ${some(stable)} of them ${stable <= 1 ? "is" : "are"} stable${loose}.`;
}
