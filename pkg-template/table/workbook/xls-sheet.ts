// The cells of one sheet of an .xls workbook.
import type { Cursor } from "../bytes.js";
import type { Cell } from "../types.js";
import type { SharedParts, Sheet } from "./sheet.js";
import { type LegacyDecoder, RECORD, recordsOf, type XlsRecord } from "./xls-records.js";

export interface XlsContext extends SharedParts {
  legacy?: LegacyDecoder;
}

const ERRORS = new Map([
  [0x00, "#NULL!"],
  [0x07, "#DIV/0!"],
  [0x0f, "#VALUE!"],
  [0x17, "#REF!"],
  [0x1d, "#NAME?"],
  [0x24, "#NUM!"],
]);
const HIDDEN_ROW = 0x20;
/** What a formula gave, if that is no number. */
const RESULT = { boolean: 1, error: 2 };
const CELL_RECORDS = new Set(
  (["Number", "RK", "MulRk", "Label", "RString", "LabelSst", "BoolErr", "Formula"] as const).map(
    (name) => RECORD[name],
  ),
);

export function readXlsSheet(section: Uint8Array, context: XlsContext, sheet: Sheet): void {
  // A formula's text comes in a record of its own, after the cell's.
  let [line, column] = [0, 0];
  for (const record of recordsOf(section)) {
    const { type, data } = record;
    if (CELL_RECORDS.has(type)) {
      [line, column] = [data.uint16() + 1, data.uint16()];
      readCells(record, line, column, context, sheet);
    } else if (type === RECORD.String) sheet.set(line, column, record.string(2, context.legacy));
    else if (type === RECORD.Row && data.seek(12).uint8() & HIDDEN_ROW) sheet.hiddenRows++;
    else if (type === RECORD.MergeCells) {
      for (let count = data.uint16(); count > 0 && data.left > 0; count--) {
        sheet.merges.push({
          top: data.uint16() + 1,
          bottom: data.uint16() + 1,
          left: data.uint16(),
          right: data.uint16(),
        });
      }
    }
  }
}

function readCells(record: XlsRecord, line: number, first: number, context: XlsContext, sheet: Sheet): void {
  const { type, data } = record;
  // Only MulRk has several cells, and ends in the number of its last column.
  const count = type === RECORD.MulRk ? Math.floor((data.left - 2) / 6) : 1;
  for (let column = first; column < first + count; column++) {
    const format = context.formats[data.uint16()];
    const value = readValue(record, context);
    if (typeof value === "number") sheet.setNumber(line, column, value, format, context.from1904);
    else sheet.set(line, column, value);
  }
}

function readValue(record: XlsRecord, { strings, legacy }: XlsContext): Cell {
  const { data } = record;
  switch (record.type) {
    case RECORD.Number:
      return data.float64();
    case RECORD.RK:
    case RECORD.MulRk:
      return unpackNumber(data.int32());
    case RECORD.LabelSst: {
      const text = strings[data.uint32()];
      if (text === undefined) throw new Error("a shared string is missing");
      return text;
    }
    case RECORD.BoolErr: {
      const [value, isError] = [data.uint8(), data.uint8()];
      return isError ? errorText(value) : value !== 0;
    }
    case RECORD.Formula:
      return formulaResult(data);
    default:
      return record.string(2, legacy);
  }
}

function formulaResult(data: Cursor): Cell {
  const start = data.at;
  const isNumber = data.skip(6).uint16() !== 0xffff;
  if (isNumber) return data.seek(start).float64();
  const [kind, , value] = data.seek(start).take(3);
  if (kind === RESULT.boolean) return value !== 0;
  return kind === RESULT.error ? errorText(value) : null;
}

function errorText(code: number): string {
  return ERRORS.get(code) ?? "#N/A";
}

const DOUBLE = new DataView(new ArrayBuffer(8));

/** Thirty bits hold a whole number or the top of a double. The other two say which, and whether it is in hundredths. */
function unpackNumber(bits: number): number {
  DOUBLE.setInt32(0, bits & ~3);
  const value = bits & 2 ? bits >> 2 : DOUBLE.getFloat64(0);
  return bits & 1 ? value / 100 : value;
}
