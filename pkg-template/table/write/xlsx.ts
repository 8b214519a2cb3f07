// Records to an .xlsx workbook: checks the sheets, and packs their parts.
import { strToU8, zipSync } from "fflate";
import { boolean, checkOptions, deferred, invalid, isRecord, listOf, text } from "../../check.js";
import { describe, KCentroidsError } from "../../errors.js";
import { withinEngineLimits } from "../limits.js";
import type { WorkbookSheet } from "../types.js";
import { toExported } from "./records.js";
import { type CheckedSheet, escapeXml, MAIN_NAMESPACE, SheetWriter } from "./sheet.js";

const SCHEMAS = "http://schemas.openxmlformats.org";
const LINK_TYPES = `${SCHEMAS}/officeDocument/2006/relationships`;
const SHEET_NAME = /^(?!')[^\\/?*[\]:\p{Cc}\p{Cs}]+(?<!')$/u;
const LONGEST_SHEET_NAME = 31;
/** A fixed date in the archive, so that the same sheets give the same bytes. */
const PACKED_ON = new Date(2000, 0, 1);

/**
 * Writes an .xlsx workbook. Strings are stored as text, so `01234` keeps its zero and nothing runs as a formula.
 *
 * @param sheets The sheets in order, or just the records of a single sheet.
 * @example
 * const bytes = writeXlsx([{ name: "Rows", rows }, { name: "Sizes", rows: sizes, formats: { share: "0%" } }]);
 */
export function writeXlsx(sheets: readonly WorkbookSheet[] | readonly object[]): Uint8Array<ArrayBuffer> {
  const checked = checkSheets(sheets);
  return withinEngineLimits(() => {
    const writer = new SheetWriter();
    const parts = [
      ...checked.map((sheet, at) => ({
        type: "worksheet",
        path: `worksheets/sheet${at + 1}.xml`,
        xml: writer.sheet(sheet),
      })),
      { type: "styles", path: "styles.xml", xml: writer.styles() },
      { type: "sharedStrings", path: "sharedStrings.xml", xml: writer.sharedStrings() },
    ];
    const files = [
      ["[Content_Types].xml", contentTypes([{ type: "sheet.main", path: "workbook.xml" }, ...parts])],
      ["_rels/.rels", links([{ type: "officeDocument", path: "xl/workbook.xml" }])],
      ["xl/workbook.xml", book(checked)],
      ["xl/_rels/workbook.xml.rels", links(parts)],
      ...parts.map(({ path, xml }) => [`xl/${path}`, xml]),
    ];
    const declaration = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
    const encoded = Object.fromEntries(files.map(([path, xml]) => [path, strToU8(declaration + xml)]));
    return zipSync(encoded, { level: 3, mtime: PACKED_ON }) as Uint8Array<ArrayBuffer>;
  });
}

function checkSheets(given: unknown): CheckedSheet[] {
  if (!Array.isArray(given)) {
    const allowed = "an array of sheets, each { name, rows }, or an array of records";
    throw new KCentroidsError("INVALID_DATA", `writeXlsx takes ${allowed}, but got ${describe(given)}.`);
  }
  // No cell can be an array, so this tells a sheet from a record.
  const areSheets = given.some((sheet) => isRecord(sheet) && Object.values(sheet).some(Array.isArray));
  const taken = new Set<string>();
  return (areSheets ? given : [{ rows: given }]).map((sheet, at) => {
    const place = `sheets[${at}]`;
    const checks = { name: text, rows: deferred, columns: listOf(text), formats: deferred, wrap: boolean };
    const { name = `Sheet${at + 1}`, rows, columns, formats = {}, wrap = false } = checkOptions(sheet, checks, place);
    if (!SHEET_NAME.test(name) || name.length > LONGEST_SHEET_NAME) {
      const allowed = `1 to ${LONGEST_SHEET_NAME} characters without \\ / ? * [ ] : or an apostrophe at an end`;
      throw invalid(`${place}.name`, allowed, name);
    }
    if (taken.has(name.toLowerCase())) throw invalid(`${place}.name`, "unlike the other sheets' names", name);
    taken.add(name.toLowerCase());
    const table = toExported(rows, columns, `${place}.rows`);
    const codeChecks = Object.fromEntries(table.names.map((column) => [column, text]));
    const codes = table.length > 0 ? checkOptions(formats, codeChecks, `${place}.formats`) : {};
    return { name, table, formats: new Map(Object.entries(codes)), wrap };
  });
}

interface Part {
  type: string;
  path: string;
}

function contentTypes(parts: Part[]): string {
  const prefix = "application/vnd.openxmlformats";
  const overrides = parts.map(
    ({ type, path }) =>
      `<Override PartName="/xl/${path}" ContentType="${prefix}-officedocument.spreadsheetml.${type}+xml"/>`,
  );
  return (
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
    `<Default Extension="rels" ContentType="${prefix}-package.relationships+xml"/>` +
    `<Default Extension="xml" ContentType="application/xml"/>${overrides.join("")}</Types>`
  );
}

function links(parts: Part[]): string {
  const list = parts.map(
    ({ type, path }, at) => `<Relationship Id="rId${at + 1}" Type="${LINK_TYPES}/${type}" Target="${path}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${list.join("")}</Relationships>`;
}

function book(sheets: CheckedSheet[]): string {
  const list = sheets.map(
    ({ name }, at) => `<sheet name="${escapeXml(name)}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`,
  );
  return (
    `<workbook xmlns="${MAIN_NAMESPACE}" xmlns:r="${LINK_TYPES}">` +
    `<bookViews><workbookView/></bookViews><sheets>${list.join("")}</sheets></workbook>`
  );
}
