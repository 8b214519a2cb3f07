import { isRecord } from "../check.js";
import { type ColumnAbout, withMarks, withWritten } from "../data/marks.js";
import { describe, KCentroidsError } from "../errors.js";
import { parseNumeral } from "./numbers.js";
import type { TableColumn, TableRow } from "./types.js";
import { textsOf } from "./written.js";

/**
 * A copy of an array of rows that knows its columns as `table.rows` does: which are identifiers, dates or codes, and
 * their labels, questions and levels. `filter`, `map`, JSON and `postMessage` all lose that.
 *
 * @example
 * const model = kcca(withColumns(table.rows.filter((row) => row.member), table.columns), 3);
 */
export function withColumns<Row extends TableRow>(rows: readonly Row[], columns: readonly TableColumn[]): Row[] {
  for (const [name, list] of Object.entries({ rows, columns })) {
    if (Array.isArray(list) && list.every(isRecord)) continue;
    throw new KCentroidsError("INVALID_DATA", `${name} must be an array of objects, but is ${describe(list)}.`);
  }
  const hidesNumbers = (name: string): boolean =>
    [...new Set(rows.map((row) => row[name]))].some((value) => parseNumeral(String(value)));
  const deceptive = columns.filter(({ name, role }) => role === "ignore" || (role === "nominal" && hidesNumbers(name)));
  const described = columns.filter(({ label, question, levels }) => label || question || levels);
  const [copy, textOf] = [[...rows], textsOf(columns)];
  if (textOf) withWritten(copy, (row, name) => textOf(copy[row], name));
  return withMarks(copy, {
    types: new Map(deceptive.map(({ name, role }) => [name, role])),
    about: new Map(described.map((column) => [column.name, aboutOf(column)])),
  });
}

function aboutOf({ label, question, levels }: TableColumn): ColumnAbout {
  return { ...(label && { label }), ...(question && { question }), ...(levels && { levels }) };
}
