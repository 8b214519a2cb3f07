import { readFileSync } from "node:fs";
import { readTable } from "kcentroids/table";

export const fixture = (name) => readFileSync(new URL(`../fixtures/tables/${name}`, import.meta.url));

/** The names of the columns, then the values of each row. */
export function matrix(input, options) {
  const { columns, rows } = readTable(input, options);
  const names = columns.map(({ name }) => name);
  return [names, ...rows.map((row) => names.map((name) => row[name]))];
}

export const noteCodes = (input, options) => readTable(input, options).notes.map(({ code }) => code);
