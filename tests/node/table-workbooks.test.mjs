import assert from "node:assert/strict";
import { test } from "node:test";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { readTable, writeXlsx } from "kcentroids/table";
import { assertFails } from "../helpers/assert.mjs";
import { fixture, matrix, noteCodes } from "../helpers/table.mjs";

const SHEET = "xl/worksheets/sheet1.xml";

/** A fixture with the XML of some of its parts edited. */
function edited(name, edits, options) {
  const parts = unzipSync(fixture(name));
  for (const [path, edit] of Object.entries(edits)) parts[path] = strToU8(edit(strFromU8(parts[path])));
  return Buffer.from(zipSync(parts, options));
}
const withSheet = (edit, options) => edited("xlsxwriter.xlsx", { [SHEET]: edit }, options);
const withContent = (edit) => edited("libreoffice.ods", { "content.xml": edit });

const EXPECTED = [
  ["code", "joined", "share", "spend", "member", "region"],
  ["01234", "2024-02-29", 0.125, 1200.5, true, "Süd"],
  ["00056", "1999-12-31", 0.01234, -3, false, "A & <B>"],
  ["90210", "2024-01-02", 1, null, true, "Süd"],
];

const WRITERS =
  "openpyxl.xlsx openpyxl-1904.xlsx xlsxwriter.xlsx xlsxwriter-inline.xlsx xlwt.xls libreoffice.xls libreoffice.ods";
for (const name of WRITERS.split(" ")) {
  test(`the workbook ${name}`, () => {
    assert.deepEqual(matrix(fixture(name)), EXPECTED);
    assert.deepEqual(matrix(fixture(name), { decimal: "," }), EXPECTED);
    assert.equal(readTable(fixture(name)).source.format, name.split(".")[1]);
  });
}

for (const format of ["xlsx", "xls", "ods"]) {
  test(`times in ${format}`, () => {
    const { rows } = readTable(fixture(`cells.${format}`));
    assert.deepEqual(
      rows.map(({ lap, seen, worked, opens }) => [lap, seen, worked, opens]),
      [
        ["00:01:01.25", "2024-03-01T10:05:00", "30:00:00", "09:00:00"],
        ["00:01:01.49", "2024-03-02T12:00:00", "9612:00:00", "09:00:00"],
      ],
    );
    assert.match(rows[0].stamp, /^2024-03-01T10:05:00\.1\d\d$/);
  });

  test(`merged cells in ${format}`, () => {
    const { rows, columns } = readTable(fixture(`cells.${format}`), { sheet: "Merged" });
    assert.deepEqual(
      rows.map(({ region, town, spring, autumn }) => [region, town, spring, autumn]),
      [
        ["North", "Kiel", 3, 4],
        ["North", "Husum", 5, 5],
        ["North", "Sylt", 6, 7],
        ["Berlin", "Berlin", 8, 9],
        ["Berlin", "Berlin", 2, 3],
      ],
    );
    assert.deepEqual([rows[0].remark, rows[1].remark], ["two  spaces", "two\nlines"]);
    assert.deepEqual([columns[2].question, columns[3].question], ["Sales", "Sales"]);
  });
}

test("styles that are given twice, for readers with and without an extension", () => {
  const twice = (style) =>
    `<mc:AlternateContent><mc:Choice Requires="x">${style}</mc:Choice><mc:Fallback>${style}</mc:Fallback></mc:AlternateContent>`;
  const bytes = edited("xlsxwriter.xlsx", { "xl/styles.xml": (xml) => xml.replace(/<xf [^>]*\/>/g, twice) });
  assert.deepEqual(matrix(bytes), EXPECTED);
});

test("links between parts are addresses", () => {
  for (const start of ["../xl/", "/xl/", "./", "a/../", "..\\xl\\", "../%78l/"]) {
    const edit = (xml) => xml.replaceAll('Target="', `Target="${start}`);
    assert.deepEqual(matrix(edited("xlsxwriter.xlsx", { "xl/_rels/workbook.xml.rels": edit })), EXPECTED, start);
  }
});

test("strings that fill several records of an .xls workbook", () => {
  const { rows } = readTable(fixture("xlwt.xls"), { sheet: "Long" });
  assert.deepEqual(
    rows.map(({ text }) => text),
    ["a".repeat(9000), "東".repeat(4500), "end"],
  );
});

test("an .ods workbook is read as the .xlsx that it was saved from", () => {
  const [ods, xlsx] = ["report.ods", "report.xlsx"].map(fixture);
  assert.deepEqual([matrix(ods), noteCodes(ods)], [matrix(xlsx), noteCodes(xlsx)]);
});

test("merged cells of an .ods workbook from pandas end at the next value", () => {
  assert.deepEqual(
    readTable(fixture("pandas.ods")).rows.map(({ region, kind }) => region + kind),
    ["Na", "Na", "Nb", "Sb", "Sc", "Wc"],
  );
  const { columns } = readTable(fixture("pandas.ods"), { sheet: "Groups" });
  assert.deepEqual(
    columns.map(({ question }) => question),
    ["Price", "Price", "Taste", "Taste", "Look", "Look"],
  );
});

test("numbers under a format for phone numbers or postcodes keep their form", () => {
  const shown = (code, v) => readTable(writeXlsx([{ rows: [{ n: 0.5, v }], formats: { v: code } }])).rows[0].v;
  const phone = "[<=9999999]###\\-####;\\(###\\)\\ ###\\-####";
  assert.equal(shown(phone, 2025550100), "(202) 555-0100");
  assert.equal(shown(phone, 5550100), "555-0100");
  assert.equal(shown("00000\\-0000", 12345678), "01234-5678");
});

test("repeated cells of an .ods workbook cost nothing if empty, and are limited if not", () => {
  const withRows = (cell, rows, columns) => {
    const row = `<table:table-row table:number-rows-repeated="${rows}"><table:table-cell table:number-columns-repeated="${columns}" ${cell}/></table:table-row>`;
    return withContent((xml) => xml.replace("</table:table>", `${row}$&`));
  };
  const seven = 'office:value-type="float" office:value="7"';
  assert.deepEqual(matrix(withRows("", 1e8, 1e8)), EXPECTED);
  assert.deepEqual(
    matrix(withRows(seven, 2, 1))
      .slice(4)
      .map(([code]) => code),
    ["7", "7"],
  );
  assertFails(() => readTable(withRows(seven, 1e6, 1e3)), "LIMIT_EXCEEDED", /cells/);
  assertFails(() => readTable(withRows(seven, 1, 1e5)), "LIMIT_EXCEEDED", /columns/);
});

test("passwords, other documents and damage are named", () => {
  const locked = fixture("libreoffice.xls");
  // The record after the first becomes the one that announces encryption.
  locked.writeUInt16LE(0x2f, locked.indexOf(Buffer.from("090810000006", "hex")) + 20);
  assertFails(() => readTable(locked), "INVALID_TABLE", /password/);
  const lock = (xml) => xml.replace("</manifest:manifest>", "<manifest:encryption-data/>$&");
  assertFails(
    () => readTable(edited("libreoffice.ods", { "META-INF/manifest.xml": lock })),
    "INVALID_TABLE",
    /password/,
  );
  const text = withContent((xml) => xml.replaceAll("office:spreadsheet", "office:text"));
  assertFails(() => readTable(text), "INVALID_TABLE", /no spreadsheet/);
  for (const name of ["xlwt.xls", "libreoffice.xls", "libreoffice.ods"]) {
    assertFails(() => readTable(fixture(name).subarray(0, 4000)), "INVALID_TABLE", /damaged or incomplete/);
  }
});

test("namespace prefixes, and cells without a reference", () => {
  const prefixed = withSheet((xml) => xml.replace(/<(\/?)(?=\w)/g, "<$1x:").replace("xmlns=", "xmlns:x="));
  assert.deepEqual(matrix(prefixed), EXPECTED);
  assert.deepEqual(matrix(withSheet((xml) => xml.replace(/ r="\w+"/g, ""))), EXPECTED);
});

test("a report with a cover, a title, formulas and a total", () => {
  const bytes = fixture("report.xlsx");
  assert.deepEqual(matrix(bytes), [
    ["region", "shop", "visits", "double", "ratio", "opens"],
    ["North", "Old Mill", 3, 6, 0.5, "08:30:00"],
    ["North", "=1+1", 4, 8, null, "09:30:00"],
    ["South", "Corner", 8, 16, 0.25, "10:30:00"],
  ]);
  const codes = noteCodes(bytes);
  for (const code of ["SHEET", "HIDDEN_ROWS", "MERGED_CELLS", "TITLE_ROWS", "FOOTER_ROWS", "MISSING_VALUES"]) {
    assert.ok(codes.includes(code), code);
  }
  assert.deepEqual(matrix(bytes, { skipLines: 2 }), matrix(bytes));
});

test("a sheet is chosen by name or index", () => {
  const bytes = fixture("report.xlsx");
  assert.deepEqual(readTable(bytes).source.sheets, ["Lookup", "About", "Data"]);
  for (const sheet of ["Lookup", 0]) assert.deepEqual(readTable(bytes, { sheet }).rows, [{ key: "a", value: 5 }]);
  assertFails(() => readTable(bytes, { sheet: 3 }), "INVALID_OPTION", /"Lookup", "About", "Data"/);
});

test("formulas without results are missing, with a note", () => {
  assert.deepEqual(matrix(fixture("uncalculated.xlsx"))[1], [2, null]);
  assert.equal(noteCodes(fixture("uncalculated.xlsx"))[0], "UNCALCULATED");
});

test("damaged workbooks and other archives are refused", () => {
  const changed = withSheet((xml) => xml, { level: 0 });
  changed.write("7", changed.indexOf("1200.5"));
  assertFails(() => readTable(changed), "INVALID_TABLE", /checksum/);
  assertFails(() => readTable(fixture("report.xlsx").subarray(0, 3000)), "INVALID_TABLE", /incomplete/);
  assertFails(() => readTable(withSheet((xml) => xml.slice(0, -200))), "INVALID_TABLE", /damaged/);
  assertFails(() => readTable(zipSync({ "a.csv": strToU8("a\n1") })), "INVALID_TABLE", /no \.xlsx workbook/);
  assertFails(() => readTable(fixture("report.xlsx").toString()), "INVALID_TABLE", /as bytes/);
});

test("a part is unzipped neither past the limit nor past its stated size", () => {
  const stating = (size) => {
    const bytes = withSheet((xml) => xml);
    // The size stands 22 bytes before the name in the archive's directory.
    bytes.writeUInt32LE(size, bytes.lastIndexOf(SHEET) - 22);
    return bytes;
  };
  assertFails(() => readTable(stating(2 ** 31)), "LIMIT_EXCEEDED", /unzipped/);
  assertFails(() => readTable(stating(10)), "INVALID_TABLE", /longer than stated/);
  assertFails(() => readTable(withSheet((xml) => xml.replace('r="F4"', 'r="ZZZZZZ4"'))), "LIMIT_EXCEEDED", /columns/);
});
