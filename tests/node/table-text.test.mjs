// Encodings, delimiters and layouts of separated text.
import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { readTable } from "kcentroids/table";
import { assertFails } from "../helpers/assert.mjs";
import { csvText } from "../helpers/data.mjs";
import { matrix, noteCodes } from "../helpers/table.mjs";

const CLEAN = "town,x,y\nKöln,1.5,20\nBonn,2.5,30\nKöln,4,50\n";
const ROWS = readTable(CLEAN).rows;
const withDelimiter = (delimiter) => CLEAN.replaceAll(",", delimiter);
const utf16 = (text) => Buffer.from(text, "utf16le");

test("a clean file needs no note", () => {
  assert.deepEqual(ROWS[0], { town: "Köln", x: 1.5, y: 20 });
  assert.deepEqual(noteCodes(CLEAN), []);
  assert.deepEqual(readTable(Buffer.from(CLEAN)).source, {
    format: "csv",
    encoding: "utf-8",
    delimiter: ",",
    decimal: ".",
    header: ["town", "x", "y"],
  });
});

const SAME_TABLE = {
  "a byte-order mark": [Buffer.from(`\ufeff${CLEAN}`)],
  "a byte-order mark in a string": [`\ufeff${CLEAN}`],
  "UTF-16": [utf16(`\ufeff${CLEAN}`)],
  "big-endian UTF-16": [utf16(`\ufeff${CLEAN}`).swap16()],
  "UTF-16 without a mark": [utf16(CLEAN), "ENCODING"],
  "Windows-1252": [Buffer.from(CLEAN, "latin1"), "ENCODING"],
  "Windows-1252 appended to UTF-8": [
    Buffer.concat([Buffer.from(CLEAN.slice(0, 25)), Buffer.from(CLEAN.slice(25), "latin1")]),
    "ENCODING",
  ],
  "a separate accent": [CLEAN.replace("ö", "o\u0308")],
  "a view of a larger buffer": [Buffer.from(`??${CLEAN}??`).subarray(2, -2)],
  "an ArrayBuffer from another realm": [runInNewContext("Uint8Array.from(b).buffer", { b: Buffer.from(CLEAN) })],
  "mixed line ends": [CLEAN.replace("\n", "\r\n").replace("20\n", "20\r")],
  semicolons: [withDelimiter(";"), "DELIMITER"],
  tabs: [withDelimiter("\t"), "DELIMITER"],
  "runs of spaces": [withDelimiter("   "), "DELIMITER"],
  "spaces and comments": [`# written by a program of ours\n# ${withDelimiter(" ")}`, "DELIMITER", "EMPTY_ROWS"],
  "a hint for Excel": [`sep=^\n${withDelimiter("^")}`, "EMPTY_ROWS"],
  "spaces before quotes": [CLEAN.replace(/[^,\n]+/g, ' "$&"')],
  "a delimiter at each line's end": [CLEAN.replaceAll("\n", ",\n")],
  "a code fence": [`\`\`\`csv\n${CLEAN}\`\`\`\n`, "EMPTY_ROWS"],
  Markdown: [withDelimiter(" | ").replace("\n", "\n---|---|---\n").replace(/.+/g, "| $& |"), "DELIMITER", "SUBHEADER"],
  "a title": [`Towns, 2024\n\n${CLEAN}`, "TITLE_ROWS", "EMPTY_ROWS"],
  "a title as wide as the table": [`Towns,by us,draft\n\n${CLEAN}`, "TITLE_ROWS", "EMPTY_ROWS"],
  "each line as one quoted cell": [CLEAN.replace(/.+/g, '"$&"'), "DELIMITER"],
  "a padded title": [`Towns,,\n${CLEAN}`, "TITLE_ROWS"],
  "export details": [`Exported:,2024-05-01\nRows:,3\n${CLEAN}`, "TITLE_ROWS"],
  "names of groups": [`Place,Size,Size\n${CLEAN}`, "TITLE_ROWS"],
  units: [CLEAN.replace("\n", "\n,km,-\n"), "SUBHEADER"],
  "empty rows": [`\n${CLEAN.replace("20\n", "20\n,,\n  \n")},,\n`, "EMPTY_ROWS"],
  "a repeated header": [CLEAN.replace("20\n", "20\ntown,x,y\n"), "REPEATED_HEADER"],
  "a comment": [CLEAN.replace("20\n", "20\n# second day\n"), "COMMENTS"],
  "a total and a source": [`${CLEAN}Total,8,100\nSource: us\n`, "FOOTER_ROWS"],
  "R's row numbers": ['"town","x","y"\n"1",Köln,1.5,20\n"2",Bonn,2.5,30\n"3",Köln,4,50', "ROW_LABELS"],
};

for (const [name, [input, ...codes]] of Object.entries(SAME_TABLE)) {
  test(`the same table with ${name}`, () => {
    assert.deepEqual(readTable(input).rows, ROWS);
    assert.deepEqual(noteCodes(input), codes);
  });
}

test("Windows-1252 has a euro sign", () => {
  assert.equal(readTable(Buffer.from("price\n5 \x80\n7 \x80", "latin1")).columns[0].unit, "€");
});

test("quoted cells keep delimiters, quotes and line ends", () => {
  assert.deepEqual(matrix('a,b\r\n"x,""y""\r\nz",2\r\n')[1], ['x,"y"\r\nz', 2]);
  assert.deepEqual(matrix('a\tb\n"Best" one\t2\n5" disk\t3').slice(1).flat(), ['"Best" one', 2, '5" disk', 3]);
});

test("one column keeps its commas and spaces", () => {
  assert.deepEqual(matrix("x\n1,5\n2,25").flat(), ["x", 1.5, 2.25]);
  assert.deepEqual(matrix("full name\nAnn Lee\nKim, Bo\nCy Dee").flat(), ["full name", "Ann Lee", "Kim, Bo", "Cy Dee"]);
  assert.deepEqual(noteCodes("a:b\n1:x\n2:y"), ["HEADER", "DELIMITER"]);
  assert.deepEqual(readTable("a:b\n1:x", { delimiter: ":" }).rows, [{ a: 1, b: "x" }]);
});

test("a first row of data is not lost as a header", () => {
  for (const text of [
    "1,2,3\n4.5,5,6\n7.5,8,9",
    "Ann,1,2\nBo,3,4\nCy,5,9",
    "y,n,y\nn,n,y\ny,y,n",
    "5,,\n1,2,3\n4,5,6",
  ]) {
    assert.deepEqual(matrix(text)[0], ["column1", "column2", "column3"], text);
    assert.equal(readTable(text).rows.length, 3);
    assert.deepEqual(noteCodes(text), ["NO_HEADER"]);
  }
  for (const name of ["iris", "wine", "penguins", "house-votes", "soybean", "ruspini"]) {
    const text = csvText(name);
    assert.deepEqual(matrix(text.slice(text.indexOf("\n") + 1)).slice(1), matrix(text).slice(1), name);
  }
});

test("odd rows of data are not lost as units or totals", () => {
  const texts = [
    "a,b\nx,about 5\ny,3\nz,4",
    "a,b\nnone,none\n1,2\n3,4",
    "a,b\ngood,5\nbad,1\naverage,3",
    "a,b\nx,1\ny,2\nz,",
  ];
  for (const text of texts) assert.equal(readTable(text).rows.length, 3, text);
});

test("sums without a label are a total", () => {
  assert.equal(readTable("a,b\n1,10\n2,20\n3,30\n5,50\n11,110").rows.length, 4);
  assert.equal(readTable("a,b\n1,10\n2,20\n3,30\n5,50\n11,111").rows.length, 5);
});

test("years, counts, and yes and no can be names", () => {
  assert.deepEqual(matrix("country,2019,2020\nAT,1.5,2\nDE,3,4")[0], ["country", "2019", "2020"]);
  assert.deepEqual(matrix(",0,1\n0,5,7\n1,2,9")[0], ["0", "1"]);
  assert.deepEqual(matrix("name,1,2,3\nA,5,3,1\nB,2,2,4")[0], ["name", "1", "2", "3"]);
  assert.deepEqual(matrix("name,100m,200m\nAnn,11.2,23.1\nBo,10.9,22")[0], ["name", "100m", "200m"]);
  assert.deepEqual(matrix("yes,no\n5,3\n2,7")[0], ["yes", "no"]);
});

test("options replace the guesses about the layout", () => {
  assert.deepEqual(matrix("1,2\n3,4", { header: true }).flat(), ["1", "2", 3, 4]);
  assert.deepEqual(matrix("a,b\nc,d", { header: false }).slice(1).flat(), ["a", "b", "c", "d"]);
  assert.deepEqual(readTable(`an "odd, wide, title\n"open\n${CLEAN}`, { skipLines: 2 }).rows, ROWS);
  assert.equal(readTable(`${CLEAN}Total,8,100`, { skipFooter: 0 }).rows.length, 4);
  assert.deepEqual(readTable(CLEAN, { skipFooter: 2 }).rows, ROWS.slice(0, 1));
  assert.deepEqual(matrix(",x\na,3\nb,4", { rowLabels: false })[0], ["column1", "x"]);
  assert.deepEqual(matrix(CLEAN, { rowLabels: true })[0], ["x", "y"]);
});

test("an unnamed first column labels the rows", () => {
  const { rows, original, source } = readTable(',"x","y"\n0,3,4');
  assert.deepEqual(rows, [{ x: 3, y: 4 }]);
  assert.deepEqual(original, [{ "": "0", x: "3", y: "4" }]);
  assert.deepEqual(source.header, ["", "x", "y"]);
});

test("every column gets a name of its own", () => {
  assert.deepEqual(matrix("a,a,a_2,, b \n2,3,4,5,6")[0], ["a", "a_3", "a_2", "column4", "b"]);
  const { rows, original } = readTable("__proto__,constructor\n2,x", { columns: { ["__proto__"]: "nominal" } });
  for (const [record] of [rows, original]) {
    assert.deepEqual(Object.entries(record).flat(), ["__proto__", "2", "constructor", "x"]);
    assert.equal(Object.getPrototypeOf(record), Object.prototype);
  }
});

test("short rows are filled, and damage is refused with its line", () => {
  assert.deepEqual(matrix("a,b,c\n2,3\n4,5,6")[1], [2, 3, null]);
  assert.deepEqual(noteCodes("a,b,c\n2,3\n4,5,6"), ["SHORT_ROWS"]);
  assertFails(() => readTable('a,b\n"x\ny",2\nLee, Ann,3\nz,4'), "INVALID_TABLE", /3 cells in line 4, but 2/);
  assertFails(() => readTable("a,b\n1,5,2\n3,5,4"), "INVALID_TABLE", /3 cells in line 2/);
  assertFails(() => readTable('a,b\nx,1\n"y,2\nz,3'), "INVALID_TABLE", /quote opens in line 3/);
});

test("what is no table is named", () => {
  assertFails(() => readTable(" \n"), "INVALID_TABLE", /empty/);
  assertFails(() => readTable("a,b\n"), "INVALID_TABLE", /no rows/);
  assertFails(() => readTable("<!DOCTYPE html><p>"), "INVALID_TABLE", /HTML/);
  assertFails(() => readTable(Buffer.from("d0cf11e0a1b11ae1", "hex")), "INVALID_TABLE", /\.xls workbook/);
  assertFails(() => readTable(Buffer.from("89504e470d0a1a0a01020304", "hex")), "INVALID_TABLE", /neither text/);
  assertFails(() => readTable(new Blob([CLEAN])), "INVALID_DATA", /arrayBuffer/);
  assertFails(() => readTable(CLEAN, { delimeter: ";" }), "UNKNOWN_OPTION", /Did you mean "delimiter"/);
});

test("tables past a limit are refused", () => {
  assertFails(() => readTable(new Uint8Array(256 * 2 ** 20 + 1)), "LIMIT_EXCEEDED", /bytes/);
  assertFails(() => readTable("1\n".repeat(5_000_002)), "LIMIT_EXCEEDED", /5,000,000 rows/);
  assertFails(() => readTable(`${"1,".repeat(20_000)}1`), "LIMIT_EXCEEDED", /20,000 columns/);
  const sparse = `${"a,".repeat(9999)}a\n${"1\n".repeat(3000)}`;
  assertFails(() => readTable(sparse), "LIMIT_EXCEEDED", /20,000,000 cells/);
});
