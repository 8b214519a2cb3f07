// An .xlsx workbook: its sheets, and the strings and formats that their cells refer to.
import { checkLimit } from "../limits.js";
import { invalidTable } from "../messages.js";
import { type NumberFormat, numberFormat } from "./number-formats.js";
import type { SharedParts, SheetEntry } from "./sheet.js";
import { readXlsxSheet, textCollector } from "./xlsx-sheet.js";
import { type Attributes, visitXml } from "./xml.js";
import type { Archive } from "./zip.js";

interface Link {
  id?: string;
  type: string;
  path: string;
}

interface Place {
  name: string;
  path: string;
  hidden: boolean;
}

export function openXlsx(archive: Archive): SheetEntry[] {
  const bookPath = linksOf(archive, "").find(({ type }) => type === "officeDocument")?.path ?? "xl/workbook.xml";
  const links = linksOf(archive, bookPath);
  const { sheets, from1904 } = readBook(archive, bookPath, links);
  if (sheets.length === 0) {
    throw invalidTable("The file is a zip archive, but no .xlsx workbook. Unpack it, or save it as .xlsx or CSV.");
  }
  const pathOf = (wanted: string): string | undefined =>
    links.find(({ type, path }) => type === wanted && archive.has(path))?.path;
  const shared: SharedParts = {
    strings: readStrings(archive, pathOf("sharedStrings")),
    formats: readFormats(archive, pathOf("styles")),
    from1904,
  };
  return sheets.map(({ name, hidden, path }) => ({
    name,
    hidden,
    readInto: (sheet) => readXlsxSheet(archive, path, shared, sheet),
  }));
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
      const path = resolve(archive, folder, target);
      links.push({ id, type: type.slice(type.lastIndexOf("/") + 1), path });
    },
  });
  return links;
}

/** A target is an address: relative to the folder or to the root, perhaps with `..` and with escapes such as `%20`. */
function resolve(archive: Archive, folder: string, target: string): string {
  const steps: string[] = [];
  for (const step of (/^[/\\]/.test(target) ? target : folder + target).split(/[/\\]/)) {
    if (step === "..") steps.pop();
    else if (step !== "." && step !== "") steps.push(step);
  }
  const path = steps.join("/");
  return archive.has(path) || !/^([^%]|%[\da-f]{2})*$/i.test(path) ? path : decodeURIComponent(path);
}

function readBook(archive: Archive, path: string, links: Link[]): { sheets: Place[]; from1904: boolean } {
  const book = { sheets: [] as Place[], from1904: false };
  if (path.endsWith(".bin")) throw invalidTable("The file is a binary .xlsb workbook. Save it as .xlsx or CSV.");
  if (!archive.has(path)) return book;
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
