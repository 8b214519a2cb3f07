import assert from "node:assert/strict";
import { test } from "node:test";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { readTable } from "kcentroids/table";
import { assertFails } from "../helpers/assert.mjs";
import { fixture, matrix, noteCodes } from "../helpers/table.mjs";

const SHEET = "xl/worksheets/sheet1.xml";

function withSheet(edit, options) {
  const parts = unzipSync(fixture("xlsxwriter.xlsx"));
  return Buffer.from(zipSync({ ...parts, [SHEET]: strToU8(edit(strFromU8(parts[SHEET]))) }, options));
}

const EXPECTED = [
  ["code", "joined", "share", "spend", "member", "region"],
  ["01234", "2024-02-29", 0.125, 1200.5, true, "Süd"],
  ["00056", "1999-12-31", 0.01234, -3, false, "A & <B>"],
  ["90210", "2024-01-02", 1, null, true, "Süd"],
];

for (const name of ["openpyxl", "openpyxl-1904", "xlsxwriter", "xlsxwriter-inline"]) {
  test(`the workbook ${name}`, () => {
    assert.deepEqual(matrix(fixture(`${name}.xlsx`)), EXPECTED);
    assert.deepEqual(matrix(fixture(`${name}.xlsx`), { decimal: "," }), EXPECTED);
  });
}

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
