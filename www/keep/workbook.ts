// The workbook: every row with its segment, then the profiles, the rules and the method.
import { type ColumnProfile, profiles } from "kcentroids";
import { type Cell, type TableColumn, type TableRow, writeXlsx } from "kcentroids/table";
import type { Naming, Sheet, Solution } from "../study/types.js";
import { inShownOrder, rowCounts } from "../study/words.js";
import { formatCell } from "../ui/format.js";
import { caveatsOf, columnNotes, methodOf, ROLE_NAMES } from "./method.js";
import { freeName } from "./rows.js";

type Worksheet = Parameters<typeof writeXlsx>[0][number];

export function workbook(sheet: Sheet, solution: Solution, naming: Naming): Uint8Array {
  const builders = [rowsSheet, profilesSheet, rulesSheet, methodSheet];
  return writeXlsx(builders.map((build) => build(sheet, solution, naming)));
}

/** Cells are as they came, except that numbers are numbers, so that a spreadsheet can add them up. */
function rowsSheet({ table }: Sheet, { labels, confidence }: Solution, { names, identities }: Naming): Worksheet {
  const added = ["segment", "segment number", "confidence"].map((name) => freeName(table, name));
  const rows = table.original.map((original, row) => {
    const [record, label] = [{ ...original }, labels[row]];
    for (const { name } of table.columns) {
      const cell = table.rows[row][name];
      if (typeof cell === "number" && !isWorded(original[name])) record[name] = cell;
    }
    const cells: Cell[] = label < 0 ? [] : [names[label], identities[label].number, confidence?.[row] ?? null];
    for (const [at, name] of added.entries()) record[name] = cells[at] ?? null;
    return record;
  });
  return { name: "Rows", rows, columns: [...table.source.header, ...added], formats: { [added[2]]: "0%" } };
}

/** Such as "5 - Very likely", where the number alone would lose the words. */
function isWorded(cell: Cell): boolean {
  return typeof cell === "string" && /\p{L}{4}/u.test(cell);
}

function profilesSheet(
  { table }: Sheet,
  { model, rows, weights, findings, labels }: Solution,
  naming: Naming,
): Worksheet {
  const order = inShownOrder(naming);
  const titles = order.map((label) => `${naming.identities[label].number}. ${naming.names[label]}`);
  const line = (column: string, measure: string, part: string, [all, ...each]: (number | null)[]): TableRow => ({
    Column: column,
    Measure: measure,
    Part: part,
    All: rounded(all),
    ...Object.fromEntries(order.map((label, at) => [titles[at], rounded(each[label])])),
  });
  const counts = rowCounts(labels, order.length);
  const sizes = [
    line("Size", "Rows", "", [counts.reduce((sum, count) => sum + count), ...counts]),
    line("Size", "% of all", "", [100, ...findings.segments.map(({ share }) => inPercent(share))]),
  ];
  const roles = new Map(findings.columns.map(({ name, role }) => [name, ROLE_NAMES[role]]));
  const lines = profiles(model, rows, { weights }).columns.flatMap((column) =>
    measuresOf(column).map(([measure, values]) =>
      line(titleOf(table.columns, column.name), measure, roles.get(column.name) ?? "", values),
    ),
  );
  return { name: "Profiles", wrap: true, rows: [...sizes, ...lines] };
}

/** Each with its value for all rows, and then for each segment. */
function measuresOf(column: ColumnProfile): [measure: string, values: (number | null)[]][] {
  if ("levels" in column) {
    const groups = [column.overall, ...column.clusters];
    return column.levels.map((level, at) => [
      `% ${formatCell(level)}`,
      groups.map(({ count, shares }) => (count > 0 ? inPercent(shares[at]) : null)),
    ]);
  }
  const groups = [column.overall, ...column.clusters];
  return [
    ["Mean", groups.map(({ mean }) => mean)],
    ["Median", groups.map(({ median }) => median)],
  ];
}

/** A name such as Q4_2 says little without its question. */
function titleOf(columns: readonly TableColumn[], name: string): string {
  const { label = name } = columns.find((column) => column.name === name) ?? {};
  return name.includes(label) || label.includes(name) ? name : `${name}: ${label}`;
}

function inPercent(share: number): number {
  return Math.round(1000 * share) / 10;
}

function rounded(value: number | null): number | null {
  if (value === null || !Number.isFinite(value)) return null;
  return Math.abs(value) >= 10 ? Math.round(value * 100) / 100 : Number(value.toPrecision(4));
}

function rulesSheet(_: Sheet, { findings }: Solution, naming: Naming): Worksheet {
  const rows = inShownOrder(naming).map((label) => {
    const { share, stability, rule, traits } = findings.segments[label];
    return {
      Number: naming.identities[label].number,
      Segment: naming.names[label],
      Share: share,
      Stability: rounded(stability),
      Rule: rule.text,
      Precision: rule.precision,
      Recall: rule.recall,
      Traits: traits.map(({ phrase, detail }) => `${phrase} (${detail})`).join("; "),
    };
  });
  return {
    name: "Rules",
    wrap: true,
    rows,
    formats: { Share: "0.0%", Stability: "0.00", Precision: "0%", Recall: "0%" },
  };
}

function methodSheet(sheet: Sheet, { findings, confidence }: Solution, naming: Naming): Worksheet {
  const lines = [
    ["Summary", findings.summary],
    ...methodOf(sheet, findings),
    ["Confidence", "The probability that a row belongs to its segment."],
    [
      "Precision and recall",
      "The share of a rule’s rows that are in the segment, and the share of the segment that it finds.",
    ],
    ...caveatsOf(sheet, findings, naming, confidence).map((caveat) => ["Caveat", caveat]),
    ...columnNotes(sheet, findings).map(({ name, role, note }) => [
      titleOf(sheet.table.columns, name),
      `${ROLE_NAMES[role]}. ${note}`,
    ]),
  ];
  return { name: "Method", wrap: true, rows: lines.map(([Topic, Account]) => ({ Topic, Account })) };
}
