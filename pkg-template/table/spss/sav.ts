// An SPSS file to a grid, with labels in place of the codes that stand for categories.
import { Cursor, joinBytes, refusingDamage } from "../bytes.js";
import { guessEncoding } from "../encoding/decode.js";
import { decoderFor, encodingOfCodePage, standardName } from "../encoding/decoders.js";
import type { ColumnHint, Grid, GridRow } from "../grid.js";
import { checkSize } from "../limits.js";
import { isNoAnswer } from "../survey/answers.js";
import { formatDuration, formatMoment } from "../times.js";
import type { Cell, ReadTableOptions, TableNote } from "../types.js";
import { tidy } from "../words.js";
import { casesOf, SYSTEM_MISSING } from "./cases.js";
import { type Dictionary, readDictionary, SLOT_BYTES } from "./dictionary.js";
import { EXTENSION, resolveVariables, type Variable } from "./variables.js";

/** The numbers of SPSS's formats. */
const DATE_FORMATS = new Set([20, 22, 23, 24, 28, 29, 30, 38, 39, 41]);
const TIME_FORMATS = new Set([21, 25, 40]);
const PADDED_FORMAT = 16;
/** SPSS counts seconds from the day before the Gregorian calendar began. */
const EPOCH = Date.UTC(1582, 9, 14) / 1000;
const YEAR_10000 = Date.UTC(10_000, 0, 1) / 1000;
const LEAST_LABELLED_SHARE = { ofRows: 0.95, ofValues: 0.65 };

export function readSav(bytes: Uint8Array, options: ReadTableOptions, notes: TableNote[]): Grid {
  return refusingDamage("SPSS file", () => {
    const file = new Cursor(bytes);
    const dictionary = readDictionary(file);
    const encoding = options.encoding ?? statedEncoding(dictionary, file) ?? guessEncoding(labelBytes(dictionary));
    const decode = trimmed(decoderFor(encoding));
    const variables = resolveVariables(dictionary, decode, file.littleEndian);

    const rows: GridRow[] = [];
    for (const stored of casesOf(file, dictionary)) {
      checkSize(rows.length + 1, variables.length);
      rows.push({ cells: variables.map((variable) => cellOf(stored, variable, decode)), line: rows.length + 1 });
    }
    const hints = variables.map((variable, column): ColumnHint => {
      const isWeight = variable.parts[0].slot === dictionary.weightSlot;
      const shown = showColumn(rows, column, variable, options.columns?.[variable.name] === "numeric");
      return {
        label: variable.label,
        question: variable.question,
        ...shown,
        ...(isWeight && { aside: "weighs the cases" }),
      };
    });
    if (hints.some(({ isCategorical }) => isCategorical)) {
      const message = 'Read labelled codes as their labels. A column that is made "numeric" keeps its codes.';
      notes.push({ code: "VALUE_LABELS", option: "columns", message });
    }
    return {
      rows,
      hints,
      header: variables.map(({ name }) => name),
      lineName: "record",
      source: { format: "sav", encoding },
    };
  });
}

function statedEncoding({ extensions }: Dictionary, { littleEndian }: Cursor): string | undefined {
  const name = standardName(new TextDecoder().decode(extensions.get(EXTENSION.encoding)));
  if (name) return name;
  const machine = extensions.get(EXTENSION.machine);
  return machine && encodingOfCodePage(new Cursor(machine, littleEndian).seek(28).int32());
}

function labelBytes({ variables }: Dictionary): Uint8Array {
  const valueLabels = [...new Set(variables.map((variable) => variable.valueLabels))].flat();
  const labels = [...variables.flatMap(({ label }) => label ?? []), ...valueLabels.map(([, label]) => label)];
  return joinBytes(labels.flatMap((label) => [label, Uint8Array.of(0x0a)]));
}

/** Strings are padded to their width. */
function trimmed(decode: (bytes: Uint8Array) => string): (bytes: Uint8Array) => string {
  return (bytes) => {
    let end = bytes.length;
    while (end > 0 && (bytes[end - 1] === 0x20 || bytes[end - 1] === 0)) end--;
    // A string that was cut to its width may end within a character.
    return end === 0 ? "" : decode(bytes.subarray(0, end)).replace(/\ufffd$/, "");
  };
}

function cellOf(stored: Cursor, { parts }: Variable, decode: (bytes: Uint8Array) => string): Cell {
  if (parts[0].width === 0) {
    const value = stored.seek(parts[0].slot * SLOT_BYTES).float64();
    return value === SYSTEM_MISSING || !Number.isFinite(value) ? null : value;
  }
  const pieces = parts.map(({ slot, width }) => stored.seek(slot * SLOT_BYTES).take(width));
  return decode(pieces.length === 1 ? pieces[0] : joinBytes(pieces));
}

/** Replaces the stored values of a column by what SPSS shows for them. */
function showColumn(rows: GridRow[], column: number, variable: Variable, keepsCodes: boolean): ColumnHint {
  const { missing, missingRange: [low, high] = [1, 0] } = variable;
  const isMissing = (value: string | number): boolean =>
    missing.includes(value) || (typeof value === "number" && value >= low && value <= high);
  const values = rows.map(({ cells }) => cells[column] as string | number | null);
  const labels = distinctLabels(variable.valueLabels);
  const answers = values.filter((value) => value !== null && (value !== "" || labels.has("")) && !isMissing(value));
  const isCategorical = !keepsCodes && labels.size > 0 && areCategories(answers, labels);

  const absent = new Set<Cell>();
  for (const [row, value] of values.entries()) {
    if (value === null) continue;
    const cell = (isCategorical ? labels.get(value) : undefined) ?? formatted(value, variable);
    rows[row].cells[column] = cell;
    // Among numbers, a 9 for "Don't know" would pass for the highest answer.
    const isGap = isMissing(value) || (!isCategorical && isNoAnswer(labels.get(value) ?? ""));
    if (isGap) absent.add(typeof cell === "string" ? tidy(cell) : cell);
  }
  const codes = [...labels.keys()].filter((code) => typeof code === "number" && !isMissing(code));
  const levels = codes
    .sort((a, b) => Number(a) - Number(b))
    .flatMap((code) => labels.get(code) ?? [])
    .filter((label) => !isNoAnswer(label));
  return {
    missing: absent,
    isCategorical,
    ...(isCategorical && variable.isOrdered && levels.length > 2 && { levels }),
  };
}

/** A stray code among labelled ones is a slip. More of them are the points of a scale with worded ends, or amounts. */
function areCategories(answers: Cell[], labels: ReadonlyMap<Cell, string>): boolean {
  const shareLabelled = (values: Cell[]): number => values.filter((value) => labels.has(value)).length / values.length;
  return (
    shareLabelled(answers) >= LEAST_LABELLED_SHARE.ofRows &&
    shareLabelled([...new Set(answers)]) >= LEAST_LABELLED_SHARE.ofValues
  );
}

/** Codes with the same label stay apart. A label that only repeats its code, as the middle of a scale does, is none. */
function distinctLabels(labels: Variable["valueLabels"]): Variable["valueLabels"] {
  const worded = [...labels].filter(
    ([code, label]) => label !== "" && (typeof code === "string" || label !== String(code)),
  );
  const counts = new Map<string, number>();
  for (const [, label] of worded) counts.set(label, (counts.get(label) ?? 0) + 1);
  return new Map(worded.map(([code, label]) => [code, counts.get(label) === 1 ? label : `${label} (${code})`]));
}

function formatted(value: string | number, { format }: Variable): Cell {
  if (typeof value === "string" || value < 0 || value + EPOCH >= YEAR_10000) return value;
  if (DATE_FORMATS.has(format.type)) return formatMoment(value + EPOCH, format.decimals);
  if (TIME_FORMATS.has(format.type)) return formatDuration(value, format.decimals);
  return format.type === PADDED_FORMAT && Number.isInteger(value) ? String(value).padStart(format.width, "0") : value;
}
