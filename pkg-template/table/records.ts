// Turns the rows of a layout into named, typed records.
import { readColumns } from "./columns.js";
import type { Grid } from "./grid.js";
import type { Layout } from "./layout/layout.js";
import { givenName, hasRowLabels, nameColumns } from "./layout/names.js";
import { invalidTable } from "./messages.js";
import { describeColumns } from "./survey/describe.js";
import type { Cell, ReadTableOptions, Table, TableNote, TableRow } from "./types.js";
import { withColumns } from "./with-columns.js";
import { keepTexts } from "./written.js";

export function buildTable(grid: Grid, layout: Layout, options: ReadTableOptions, notes: TableNote[]): Table {
  const { body, used } = layout;
  const labelled = hasRowLabels(layout, options, notes);
  const indices = used.slice(labelled ? 1 : 0);
  if (indices.length === 0) throw invalidTable("The table has no columns with data.");
  const names = nameColumns(layout, indices, notes);
  const hints = describeColumns({
    names: indices.map((index) => givenName(layout, index)),
    hints: indices.map((index) => layout.hints[index] ?? {}),
    isSurvey: layout.isSurvey,
  });
  const places = names.map((name, at) => ({ name, index: indices[at], hint: hints[at] }));
  const { read, decimal } = readColumns(grid, body, places, options, notes);
  const columns = read.map(({ column }) => column);
  if (
    grid.source.format === "csv" &&
    !options.delimiter &&
    used.length === 1 &&
    /nominal|identifier/.test(columns[0].type)
  ) {
    notes.push({ code: "DELIMITER", option: "delimiter", message: "Found no delimiter, and read one column of text." });
  }

  const records = toRecords(names, body.length, (row, at) => read[at].values[row]);

  const header = labelled ? [givenName(layout, used[0]), ...names] : names;
  if (labelled && names.includes(header[0])) header[0] = "";
  const original = toRecords(header, body.length, (row, at) => body[row].cells[used[at]] ?? null);
  const values = read.map((column) => column.values);
  keepTexts(columns, values, records, [...original]);
  return { rows: withColumns(records, columns), columns, notes, original, source: { ...grid.source, decimal, header } };
}

function toRecords(names: string[], length: number, cellAt: (row: number, column: number) => Cell): TableRow[] {
  // A copy of a template has every name as its own member, so that assigning to `__proto__` is ordinary.
  const template: TableRow = Object.fromEntries(names.map((name) => [name, null]));
  return Array.from({ length }, (_, row) => {
    const record = { ...template };
    for (let column = 0; column < names.length; column++) record[names[column]] = cellAt(row, column);
    return record;
  });
}
