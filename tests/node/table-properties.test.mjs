import assert from "node:assert/strict";
import { test } from "node:test";
import { unzipSync, zipSync } from "fflate";
import { KCentroidsError, readTable, writeCsv } from "kcentroids/table";
import { csvText } from "../helpers/data.mjs";
import { fixture } from "../helpers/table.mjs";

const ROUNDS = 400;

function generator(seed) {
  let state = seed;
  const below = (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
  return { below, pick: (items) => items[below(items.length)] };
}

const PIECES = [
  ...'",;\t|\n\r []{}:.-%#\\<>/0',
  "\0",
  "é",
  "\ufeff",
  "NA",
  "1,234",
  "1e999",
  "Total",
  "__proto__",
  "# ",
];

function damage(bytes, { below, pick }) {
  let result = Buffer.from(bytes);
  for (let count = 1 + below(4); count > 0; count--) {
    const at = below(result.length);
    const [before, after] = [result.subarray(0, at), result.subarray(at)];
    const edits = [
      [before],
      [after],
      [before, Buffer.of(below(256)), after.subarray(1)],
      [before, Buffer.from(pick(PIECES)), after],
      [before, after.subarray(below(20))],
      [before, after.subarray(0, below(40)), after],
    ];
    result = Buffer.concat(pick(edits));
  }
  return result;
}

/** Returns whether the input was read. */
function assertValidOrRefused(input, options) {
  let table;
  try {
    table = readTable(input, options);
  } catch (error) {
    assert.ok(error instanceof KCentroidsError, `${JSON.stringify(String(input))}: ${error.stack}`);
    return false;
  }
  const { rows, columns, original, notes } = table;
  assert.ok(rows.length > 0 && columns.length > 0);
  assert.equal(original.length, rows.length);
  assert.equal(Object.keys(rows[0]).length, columns.length);
  for (const { name, type, missing, distinct } of columns) {
    const values = rows.map((row) => row[name]).filter((value) => value !== null);
    assert.deepEqual([missing, distinct], [rows.length - values.length, new Set(values).size]);
    const isValid = (value) => Number.isFinite(value) || (type !== "numeric" && /string|boolean/.test(typeof value));
    assert.ok(values.every(isValid), name);
  }
  assert.ok(notes.every(({ code, message }) => code && message));
  assert.equal(typeof writeCsv(original), "string");
  return true;
}

function assertSurvives(seed, makeInput) {
  const random = generator(seed);
  const options = [
    {},
    {},
    {},
    { header: false },
    { header: true },
    { decimal: "," },
    { skipLines: 1 },
    { delimiter: " " },
  ];
  let read = 0;
  for (let round = 0; round < ROUNDS; round++)
    if (assertValidOrRefused(makeInput(random), random.pick(options))) read++;
  assert.ok(read > 0 && read < ROUNDS, `${read} of ${ROUNDS} were read`);
}

const PENGUINS = csvText("penguins").split("\n").slice(0, 12).join("\n");
const RECORDS = readTable(PENGUINS).rows.slice(0, 4);
const SAMPLES = {
  CSV: PENGUINS,
  "German CSV": 'Titel\n\n;Preis;Anteil;Ort\na;1.234,5 €;12 %;"Köln; Süd"\nb;7 €;5,5 %;Bonn\nSumme;1.241,5 €;;',
  "UTF-16": Buffer.from(`\ufeff${PENGUINS}`, "utf16le"),
  JSON: JSON.stringify({ data: RECORDS }),
  "JSON Lines": RECORDS.map((record) => JSON.stringify(record)).join("\n"),
  "CSV in Windows-1251": Buffer.from("e3eef0eee43b780acceef1eae2e03b310ad2e2e5f0fc3b320a", "hex"),
  xlsx: fixture("report.xlsx"),
};
for (const [name, sample] of Object.entries(SAMPLES)) {
  test(`damaged ${name} gives a valid table or a KCentroidsError`, () => {
    assertSurvives(1, (random) => damage(sample, random));
  });
}

for (const name of ["cells.xls", "survey.sav", "survey-compressed.sav", "survey.zsav"]) {
  test(`so does ${name} with bytes overwritten`, () => {
    assertSurvives(5, ({ below, pick }) => {
      const bytes = fixture(name);
      for (let count = 1 + below(4); count > 0; count--)
        bytes[below(bytes.length)] = pick([0, 1, 127, 255, below(256)]);
      return bytes;
    });
  });
}

for (const [file, wanted] of Object.entries({ "report.xlsx": /^(?!.*(theme|docProps))/, "report.ods": /^content/ })) {
  test(`so does ${file} with a damaged part in a sound archive`, () => {
    const parts = unzipSync(fixture(file));
    const names = Object.keys(parts).filter((name) => wanted.test(name));
    assertSurvives(2, (random) => {
      const name = random.pick(names);
      return zipSync({ ...parts, [name]: damage(parts[name], random) }, { level: 0 });
    });
  });
}

test("so does a jumble of the characters that mean something", () => {
  assertSurvives(3, ({ below, pick }) => Array.from({ length: below(30) }, () => pick(PIECES)).join(""));
});

test("random records read back from writeCsv", () => {
  const { below, pick } = generator(4);
  const text = () => `${pick(["", "=", "-", "@", "'="])}q${pick(PIECES.filter((piece) => !/[\0\ufeff]/.test(piece)))}z`;
  for (let round = 0; round < ROUNDS; round++) {
    const records = Array.from({ length: 1 + below(8) }, () => ({
      amount: (below(2e6) - 1e6) / 10 ** below(9),
      text: text(),
      flag: pick([true, false, null]),
    }));
    const [delimiter, decimal] = [pick([",", ";", "\t", "|"]), pick([".", ","])];
    const csv = writeCsv(records, { delimiter, decimal });
    assert.deepEqual(readTable(csv, { decimal, mergeSpellings: false }).rows, records, csv);
  }
});
