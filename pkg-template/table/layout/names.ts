// The names of the columns.
import { isBlank } from "../grid.js";
import { listed } from "../messages.js";
import type { ReadTableOptions, TableNote } from "../types.js";
import { oneLine } from "../words.js";
import type { Layout } from "./layout.js";

export function hasRowLabels({ header, used }: Layout, options: ReadTableOptions, notes: TableNote[]): boolean {
  if (options.rowLabels !== undefined) return options.rowLabels;
  if (!header || used.length < 2) return false;
  // pandas and readr give these names to an unnamed column, which then come back in the next export.
  const name = header[used[0]];
  if (!isBlank(name) && name !== "Unnamed: 0" && name !== "...1") return false;
  const message = "The first column has no name, so it labels the rows and is no variable.";
  notes.push({ code: "ROW_LABELS", option: "rowLabels", message });
  return true;
}

export function givenName({ header }: Layout, index: number): string {
  return oneLine(header?.[index]);
}

/** Unnamed columns are numbered from 1, and a repeated name gets a count. */
export function nameColumns(layout: Layout, indices: number[], notes: TableNote[]): string[] {
  const given = indices.map((index) => givenName(layout, index));
  const taken = new Set(given);
  const counts = new Map<string, number>();
  const names = given.map((name, at) => {
    const base = name || `column${at + 1}`;
    let count = (counts.get(base) ?? 0) + 1;
    const numbered = (): string => (count === 1 ? base : `${base}_${count}`);
    if (name === "" || count > 1) while (taken.has(numbered())) count++;
    if (name !== "") counts.set(base, count);
    taken.add(numbered());
    return numbered();
  });
  const invented = names.filter((name, at) => name !== given[at]);
  if (layout.header && invented.length > 0) {
    notes.push({ code: "COLUMN_NAMES", message: `Columns with no name, or a repeated one, are ${listed(invented)}.` });
  }
  return names;
}
