// JSON and JSON Lines to a grid.
import { isRecord } from "../check.js";
import { findSheet, type Grid, sheetNote } from "./grid.js";
import { checkLimit, checkSize, occurrences } from "./limits.js";
import { invalidTable } from "./messages.js";
import type { Cell, ReadTableOptions, TableNote } from "./types.js";

const DEEPEST_NESTING = 32;
const COMMENT_LINES = /(?<=^|[\r\n])[ \t]*(?:\/\/|# )[^\r\n]*/g;
const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"?`;

/** A header such as `[id],x` also starts with a bracket, so the next character counts too. */
export function looksLikeJson(text: string): boolean {
  const start = text.slice(0, 2 ** 16).replace(COMMENT_LINES, "");
  return /^\s*(\{\s*["'}]|\[\s*([[{"\]]|null\b|true\b|false\b|-?\d[\d.eE+-]*\s*(,|\]\s*$)))/.test(start);
}

export function readJson(text: string, options: ReadTableOptions, notes: TableNote[]): Grid {
  const root = parseDocument(text);
  if (Array.isArray(root)) return fromList(root, notes);
  if (!isRecord(root)) throw invalidTable("The JSON holds a single value, not a list of rows.");
  return fromColumnsAndData(root, notes) ?? fromWrapper(root, options, notes) ?? fromMembers(root, notes);
}

function parseDocument(text: string): unknown {
  checkLimit("cells", occurrences(text, ","));
  const source = standardise(text);
  try {
    return JSON.parse(source);
  } catch (cause) {
    const firstLine = /^[^\r\n]*/.exec(source.trimStart())?.[0].trimEnd() ?? "";
    if (/[}\]]$/.test(firstLine)) return parseLines(source);
    throw invalidJson("The file", cause);
  }
}

function parseLines(source: string): unknown[] {
  checkLimit("rows", occurrences(source, "\n"));
  return source.split(/\r\n?|\n/).flatMap((line, index) => {
    try {
      return line.trim() === "" ? [] : [JSON.parse(line)];
    } catch (cause) {
      throw invalidJson(`Line ${index + 1}`, cause);
    }
  });
}

function invalidJson(place: string, cause: unknown): Error {
  const reason = (cause instanceof Error ? cause.message : String(cause)).replace(/\s+/g, " ");
  return invalidTable(`${place} is not valid JSON (${reason}). For separated text, set "format" to "csv".`, cause);
}

/** Drops comments and trailing commas. Quotes Python's `NaN` and `Infinity`, and identifiers too long for a number. */
function standardise(text: string): string {
  const source = text.replace(COMMENT_LINES, "");
  const bare = String.raw`NaN|-?Infinity|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])`;
  const trailingComma = String.raw`,(?=\s*[}\]])`;
  if (!new RegExp(`${bare}|${trailingComma}`).test(source)) return source;
  const pattern = new RegExp(`(${STRING})|(${bare})|${trailingComma}`, "g");
  return source.replace(pattern, (_, string?: string, value?: string) => string ?? (value ? `"${value}"` : ""));
}

function gridOf(rows: Cell[][], header?: string[]): Grid {
  const numbered = rows.map((cells, index) => ({ cells, line: index + 1 }));
  return { rows: numbered, header, lineName: "record", source: { format: "json" } };
}

function fromList(list: unknown[], notes: TableNote[]): Grid {
  checkLimit("rows", list.length);
  const kindOf = (item: unknown): string =>
    Array.isArray(item) ? "an array" : isRecord(item) ? "an object" : "a value";
  const kind = kindOf(list.find((item) => item !== null));
  const odd = list.findIndex((item) => item !== null && kindOf(item) !== kind);
  if (odd >= 0) throw invalidTable(`Record ${odd + 1} is ${kindOf(list[odd])}, but the first is ${kind}.`);
  if (kind === "an object") return fromRecords(list as (object | null)[], notes);
  const rows = list.map((item) => (Array.isArray(item) ? item.map(toCell) : [toCell(item)]));
  return gridOf(rows, kind === "a value" ? ["value"] : undefined);
}

/** Nested members become columns such as `address.city`, and lists of numbers `vector.0`, `vector.1`... */
function fromRecords(records: (object | null)[], notes: TableNote[]): Grid {
  const indices = new Map<string, number>();
  const parents = new Set<string>();
  const addMembers = (cells: Cell[], record: object, prefix: string, depth: number): void => {
    if (depth > DEEPEST_NESTING) throw invalidTable(`The JSON is nested more than ${DEEPEST_NESTING} deep.`);
    for (const [key, value] of Object.entries(record)) {
      const name = prefix + key;
      if (isRecord(value) || (Array.isArray(value) && value.some((item) => typeof item === "number"))) {
        parents.add(name);
        addMembers(cells, value, `${name}.`, depth + 1);
        continue;
      }
      const index = indices.get(name) ?? indices.size;
      if (index === indices.size) checkSize(records.length, indices.set(name, index).size);
      if (cells[index] !== undefined) throw invalidTable(`Two members of one record give the column "${name}".`);
      cells[index] = toCell(value);
    }
  };
  const rows = records.map((record) => {
    const cells: Cell[] = [];
    addMembers(cells, record ?? {}, "", 0);
    return cells;
  });

  // A null in place of a nested object is a gap in that object's columns, not a column of its own.
  const isGap = (index: number): boolean => rows.every((cells) => (cells[index] ?? "[]") === "[]");
  const kept = [...indices].filter(([name, index]) => !(parents.has(name) && isGap(index)));
  if (parents.size > 0) notes.push({ code: "NESTED", message: "Nested members became columns with dotted names." });
  const header = kept.map(([name]) => name);
  return gridOf(
    rows.map((cells) => kept.map(([, index]) => cells[index] ?? null)),
    header,
  );
}

function toCell(value: unknown): Cell {
  if (typeof value === "number" && !Number.isFinite(value)) return String(value);
  if (typeof value !== "object" || value === null) return (value ?? null) as Cell;
  try {
    return JSON.stringify(value);
  } catch (cause) {
    throw invalidTable("The JSON is nested too deeply.", cause);
  }
}

/** `{ "columns": ["x", "y"], "data": [[1, 2]] }`, as pandas and many databases write. */
function fromColumnsAndData({ columns, data, rows }: Record<string, unknown>, notes: TableNote[]): Grid | undefined {
  const list = data ?? rows;
  if (!Array.isArray(columns) || !Array.isArray(list) || !list.every(Array.isArray)) return undefined;
  const header = columns.map((column) => String(toCell(isRecord(column) ? column.name : column) ?? ""));
  return { ...fromList(list, notes), header };
}

/** `{ "count": 2, "results": [{...}, {...}] }`, also further down. */
function fromWrapper(root: object, options: ReadTableOptions, notes: TableNote[]): Grid | undefined {
  const listsIn = (record: object, prefix: string, depth: number): [string, unknown[]][] =>
    Object.entries(record).flatMap(([key, value]): [string, unknown[]][] => {
      if (isRecord(value) && depth < 3) return listsIn(value, `${prefix}${key}.`, depth + 1);
      const holdsRows = Array.isArray(value) && (isRecord(value[0]) || Array.isArray(value[0]));
      return holdsRows ? [[prefix + key, value]] : [];
    });
  const lists = listsIn(root, "", 0);
  if (lists.length === 0) return undefined;
  const sheets = lists.map(([name]) => name);
  const longest = lists.reduce((best, list) => (list[1].length > best[1].length ? list : best));
  const data = lists.find(([name]) => name === "data") ?? longest;
  const [sheet, list] = options.sheet === undefined ? data : lists[findSheet(sheets, options.sheet)];
  if (options.sheet === undefined && lists.length > 1) notes.push(sheetNote(sheets, sheet));
  return { ...fromList(list, notes), source: { format: "json", sheet, sheets } };
}

/** An object of columns, an object of records, or a single record. */
function fromMembers(root: Record<string, unknown>, notes: TableNote[]): Grid {
  const [names, members] = [Object.keys(root), Object.values(root)];
  if (members.length > 0 && members.every(Array.isArray)) {
    const odd = members.findIndex((column) => column.length !== members[0].length);
    if (odd >= 0) throw invalidTable(`The lists "${names[0]}" and "${names[odd]}" differ in length.`);
    checkSize(members[0].length, names.length);
    const rows = members[0].map((_, row) => members.map((column) => toCell(column[row])));
    return gridOf(rows, names);
  }
  if (members.length === 0 || !members.every(isRecord)) return fromRecords([root], notes);

  // pandas writes columns that are keyed by the row's number. Otherwise the outer keys label the rows.
  const areNumbers = (keys: string[]): boolean => keys.every((key) => /^\d+$/.test(key));
  const byColumn = areNumbers(Object.keys(members[0])) && !areNumbers(names);
  const message = `Read each member of the JSON object as a ${byColumn ? "column" : "row"}.`;
  notes.push({ code: "JSON_LAYOUT", message });
  if (byColumn) {
    const labels = [...new Set(members.flatMap(Object.keys))];
    checkSize(labels.length, names.length);
    const cellAt = (column: Record<string, unknown>, label: string): Cell =>
      Object.hasOwn(column, label) ? toCell(column[label]) : null;
    const rows = labels.map((label) => [label, ...members.map((column) => cellAt(column, label))]);
    return gridOf(rows, ["", ...names]);
  }
  const labelled = members.map((record, index) => ({ "": names[index], ...record }));
  return fromRecords(labelled, notes);
}
