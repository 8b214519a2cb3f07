import assert from "node:assert/strict";
import { test } from "node:test";
import { strFromU8, unzipSync } from "fflate";
import { readTable, writeXlsx } from "kcentroids/table";
import { assertFails } from "../helpers/assert.mjs";

test("several sheets read back, with text as text", () => {
  const texts = ["01234", "=1+1", "'=1", ' a <&> "b" ', "two\r\nlines", "_x0041_", "bell\x07", "1e5", "😀"];
  const rows = texts.map((text, row) => ({ text, amount: row / 3 - 1, flag: row % 2 === 0 }));
  const bytes = writeXlsx([
    { name: "Rows & more", rows },
    { rows: [{ segment: "A", share: 0.125, unused: 1 }], columns: ["share", "segment"], formats: { share: "0.0%" } },
  ]);
  const first = readTable(bytes);
  assert.deepEqual(first.source.sheets, ["Rows & more", "Sheet2"]);
  assert.deepEqual(first.original, rows);
  assert.deepEqual(readTable(bytes, { sheet: 1 }).original, [{ share: "12.5%", segment: "A" }]);
  assert.doesNotMatch(strFromU8(unzipSync(bytes)["xl/worksheets/sheet1.xml"]), /<f[ >]/);
});

test("records alone make one sheet, with dates and gaps", () => {
  const days = [new Date("2024-02-29"), new Date("2024-03-01T10:05:07Z"), new Date("1850-01-01"), new Date(Number.NaN)];
  const { original } = readTable(writeXlsx(days.map((day) => ({ n: 2, day, gap: Number.NaN }))));
  assert.deepEqual(
    original.map(({ day }) => day),
    ["2024-02-29", "2024-03-01T10:05:07", "1850-01-01T00:00:00.000Z", null],
  );
  assert.equal(original[0].gap, null);
});

test("columns go on past Z", () => {
  const record = Object.fromEntries(Array.from({ length: 800 }, (_, at) => [`c${at}`, at + 0.5]));
  assert.deepEqual(readTable(writeXlsx([record])).rows, [record]);
});

test("what Excel would not open is refused", () => {
  const rows = [{ a: 1 }];
  for (const name of ["", "a/b", "'a", "x".repeat(32)]) {
    assertFails(() => writeXlsx([{ name, rows }]), "INVALID_OPTION", /sheets\[0\]\.name/);
  }
  assertFails(
    () =>
      writeXlsx([
        { name: "A", rows },
        { name: "a", rows },
      ]),
    "INVALID_OPTION",
    /unlike the other/,
  );
  assertFails(() => writeXlsx([{ a: "x".repeat(32_768) }]), "LIMIT_EXCEEDED", /32,767 characters/);
  assertFails(() => writeXlsx([{ rows, formats: { b: "0%" } }]), "UNKNOWN_OPTION", /formats\.b/);
  assertFails(() => writeXlsx([{ name: "A", row: rows }]), "UNKNOWN_OPTION", /Did you mean "rows"/);
  assertFails(() => writeXlsx({ rows }), "INVALID_DATA", /array of sheets/);
});

test("text wraps only in the sheets that ask for it", () => {
  const rows = [{ text: "word ".repeat(40) }];
  const parts = unzipSync(writeXlsx([{ rows, wrap: true }, { rows }]));
  const styles = strFromU8(parts["xl/styles.xml"]).split("<cellXfs")[1].split("<xf ").slice(1);
  const wraps = (sheet) => {
    const [, style] = strFromU8(parts[`xl/worksheets/sheet${sheet}.xml`]).match(/r="A2" s="(\d+)"/);
    return styles[style].includes('wrapText="1"');
  };
  assert.deepEqual([wraps(1), wraps(2)], [true, false]);
});
