// An .xlsx workbook to a grid: finds the sheet, and the strings and formats that its cells refer to.
import { describe, KCentroidsError } from "../errors.js";
import { filledCount, findSheet, type Grid, type GridRow, sheetNote } from "./grid.js";
import { checkLimit } from "./limits.js";
import { invalidTable } from "./messages.js";
import { type NumberFormat, numberFormat } from "./number-formats.js";
import { readSheet, type SheetContext, textCollector } from "./sheet.js";
import type { ReadTableOptions, TableNote } from "./types.js";
import { type Attributes, visitXml } from "./xml.js";
import { Archive } from "./zip.js";

interface Link {
  id?: string;
  type: string;
  path: string;
}

interface Sheet {
  name: string;
  path: string;
  hidden: boolean;
}

export function readWorkbook(bytes: Uint8Array, options: ReadTableOptions, notes: TableNote[]): Grid {
  try {
    return readArchive(new Archive(bytes), options, notes);
  } catch (cause) {
    if (cause instanceof KCentroidsError) throw cause;
    const reason = describe(cause instanceof Error ? cause.message : cause);
    throw invalidTable(`The workbook is damaged or incomplete (${reason}). Save or download it again.`, cause);
  }
}

function readArchive(archive: Archive, options: ReadTableOptions, notes: TableNote[]): Grid {
  const bookPath = linksOf(archive, "").find(({ type }) => type === "officeDocument")?.path ?? "xl/workbook.xml";
  const links = linksOf(archive, bookPath);
  const { sheets, from1904 } = readBook(archive, bookPath, links);
  if (sheets.length === 0) {
    throw invalidTable("The file is a zip archive, but no .xlsx workbook. Unpack it, or save it as .xlsx or CSV.");
  }
  const pathOf = (wanted: string): string | undefined =>
    links.find(({ type, path }) => type === wanted && archive.has(path))?.path;
  const context: SheetContext = {
    strings: readStrings(archive, pathOf("sharedStrings")),
    formats: readFormats(archive, pathOf("styles")),
    from1904,
    percentages: new Set(),
  };

  const names = sheets.map(({ name }) => name);
  const candidates =
    options.sheet === undefined
      ? [...sheets.filter(({ hidden }) => !hidden), ...sheets.filter(({ hidden }) => hidden)]
      : [sheets[findSheet(names, options.sheet)]];
  const readings: { name: string; rows: GridRow[]; notes: TableNote[] }[] = [];
  for (const { name, path } of candidates) {
    readings.push({ name, ...readSheet(archive, path, context) });
    if (holdsTable(readings[readings.length - 1].rows)) break;
  }
  const chosen =
    readings.find(({ rows }) => holdsTable(rows)) ?? readings.find(({ rows }) => rows.length) ?? readings[0];
  if (options.sheet === undefined && sheets.length > 1) notes.push(sheetNote(names, chosen.name));
  notes.push(...chosen.notes);
  return {
    rows: chosen.rows,
    percentages: context.percentages,
    lineName: "row",
    source: { format: "xlsx", sheet: chosen.name, sheets: names },
  };
}

/** Tells a table from a cover sheet, whose rows are mostly single lines of text. */
function holdsTable(rows: GridRow[]): boolean {
  const isData = ({ cells }: GridRow): boolean => filledCount(cells) > 1 || typeof cells.at(-1) === "number";
  return rows.length > 20 || (rows.length > 1 && rows.filter(isData).length * 2 > rows.length);
}

/** The parts that a part refers to. */
function linksOf(archive: Archive, part: string): Link[] {
  const folder = part.slice(0, part.lastIndexOf("/") + 1);
  const list = `${folder}_rels/${part.slice(folder.length)}.rels`;
  const links: Link[] = [];
  if (!archive.has(list)) return links;
  visitXml(archive, list, {
    open(tag, { Id: id, Type: type = "", Target: target = "" }) {
      if (tag !== "Relationship") return;
      const path = target.startsWith("/") ? target.slice(1) : folder + target.replace(/^\.\//, "");
      links.push({ id, type: type.slice(type.lastIndexOf("/") + 1), path });
    },
  });
  return links;
}

function readBook(archive: Archive, path: string, links: Link[]): { sheets: Sheet[]; from1904: boolean } {
  const book = { sheets: [] as Sheet[], from1904: false };
  if (!archive.has(path) || path.endsWith(".bin")) return book;
  const worksheets = new Map(links.filter(({ type }) => type === "worksheet").map((link) => [link.id, link.path]));
  const linkId = (attributes: Attributes): string | undefined =>
    Object.entries(attributes).find(([name]) => name.endsWith(":id"))?.[1];
  visitXml(archive, path, {
    open(tag, attributes) {
      if (tag === "workbookPr") book.from1904 ||= attributes.date1904 === "1" || attributes.date1904 === "true";
      const sheetPath = tag === "sheet" ? worksheets.get(linkId(attributes)) : undefined;
      if (sheetPath === undefined) return;
      book.sheets.push({
        name: attributes.name ?? "",
        path: sheetPath,
        hidden: /hidden/i.test(attributes.state ?? ""),
      });
    },
  });
  return book;
}

function readStrings(archive: Archive, path: string | undefined): string[] {
  const strings: string[] = [];
  if (path === undefined) return strings;
  const collector = textCollector();
  visitXml(archive, path, {
    open: collector.open,
    close(tag, text) {
      collector.close(tag, text);
      if (tag === "si") checkLimit("cells", strings.push(collector.take()));
    },
  });
  return strings;
}

/** The format of each cell style, by the style's index. */
function readFormats(archive: Archive, path: string | undefined): NumberFormat[] {
  const formats: NumberFormat[] = [];
  if (path === undefined) return formats;
  const custom = new Map<number, NumberFormat>();
  let section = "";
  visitXml(archive, path, {
    open(tag, { numFmtId, formatCode }) {
      const id = Number(numFmtId ?? 0);
      if (tag === "numFmts" || tag === "cellXfs") section = tag;
      else if (tag === "numFmt" && section === "numFmts") custom.set(id, numberFormat(id, formatCode));
      else if (tag === "xf" && section === "cellXfs")
        checkLimit("cells", formats.push(custom.get(id) ?? numberFormat(id)));
    },
    close(tag) {
      if (tag === section) section = "";
    },
  });
  return formats;
}
