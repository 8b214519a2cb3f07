// The method and the caveats, in words for a client. The report and the workbook both give them.
import type { SegmentColumn } from "kcentroids";
import { decisionsOf, familyOptions, sourceOf } from "../study/options.js";
import { describeFilter } from "../study/select.js";
import { FAMILIES, type Findings, type Naming, type Role, SCALES, type Sheet } from "../study/types.js";
import {
  columnCount,
  FAIRLY_STABLE,
  inShownOrder,
  ownLabel,
  rowCounts,
  STABLE,
  stabilityWord,
} from "../study/words.js";
import { counted, formatNumber, percent, quotedList } from "../ui/format.js";

export const ROLE_NAMES: Record<Role, string> = { fit: "Used", describe: "Described only", ignore: "Left out" };

/** A segment of fewer rows has figures that chance moves a good deal. */
const FEW_ROWS = 30;
/** The book's rule of thumb for a survey's size (Dolnicar, Grün and Leisch 2018). */
const ROWS_FOR_EACH_COLUMN = 100;
const MANY_GAPS = 0.2;
const UNSURE = 0.6;

export function methodOf({ origin, table }: Sheet, findings: Findings): [heading: string, text: string][] {
  const { settings, segments, candidates, suggestedK } = findings;
  const filters = settings.filters.flatMap((filter) => describeFilter(filter) ?? []);
  const data = [
    `${origin.name} has ${counted(table.rows.length, "row")} and ${counted(table.columns.length, "column")}.`,
    `${counted(columnCount(findings, "fit"), "column")} made the segments.`,
    ...(filters.length > 0 ? [`Only rows where ${filters.join(", and ")} took part.`] : []),
    ...(settings.weights === undefined ? [] : [`Rows are weighted by “${settings.weights}”, and so are all shares.`]),
  ];
  const tried =
    candidates.length > 1 ? `Every number from ${candidates[0].k} to ${candidates.at(-1)?.k} was tried. ` : "";
  const choice =
    segments.length === suggestedK
      ? `${suggestedK} was chosen automatically, by how stable the segments are, how well they fit, and the gaps between them.`
      : `The analyst chose ${segments.length}; the automatic choice was ${suggestedK}.`;
  const samples = segments[0].recoveries.length;
  const stability =
    samples > 0
      ? `The rows were drawn again at random ${samples} times, and segmented afresh. A segment’s stability is its mean overlap with the segment most like it, from 0 to 1: stable from ${STABLE}, fairly stable from ${FAIRLY_STABLE}.`
      : "It was not tested for this method.";
  return [
    ["Data", data.join(" ")],
    ["Segments", fitOf(findings, table.columns)],
    ["Their number", tried + choice],
    ["Stability", stability],
    [
      "Traits and rules",
      "Traits are ranked by how far the segment lies from all other rows, in standard deviations (Cohen’s d, or h for shares). A rule is a short test that picks out most of a segment; the segments themselves rest on all the columns used.",
    ],
    [
      "Software",
      `kcentroids, with the seed ${settings.seed}, after Dolnicar, Grün and Leisch, Market Segmentation Analysis (2018).`,
    ],
  ];
}

function fitOf({ settings, columns }: Findings, read: Sheet["table"]["columns"]): string {
  if (!settings.family) {
    return "Columns were put on a common footing, as listed for each. Segments were started from several views of the data and refined under one statistical model of numbers and categories (a finite mixture), and the best fit was kept. Each row is in its most likely segment.";
  }
  const { scale = "none" } = familyOptions(settings, columns, read);
  return `The analyst chose the family ${FAMILIES[settings.family]}, with the scaling “${SCALES[scale]}”. Each row is in the segment whose centre is nearest.`;
}

export interface ColumnNote extends Pick<SegmentColumn, "name" | "label" | "role" | "note"> {
  question?: string;
}

/** One for each column of the table. */
export function columnNotes({ table }: Sheet, { columns, settings }: Findings): ColumnNote[] {
  const decisions = decisionsOf(columns);
  return table.columns.map((column) => {
    const { name, question } = column;
    const { role = "ignore", note = "" } = decisions.get(name) ?? {};
    return {
      name,
      label: ownLabel(column),
      question,
      role,
      note: name === settings.weights ? "The survey weights." : note,
    };
  });
}

export function caveatsOf(sheet: Sheet, findings: Findings, naming: Naming, confidence?: Float64Array): string[] {
  const { segments, structure, labels, columns } = findings;
  const counts = rowCounts(labels, segments.length);
  const rows = counts.reduce((sum, count) => sum + count);
  const namesWhere = (test: (label: number) => boolean): string =>
    quotedList(
      inShownOrder(naming)
        .filter(test)
        .map((label) => naming.names[label]),
      12,
    );
  const unstable = namesWhere((label) => stabilityWord(segments[label]) === "unstable");
  const small = namesWhere((label) => counts[label] < FEW_ROWS);
  const used = new Set(columns.filter(({ role }) => role === "fit").map(sourceOf));
  const gappy = sheet.table.columns
    .filter(({ name, missing }) => used.has(name) && missing > MANY_GAPS * labels.length)
    .map(({ name, label }) => label ?? name);
  const unsure = labels.reduce(
    (count, label, row) => count + Number(label >= 0 && Number(confidence?.[row]) < UNSURE),
    0,
  );
  return [
    structure === "constructed" &&
      "The rows do not fall into these groups by themselves. They are one useful way to divide the data, and another sample could be divided differently.",
    structure === "reproducible" &&
      "The segments shade into one another. Rows near a border are much like their neighbours on the other side.",
    unstable && `Not found again reliably in other samples, and so a weak basis for decisions: ${unstable}.`,
    small && `With fewer than ${FEW_ROWS} rows, the figures of these are rough: ${small}.`,
    rows < (ROWS_FOR_EACH_COLUMN / 2) * used.size &&
      `${counted(rows, "row")} are few for ${counted(used.size, "column")}. The usual advice is ${formatNumber(ROWS_FOR_EACH_COLUMN)} rows for each column.`,
    gappy.length > 0 &&
      `Over ${percent(MANY_GAPS)} of the cells are blank in ${gappy.length > 3 ? `${gappy.length} of the columns used` : quotedList(gappy)}. Their figures are of the rows that have a value.`,
    unsure >= 0.01 * rows &&
      `${percent(unsure / rows)} of the rows are less than ${percent(UNSURE)} sure of their segment.`,
    ...findings.remarks,
    "Segments describe who is alike in these columns. They do not show causes, nor how anyone will respond to an offer.",
  ].filter((caveat): caveat is string => Boolean(caveat));
}
