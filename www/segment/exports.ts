// The result as text to take away.
import { writeCsv } from "kcentroids/table";
import type { Analysis } from "./analysis.js";
import { roleOf } from "./sheet.js";

/** The rows as they came, in the file's own conventions, with a last column for the segment. */
export function rowsAsCsv({ sheet, model }: Analysis, names: string[]): string {
  const { original, source } = sheet.table;
  let column = "segment";
  for (let count = 2; source.header.includes(column); count++) column = `segment ${count}`;
  const records = original.map((row, index) => ({ ...row, [column]: names[model.labels[index]] ?? null }));
  // A spreadsheet opens a .csv by commas or semicolons only.
  const delimiter = source.delimiter === ";" || source.decimal === "," ? ";" : ",";
  return writeCsv(records, {
    columns: [...source.header, column],
    delimiter,
    decimal: source.decimal,
    byteOrderMark: true,
  });
}

/** A Node script that gives every row the same segment again. */
export function recipe({ sheet, options, k }: Analysis, names: string[]): string {
  const { source, table } = sheet;
  const reading = Object.values(source.options).some((value) => value !== undefined)
    ? `, ${literal(source.options)}`
    : "";
  const corrections = table.columns
    .filter((column) => roleOf(sheet, column) !== column.role)
    .map((column) => `, ${key(column.name)}: ${literal(roleOf(sheet, column))}`);
  return `import { readFileSync } from "node:fs";
import { kcca } from "kcentroids";
import { readTable } from "kcentroids/table";

${source.isFile ? "" : "// Save the table under this name first.\n"}const table = readTable(readFileSync(${literal(source.name)})${reading});
const types = Object.fromEntries(table.columns.map(({ name, role }) => [name, role]));
const model = kcca(table.rows, ${k}, {
  family: ${literal(options.family)},
  scale: ${literal(options.scale)},
  columns: ${corrections.length > 0 ? `{ ...types${corrections.join("")} }` : "types"},
  seed: ${options.seed},
});
const names = ${literal(names)};
console.log(Array.from(model.labels, (label) => names[label]).join("\\n"));
`;
}

function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return `{ ${members.map(([name, member]) => `${key(name)}: ${literal(member)}`).join(", ")} }`;
}

function key(name: string): string {
  // Only in brackets is this name a member like any other.
  if (name === "__proto__") return `["__proto__"]`;
  return /^[a-z_]\w*$/i.test(name) ? name : JSON.stringify(name);
}
