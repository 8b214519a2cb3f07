// The cells of one sheet of an .xlsx workbook.
import type { Cell } from "../types.js";
import type { CellRange, SharedParts, Sheet } from "./sheet.js";
import { type Attributes, visitXml, type XmlVisitor } from "./xml.js";
import type { Archive } from "./zip.js";

/** Joins the runs of a rich text, without the pronunciation that Japanese workbooks keep beside it. */
export function textCollector(): Required<Pick<XmlVisitor, "open" | "close">> & { take(): string } {
  let joined = "";
  let phonetic = false;
  return {
    open(tag) {
      if (tag === "rPh") phonetic = true;
    },
    close(tag, text) {
      if (tag === "rPh") phonetic = false;
      else if (tag === "t" && !phonetic) joined += text;
    },
    take() {
      const text = unescapeText(joined);
      joined = "";
      return text;
    },
  };
}

function unescapeText(text: string): string {
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

export function readXlsxSheet(archive: Archive, path: string, shared: SharedParts, sheet: Sheet): void {
  const inline = textCollector();
  let cell: Attributes = {};
  let [line, column, stored, isFormula] = [0, -1, undefined as string | undefined, false];

  const endCell = (): void => {
    const value =
      cell.t === "inlineStr" ? inline.take() || (stored ?? null) : cellValue(stored, cell.t, shared.strings);
    if (isFormula && value === null && cell.t !== "str") sheet.uncalculated++;
    if (typeof value !== "number") sheet.set(line, column, value);
    else sheet.setNumber(line, column, value, shared.formats[Number(cell.s ?? 0)], shared.from1904);
  };
  visitXml(archive, path, {
    open(tag, attributes) {
      if (tag === "c") {
        [cell, stored, isFormula] = [attributes, undefined, false];
        column = attributes.r === undefined ? column + 1 : columnIndex(attributes.r);
      } else if (tag === "row") {
        [line, column] = [Number(attributes.r) || line + 1, -1];
        if (attributes.hidden === "1" || attributes.hidden === "true") sheet.hiddenRows++;
      } else if (tag === "mergeCell") sheet.merges.push(...rangeOf(attributes.ref ?? ""));
      else inline.open(tag, attributes);
    },
    close(tag, text) {
      if (tag === "v") stored = text;
      else if (tag === "c") endCell();
      else if (tag === "f") isFormula = true;
      else inline.close(tag, text);
    },
  });
}

/** 0 for `A7`, 26 for `AA7`. */
function columnIndex(reference: string): number {
  let number = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) number = number * 26 + (reference.charCodeAt(at) & 31);
  if (number === 0) throw new Error(`no cell is called ${reference}`);
  return number - 1;
}

/** The range such as `A2:B5`, or none. */
function rangeOf(reference: string): CellRange[] {
  const corners = /^([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})$/i.exec(reference.replaceAll("$", ""));
  if (!corners) return [];
  const [, left, top, right, bottom] = corners;
  return [{ top: Number(top), bottom: Number(bottom), left: columnIndex(left), right: columnIndex(right) }];
}

function cellValue(stored: string | undefined, type: string | undefined, strings: string[]): Cell {
  if (!stored) return null;
  if (type === "b") return stored === "1" || stored === "true";
  if (type === "s") {
    const text = strings[Number(stored)];
    if (text === undefined) throw new Error(`the shared string ${stored} is missing`);
    return text;
  }
  const number = Number(stored);
  return (type ?? "n") === "n" && Number.isFinite(number) ? number : unescapeText(stored);
}
