// Notes above and beside a table, and rows of data that look like notes.
import assert from "node:assert/strict";
import { test } from "node:test";
import { readTable } from "kcentroids/table";
import { assertFails } from "../helpers/assert.mjs";
import { matrix, noteCodes } from "../helpers/table.mjs";

const lines = (header, make) => [header, ...Array.from({ length: 12 }, (_, row) => make(row))];
const TABLES = {
  mixed: lines(
    "shop,kind,staff,revenue",
    (row) => `Shop ${"ABCDEFGHIJKL"[row]},${row % 2 ? "bar" : "cafe"},${3 + (row % 5)},${900 + 37 * row}`,
  ),
  numbers: lines("fresh,milk,frozen", (row) => `${100 + 7 * row},${50 + (row % 4)},${row / 4}`),
  words: lines(
    "colour,size,shape",
    (row) => `${row % 2 ? "red" : "blue"},${row % 3 ? "big" : "small"},${row % 4 ? "round" : "flat"}`,
  ),
};

const ABOVE = [
  "Shop survey\nRegion,,,draft\nMade,by,sales,board\nWave,,,internal",
  "Our shops, their staff, and their sales, by kind, in spring",
  "Our shops, their staff, and sales",
  "Exported,2024-05-01,Rows,12\nAuthor,Ann,Version,3",
  "Exported,2024-05-01,Rows,12\n",
  "Author: Ann,Wave: spring,Status: draft,Region: all",
  "one,two,three,four,five,six,seven\n\nmore,of,the,same\n",
  "Year,2024,3,7\n",
  Array.from({ length: 30 }, (_, row) => `Remark ${row}, which goes on, and on, and on`).join("\n"),
];
for (const [kind, table] of Object.entries(TABLES)) {
  const expected = matrix(table.join("\n"));
  const width = expected[0].length;

  test(`notes above a table of ${kind} are not data`, () => {
    for (const notes of ABOVE) {
      const text = [notes, ...table].join("\n");
      assert.deepEqual(matrix(text), expected, notes);
      assert.ok(noteCodes(text).includes("TITLE_ROWS"), notes);
    }
  });

  test(`notes beside a table of ${kind} are not data`, () => {
    const beside = (notes, blank) => table.map((line, row) => line + (notes[row] ?? blank));
    const texts = [
      beside({ 3: ",,sums are yearly", 4: ",,in euros" }, ",,"),
      beside({ 3: ",,sums are yearly" }, ""),
      beside({ 0: ",,Notes", 1: ",,checked by Ann" }, ",,"),
      beside({ 0: ",,see the other sheet" }, ",,").with(1, `${table[1]},,for details`),
      beside({ 5: ",check this one" }, ","),
      beside({ 0: ",,Key,", 9: ",,Mean,12.5", 10: ",,Least,3", 11: ",,Most,40" }, ",,,"),
      [...beside({ 12: ",,a remark" }, ",,"), `${",".repeat(width + 1)}that goes on`],
      table.map((line, row) => `${{ 2: "Key", 3: "all in euros" }[row] ?? ""},,${line}`),
    ].map((text) => text.join("\n"));
    for (const text of texts) {
      assert.deepEqual(matrix(text), expected, text);
      assert.ok(noteCodes(text).includes("SIDE_NOTES"), text);
    }
    assert.equal(readTable(texts[0], { header: true }).columns.length, width + 1);
    const above = [
      "Our shops, their staff, their sales, and more, too\n",
      "Amounts in EUR,excl. VAT,from the CRM,do not share,second version,final,internal",
      "Client,Acme,Project,Spring wave,Fieldwork,March,n,412\n",
    ];
    for (const notes of above) {
      for (const text of texts.slice(0, 6).map((text) => `${notes}\n${text}`))
        assert.deepEqual(matrix(text), expected, text);
    }
  });
}

test("a list of filters right above the header is not data", () => {
  const table = lines(
    "kind,staff,spend,visits",
    (row) => `${row % 2 ? "bar" : "cafe"},${row % 5},${row / 4},${row % 7}`,
  ).join("\n");
  assert.deepEqual(matrix(`Region,North,South,West,East,Abroad\nYear,2022,2023,2024\n${table}`), matrix(table));
});

test("variables beyond an empty column are data", () => {
  const text = lines(
    "a,,b,,rebate,vip",
    (row) => `${row + 2},,t${row},,${row % 5 ? "" : row + 2},${row % 4 ? "" : "x"}`,
  );
  assert.deepEqual(matrix(text.join("\n"))[0], ["a", "b", "rebate", "vip"]);
  const unnamed = lines("a,b,", (row) => `${row + 2},5,${row % 4 ? "" : row}`);
  assert.deepEqual(matrix(unnamed.join("\n"))[0], ["a", "b", "column3"]);
});

test("the rest of a cell that lacks its quotes is no note", () => {
  const text = TABLES.words.with(4, "red,big,round, or nearly so").join("\n");
  assertFails(() => readTable(text), "INVALID_TABLE", /4 cells in line 5/);
});

test("a first row of answers in words is data", () => {
  const firstRows = [
    ["Q1,Q2", "Strongly agree,Not sure"],
    ["Q1,Q2", "I love it!+5,I hate it!-5"],
    ["age,visits", "thirty,twice"],
    ["age,income", "refused,Prefer not to say"],
    ["price,staff", "Very good,Poor"],
    ["name,age,visits", "Ann,retired,whenever possible"],
  ];
  for (const [header, first] of firstRows) {
    const rest = Array.from(
      { length: 6 },
      (_, row) => `${header.startsWith("name") ? `P${row},` : ""}${(row % 3) + 2},${row % 2 ? 0 : 4}`,
    );
    const { rows, source } = readTable([header, first, ...rest].join("\n"));
    assert.deepEqual([rows.length, source.header.join()], [7, header], first);
  }
});

test("a row of labels is not data", () => {
  for (const labels of [
    "How often do you come?,How much do you spend?",
    "Number of visits,Average spend",
    "times,dollars",
  ]) {
    assert.deepEqual(matrix(`visits,spend\n${labels}\n2,30\n3,45`).flat(), ["visits", "spend", 2, 30, 3, 45]);
  }
  const shops = lines(
    "a,b,c\nShop type,Floor area,Money",
    (row) => `${row % 2 ? "bar" : "cafe"},${row % 5},${row / 4}`,
  );
  assert.equal(readTable(shops.join("\n")).rows.length, 12);
  assert.equal(readTable("a,b\nNumber of visits,Average spend\n2,30\n3,45").columns[1].label, "Average spend");
});
