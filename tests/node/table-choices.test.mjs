// Cells that list several answers, and text that only looks like it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { readTable, splitAnswers, writeCsv } from "kcentroids/table";
import { generator } from "../helpers/random.mjs";

const { uniform } = generator(3);
const pick = (items) => items[Math.floor(uniform() * items.length)];
const times = (count, make) => Array.from({ length: count }, make);
const read = (cells) => readTable(writeCsv(cells.map((answer, row) => ({ n: row + 0.5, answer }))));

const DRINKS = ["Tea", "Coffee", "Juice", "Water", "Cocoa"];
const PHRASES = ["Friends, family or colleagues", "Radio", "Sites (blogs, forums)", "Paris, Texas", "Posters"];
const LISTS = {
  "Google Forms": [DRINKS, ";"],
  "Microsoft Forms": [DRINKS, ";", ";"],
  "Google Sheets": [DRINKS, ", "],
  "Google Sheets, with commas in the choices": [PHRASES, ", "],
  "Qualtrics, with commas in the choices": [PHRASES, ","],
  "Qualtrics, as numbers": [["1", "2", "3", "4", "12"], ","],
  bars: [DRINKS, "|"],
  "line breaks": [DRINKS, "\n"],
};
for (const [name, [choices, separator, end = ""]] of Object.entries(LISTS)) {
  test(`several answers: ${name}`, () => {
    for (const count of [25, 300]) {
      const ticked = times(count, () => choices.filter(() => uniform() < 0.45));
      const { columns, rows } = read(ticked.map((answers) => answers.map((a) => a + end).join(end ? "" : separator)));
      assert.deepEqual([columns[1].type, columns[1].separator], ["nominal", separator]);
      assert.deepEqual(columns[1].choices.toSorted(), choices.toSorted());
      assert.deepEqual(
        rows.map(({ answer }) => splitAnswers(answer ?? "", columns[1])),
        ticked,
      );
    }
  });
}

test("someone's own words are an answer, but no choice", () => {
  const cells = [...times(60, () => `${pick(DRINKS)};${pick(["Cake", "Toast"])}`), ...DRINKS, "Cake", "Tea;oat milk"];
  const column = read(cells).columns[1];
  assert.equal(column.choices.length, 7);
  assert.deepEqual(splitAnswers("Tea;oat milk", column), ["Tea", "oat milk"]);
});

const NAMES = ["James", "Ann", "Bo", "Eva", "Omar", "Li"];
const SINGLE = {
  names: () => `${pick(["Smith", "Jones", "Kim", "James", "Novak", "Rossi"])}, ${pick(NAMES)}`,
  addresses: () => `${pick([1, 2, 3])} ${pick(["Mill Road", "High Street"])}, ${pick(["Bath", "York"])}, UK`,
  places: () => pick(["Lyon, France", "Lyon", "France", "Nice, France", "Bonn, Germany", "Bonn", "Germany"]),
  decimals: () => pick(["1,5", "2", "2,5", "5", "1", "3,1", "1,2", "about 3"]),
  amounts: () => pick(["$0 - $24,999", "$25,000 - $49,999", "$50,000+"]),
  "answers with a comma": () => pick(["Yes", "No", "Yes, often", "Yes, Sometimes", "No, never"]),
  paths: () => pick(["Food|Fruit", "Food|Bread", "Food", "Home|Lamps"]),
  rankings: () => DRINKS.toSorted(() => uniform() - 0.5).join(";"),
};
for (const [name, make] of Object.entries(SINGLE)) {
  test(`one answer: ${name}`, () => {
    for (const count of [12, 400]) assert.equal(read(times(count, make)).columns[1].choices, undefined);
  });
}
