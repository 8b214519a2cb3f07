// The XML of worksheets, and of the strings and styles that they share.
import { describe, KCentroidsError } from "../../errors.js";
import type { Exported, ExportedCell } from "./records.js";

export interface CheckedSheet {
  name: string;
  table: Exported;
  /** Number formats by column name. */
  formats: Map<string, string | undefined>;
  wrap: boolean;
}

export const MAIN_NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";

/** What Excel can open. The header takes one row. */
const MOST = { rows: 1_048_575, columns: 16_384, "characters in a cell": 32_767 };
/** Indices of the fixed styles. Those with a number format follow. */
const STYLE = { plain: 0, text: 1, header: 2, wrapped: 3 };
const FIRST_CUSTOM_FORMAT = 164;
const MILLISECONDS_PER_DAY = 86_400_000;
const SERIAL_OF_1970 = 25_569;
/** Spreadsheets disagree about days before March 1900, and have none after 9999. */
const SERIALS = { least: 61, most: 2_958_466 };
const WIDTH = { least: 8, most: 60, ofNumber: 10, ofDate: 18, margin: 2 };

export class SheetWriter {
  private readonly strings = new Map<string, number>();
  private readonly formats = new Map<string, number>();

  sheet({ name, table, formats, wrap }: CheckedSheet): string {
    checkFits(name, "rows", table.length);
    checkFits(name, "columns", table.names.length);
    const letters = table.names.map((_, column) => columnLetters(column));
    const codes = table.names.map((column) => formats.get(column));
    const widths = table.names.map(() => WIDTH.least);
    const row = (cells: readonly ExportedCell[], line: number): string => {
      const textStyle = line === 1 ? STYLE.header : wrap ? STYLE.wrapped : STYLE.text;
      const written = cells.map((cell, column) => {
        if (cell === null || cell === "") return "";
        if (typeof cell === "string") checkFits(name, "characters in a cell", cell.length);
        widths[column] = Math.max(widths[column], widthOf(cell));
        return `<c r="${letters[column]}${line}" ${this.content(cell, textStyle, codes[column])}</c>`;
      });
      return `<row r="${line}">${written.join("")}</row>`;
    };
    const rows =
      row(table.names, 1) + Array.from({ length: table.length }, (_, at) => row(table.cellsOf(at), at + 2)).join("");
    const columns = widths.map(
      (width, at) =>
        `<col min="${at + 1}" max="${at + 1}" width="${Math.min(width + WIDTH.margin, WIDTH.most)}" customWidth="1"/>`,
    );
    return (
      `<worksheet xmlns="${MAIN_NAMESPACE}"><sheetViews><sheetView workbookViewId="0">` +
      '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>' +
      `${columns.length > 0 ? `<cols>${columns.join("")}</cols>` : ""}<sheetData>${rows}</sheetData></worksheet>`
    );
  }

  /** Call it after the last sheet. */
  sharedStrings(): string {
    const items = [...this.strings.keys()].map((text) => `<si><t xml:space="preserve">${escapeXml(text)}</t></si>`);
    return `<sst xmlns="${MAIN_NAMESPACE}" uniqueCount="${items.length}">${items.join("")}</sst>`;
  }

  /** Call it after the last sheet. */
  styles(): string {
    const list = (tag: string, items: string[]): string =>
      items.length > 0 ? `<${tag} count="${items.length}">${items.join("")}</${tag}>` : "";
    const font = (weight: string): string => `<font>${weight}<sz val="11"/><name val="Calibri"/></font>`;
    const fill = (pattern: string): string => `<fill><patternFill patternType="${pattern}"/></fill>`;
    const style = (format: number, fontId = 0, alignment = ""): string =>
      `<xf numFmtId="${format}" fontId="${fontId}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1" applyAlignment="1">${alignment}</xf>`;
    const codes = [...this.formats.keys()];
    const formats = codes.map(
      (code, at) => `<numFmt numFmtId="${FIRST_CUSTOM_FORMAT + at}" formatCode="${escapeXml(code)}"/>`,
    );
    // Under the built-in format for text, a cell stays text even when someone edits it.
    const textFormat = 49;
    const wrapped = style(textFormat, 0, '<alignment wrapText="1"/>');
    const fixed = [style(0), style(textFormat), style(textFormat, 1), wrapped];
    const sections = [
      list("numFmts", formats),
      list("fonts", [font(""), font("<b/>")]),
      list("fills", [fill("none"), fill("gray125")]),
      list("borders", ["<border><left/><right/><top/><bottom/><diagonal/></border>"]),
      list("cellStyleXfs", ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
      list("cellXfs", [...fixed, ...codes.map((_, at) => style(FIRST_CUSTOM_FORMAT + at))]),
      list("cellStyles", ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
    ];
    return `<styleSheet xmlns="${MAIN_NAMESPACE}">${sections.join("")}</styleSheet>`;
  }

  /** The rest of a cell's start tag, and its value. */
  private content(cell: NonNullable<ExportedCell>, textStyle: number, code: string | undefined): string {
    if (typeof cell === "boolean") return `t="b"><v>${Number(cell)}</v>`;
    if (typeof cell === "number" && Number.isFinite(cell)) return `s="${this.styleOf(code)}"><v>${cell}</v>`;
    if (typeof cell === "object") {
      const serial = cell.getTime() / MILLISECONDS_PER_DAY + SERIAL_OF_1970;
      if (serial < SERIALS.least || serial >= SERIALS.most) return this.content(cell.toJSON(), textStyle, code);
      return this.content(serial, textStyle, code ?? (Number.isInteger(serial) ? "yyyy-mm-dd" : "yyyy-mm-dd hh:mm:ss"));
    }
    return `s="${textStyle}" t="s"><v>${indexIn(this.strings, String(cell))}</v>`;
  }

  private styleOf(code: string | undefined): number {
    return code ? Object.keys(STYLE).length + indexIn(this.formats, code) : STYLE.plain;
  }
}

function indexIn(indices: Map<string, number>, key: string): number {
  const index = indices.get(key) ?? indices.size;
  if (index === indices.size) indices.set(key, index);
  return index;
}

function checkFits(sheet: string, what: keyof typeof MOST, count: number): void {
  if (count <= MOST[what]) return;
  const message = `Sheet ${describe(sheet)} has more than the ${MOST[what].toLocaleString("en")} ${what} that Excel opens.`;
  throw new KCentroidsError("LIMIT_EXCEEDED", `${message} Write it with writeCsv.`);
}

function widthOf(cell: NonNullable<ExportedCell>): number {
  if (typeof cell === "object") return WIDTH.ofDate;
  return typeof cell === "number" ? Math.max(WIDTH.ofNumber, cell.toFixed(0).length) : String(cell).length;
}

/** `A` for 0, `AA` for 26. */
function columnLetters(index: number): string {
  return (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26));
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Characters that XML cannot hold are written as `_x0001_`, the way of the format. */
export function escapeXml(text: string): string {
  const escaped = (character: string): string =>
    ENTITIES[character] ?? `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
  return text.replace(/[&<>"\p{Cs}\ufffe\uffff]|(?![\t\n])\p{Cc}|_(?=x[\dA-Fa-f]{4}_)/gu, escaped);
}
