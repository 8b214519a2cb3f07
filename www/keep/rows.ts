import { type Table, writeCsv } from "kcentroids/table";

/** `name`, or else the first of "name 2", "name 3", ... that the table does not have. */
export function freeName({ source }: Table, name: string): string {
  let free = name;
  for (let count = 2; source.header.includes(free); count++) free = `${name} ${count}`;
  return free;
}

/** The rows as they came, in the file's own conventions, with a last column for the segment. */
export function rowsAsCsv(table: Table, labels: Int32Array, names: string[]): string {
  const { original, source } = table;
  const column = freeName(table, "segment");
  const records = original.map((row, index) => ({ ...row, [column]: names[labels[index]] ?? null }));
  // A spreadsheet opens a .csv by commas or semicolons only.
  const delimiter = source.delimiter === ";" || source.decimal === "," ? ";" : ",";
  return writeCsv(records, {
    columns: [...source.header, column],
    delimiter,
    decimal: source.decimal,
    byteOrderMark: true,
  });
}
