// An OpenDocument spreadsheet. All its sheets are in one part, where equal neighbours are stored once with a count.
import { checkLimit } from "../limits.js";
import { invalidTable, protectedByPassword } from "../messages.js";
import { CellText, type OdsValue, odsValue } from "./ods-cell.js";
import type { CellRange, Sheet, SheetEntry } from "./sheet.js";
import { type Attributes, visitXml } from "./xml.js";
import type { Archive } from "./zip.js";

const CONTENT = "content.xml";
const MANIFEST = "META-INF/manifest.xml";

/** A rectangle of equal cells. */
interface Run {
  line: number;
  column: number;
  height: number;
  width: number;
  value: OdsValue;
}

interface StoredSheet extends Pick<Sheet, "merges" | "hiddenRows" | "uncalculated"> {
  name: string;
  hidden: boolean;
  runs: Run[];
}

export function isOds(archive: Archive): boolean {
  return archive.has(MANIFEST) && (archive.has(CONTENT) || archive.has("encrypted-package"));
}

export function openOds(archive: Archive): SheetEntry[] {
  visitXml(archive, MANIFEST, {
    open(tag) {
      if (tag === "encryption-data") throw protectedByPassword();
    },
  });
  const content = new Content();
  visitXml(archive, CONTENT, content);
  if (!content.isSpreadsheet) throw invalidTable("The file is an OpenDocument file, but no spreadsheet.");
  return content.sheets.map(({ name, hidden, runs, merges, hiddenRows, uncalculated }) => ({
    name,
    hidden,
    readInto(sheet) {
      Object.assign(sheet, { merges, hiddenRows, uncalculated });
      for (const run of runs) expand(run, sheet);
    },
  }));
}

function expand({ line: top, column: left, height, width, value }: Run, sheet: Sheet): void {
  checkLimit("cells", height * width);
  for (let line = top; line < top + height; line++) {
    for (let column = left; column < left + width; column++) {
      if (typeof value === "object") sheet.setNumber(line, column, value.number, value.format, false);
      else sheet.set(line, column, value);
    }
  }
}

/** Collects the sheets as the XML goes by. */
class Content {
  readonly sheets: StoredSheet[] = [];
  isSpreadsheet = false;
  private readonly hiddenStyles = new Set<string | undefined>();
  private style: string | undefined;
  private sheet: StoredSheet | undefined;
  private row = { line: 1, height: 1, column: 0, isHidden: false, runsBefore: 0 };
  private cell: { attributes: Attributes; text: CellText } | undefined;
  private runCount = 0;
  /** The latest merged cell that starts in each column. */
  private readonly lastMerges = new Map<number, CellRange>();

  open(tag: string, attributes: Attributes): void {
    if (this.cell) this.cell.text.open(tag, attributes);
    else if (tag === "table-cell" || tag === "covered-table-cell") this.cell = { attributes, text: new CellText() };
    else if (tag === "table-row") {
      const height = countIn(attributes["table:number-rows-repeated"]);
      const isHidden = (attributes["table:visibility"] ?? "visible") !== "visible";
      this.row = { line: this.row.line, height, column: 0, isHidden, runsBefore: this.runCount };
    } else if (tag === "table") {
      const [name = "", hidden] = [attributes["table:name"], this.hiddenStyles.has(attributes["table:style-name"])];
      this.sheet = { name, hidden, runs: [], merges: [], hiddenRows: 0, uncalculated: 0 };
      this.sheets.push(this.sheet);
      this.row.line = 1;
      this.lastMerges.clear();
    } else if (tag === "spreadsheet") this.isSpreadsheet = true;
    else if (tag === "style") this.style = attributes["style:name"];
    else if (tag === "table-properties" && attributes["table:display"] === "false") this.hiddenStyles.add(this.style);
  }

  text(text: string): void {
    this.cell?.text.add(text);
  }

  close(tag: string): void {
    const { cell, row, sheet } = this;
    if (cell?.text.isInElement) cell.text.close();
    else if (cell) {
      if (sheet) this.addCell(sheet, cell.attributes, cell.text.joined, tag === "covered-table-cell");
      this.cell = undefined;
    } else if (tag === "table-row" && sheet) {
      if (row.isHidden && this.runCount > row.runsBefore) sheet.hiddenRows += row.height;
      row.line += row.height;
    }
  }

  private addCell(sheet: StoredSheet, attributes: Attributes, text: string, isCovered: boolean): void {
    const { line, height, column } = this.row;
    const width = countIn(attributes["table:number-columns-repeated"]);
    this.row.column += width;
    const value = odsValue(attributes, text);
    if (value !== "") {
      checkLimit("cells", ++this.runCount);
      sheet.runs.push({ line, column, height, width, value });
      if (!isCovered) this.endMerges(sheet, line, column);
    } else if (attributes["table:formula"] && !attributes["office:value-type"]) sheet.uncalculated++;

    const down = spanIn(attributes["table:number-rows-spanned"]);
    const across = spanIn(attributes["table:number-columns-spanned"]);
    if (down * across === 1) return;
    const merge = { top: line, bottom: line + down - 1, left: column, right: column + across - 1 };
    sheet.merges.push(merge);
    this.lastMerges.set(column, merge);
  }

  /** pandas writes spans that reach too far, so a merged cell ends at the next value that is not marked as covered. */
  private endMerges({ merges }: StoredSheet, line: number, column: number): void {
    const [above, before] = [this.lastMerges.get(column), merges.at(-1)];
    if (above) above.bottom = Math.min(above.bottom, line - 1);
    if (before?.top === line) before.right = Math.min(before.right, column - 1);
  }
}

/** pandas writes 0 for a cell that spans only itself. */
function spanIn(attribute: string | undefined): number {
  return attribute === "0" ? 1 : countIn(attribute);
}

function countIn(attribute: string | undefined): number {
  if (attribute === undefined) return 1;
  if (!/^[1-9]\d{0,8}$/.test(attribute)) throw new Error(`${attribute} is no count of cells`);
  return Number(attribute);
}
