// A table that has been read, and the part that each of its columns plays.
import type { ReadTableOptions, Table, TableColumn } from "kcentroids/table";

/** A file, a sample or pasted cells, and how to read it. */
export interface Source {
  name: string;
  content: Uint8Array | string;
  options: ReadTableOptions;
  /** Whether there is a file of this name for the code to read. */
  isFile: boolean;
}

export type Role = "numeric" | "ordinal" | "binary" | "nominal" | "ignore";

export interface Sheet {
  source: Source;
  table: Table;
  /** The user's corrections, by column name. */
  chosen: ReadonlyMap<string, Role>;
}

/** Beyond this, nearly every pair of rows differs in the column, so it says little. */
const MOST_CATEGORIES = 50;

/** Why a column is left out unless the user says otherwise. */
export function reasonToOmit({ name, type, distinct }: TableColumn): string | undefined {
  if (type === "empty") return "empty";
  if (type === "identifier") return "looks like identifiers";
  if (type === "date") return "dates";
  if (type === "mixed") return "numbers and words: choose a type";
  if (distinct < 2) return "the same in every row";
  if (/^(class|cluster|segment)$/i.test(name)) return "looks like known labels";
  return type === "nominal" && distinct > MOST_CATEGORIES ? "too many categories" : undefined;
}

export function roleOf({ chosen }: Sheet, column: TableColumn): Role {
  return chosen.get(column.name) ?? (reasonToOmit(column) ? "ignore" : column.role);
}

export function columnsInUse(sheet: Sheet): TableColumn[] {
  return sheet.table.columns.filter((column) => roleOf(sheet, column) !== "ignore");
}
