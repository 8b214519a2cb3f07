import { kcca } from "kcentroids";
import {
  type Cell,
  type ChosenColumnType,
  type DecimalMark,
  KCentroidsError,
  type ReadTableOptions,
  readTable,
  type Table,
  type TableColumn,
  type TableColumnType,
  type TableFormat,
  type TableNote,
  type TableRow,
  type TableSource,
  type WriteCsvOptions,
  writeCsv,
} from "kcentroids/table";
import * as is from "./expect.js";
import { check, has, same } from "./expect.js";
import { codeOf } from "./fit.js";

const CSV = "A title\nrow;mass;share;town\na;1,5 kg;10%;Oslo\nb;2,5 kg;-99;NA\nc;9,5 kg;30%;Oslo\nThe end";

function useOptions(): void {
  const decimal: DecimalMark = ",";
  const options: ReadTableOptions = {
    format: "csv",
    encoding: "utf-8",
    delimiter: ";",
    decimal,
    percent: "number",
    skipLines: 1,
    skipFooter: 1,
    header: true,
    rowLabels: true,
    missing: [-99, "refused"],
    notMissing: ["NA"],
    mergeSpellings: false,
    columns: { town: "nominal" },
  };
  const table: Table = readTable(new TextEncoder().encode(CSV), options);
  const row: TableRow = table.rows[1];
  const cells: Cell[] = Object.values(row);
  same(cells, [2.5, null, "NA"]);
  has(table, { original: is.list(is.record(is.nullable(is.category))) });

  const column: TableColumn = table.columns[0];
  has(column, { name: is.text, type: is.text, missing: is.number, distinct: is.number, unit: is.optional(is.text) });
  same([column.type, column.role, column.unit], ["numeric", "numeric", "kg"]);
  const columns = Object.fromEntries(table.columns.map(({ name, role }) => [name, role]));
  same(kcca(table.rows, 2, { columns }).k, 2);

  const source: TableSource = table.source;
  has(source, { encoding: is.optional(is.text), delimiter: is.optional(is.text), header: is.list(is.text) });
  same([source.format, source.encoding, source.delimiter, source.decimal], ["csv", "utf-8", ";", ","]);
}

function useFormatsAndTypes(): void {
  const formats: TableFormat[] = ["json", "xlsx"];
  const json = JSON.stringify({ first: [{ x: 1 }, { x: 2 }], second: [{ x: "5%" }, { x: "6%" }] });
  for (const sheet of ["second", 1]) {
    const { source, rows } = readTable(json, { format: formats[0], sheet, percent: "fraction" });
    const sheets: [string | undefined, string[] | undefined] = [source.sheet, source.sheets];
    same([sheets, rows[0].x], [["second", ["first", "second"]], 0.05]);
  }
  same(
    codeOf(() => readTable(new TextEncoder().encode(json).buffer, { format: formats[1] })),
    "INVALID_TABLE",
  );

  const chosen: ChosenColumnType[] = ["numeric", "binary", "nominal", "identifier", "date"];
  for (const type of chosen) same(readTable("x,y\n0,1\n1,2", { columns: { x: type } }).columns[0].type, type);
  const onlyInferred: TableColumnType[] = ["mixed", "empty"];
  same(readTable("x,y\n1,\n2,").columns[1].type, onlyInferred[1]);
}

export function useTables(): void {
  useOptions();
  useFormatsAndTypes();

  const notes: TableNote[] = readTable("x;y\n1,5;2\n2,5;3").notes;
  const [note] = notes.filter(({ code }) => code === "DECIMAL_COMMA");
  has(note, { code: is.text, message: is.text, column: is.optional(is.text) });
  const option: keyof ReadTableOptions | undefined = note.option;
  same(option, "decimal");

  const writing: WriteCsvOptions = { columns: ["y", "x"], delimiter: ";", decimal: ",", byteOrderMark: true };
  same(writeCsv([{ x: 1.5 }], { decimal: "." }).split(/\r?\n/, 2), ["x", "1.5"]);
  same(writeCsv([{ x: 1.5, y: "a" }], writing).split(/\r?\n/, 2), ["\ufeffy;x", "a;1,5"]);
  check(new KCentroidsError("INVALID_TABLE", "A message.") instanceof Error, "the table entry has the error class");
}
