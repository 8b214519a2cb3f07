// The exports of survey tools: their headers, their own columns, and the ways in which they write answers.
import assert from "node:assert/strict";
import { test } from "node:test";
import { kcca } from "kcentroids";
import { readTable, writeCsv, writeXlsx } from "kcentroids/table";
import { matrix, noteCodes } from "../helpers/table.mjs";

/** Rows of cells as CSV and as a workbook. */
function files(lines) {
  const quoted = (cell) => (/[",\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  const csv = lines.map((cells) => cells.map(String).map(quoted).join()).join("\r\n");
  // The row of names that writeXlsx needs is blank, and so is skipped.
  const records = lines.map((cells) => Object.fromEntries(cells.map((cell, at) => [" ".repeat(at + 1), cell])));
  return [csv, writeXlsx(records)];
}
const each = ({ columns }, member) => columns.map((column) => column[member]);
const variables = ({ columns }) => columns.filter(({ role }) => role !== "ignore").map(({ name }) => name);
const times = (count, make) => Array.from({ length: count }, (_, row) => make(row));
const valuesOf = (cells, name = "v") =>
  readTable(writeCsv(cells.map((cell, row) => ({ n: row + 0.5, [name]: cell })))).rows.map((row) => row[name]);

const QUALTRICS = [
  ["StartDate", "Start Date", "startDate", (row) => `2024-03-0${row + 1} 10:00:00`],
  ["Status", "Response Type", "status", () => "IP Address"],
  ["Progress", "Progress", "progress", (row) => 100 - 10 * row],
  ["Duration (in seconds)", "Duration (in seconds)", "duration", (row) => 50 + 7 * row],
  ["Finished", "Finished", "finished", (row) => (row ? "False" : "True")],
  ["ResponseId", "Response ID", "_recordId", (row) => `R_${row}x`],
  ["LocationLatitude", "Location Latitude", "locationLatitude", (row) => 48.2 + row],
  ["Q1", "Think of your last visit.\n\nHow was it?", "QID1", (row) => 2 + (row % 3)],
  ["Q1", "How old are you?", "QID7", (row) => 20 + 3 * row],
  ["Q2_1", "What do you buy? - Selected Choice - Tea", "QID2_1", (row) => (row % 2 ? "Tea" : "")],
  ["Q2_2", "What do you buy? - Selected Choice - Cake", "QID2_2", (row) => (row % 3 ? "" : "Cake")],
  ["Q2_3_TEXT", "What do you buy? - Other - Text", "QID2_3_TEXT", (row) => (row === 1 ? "soup" : "")],
  ["Q9_Page Submit", "Timing - Page Submit", "QID9_PAGE_SUBMIT", (row) => 3.25 + row],
  ["status", "Are you employed?", "QID4", (row) => (row % 2 ? "Yes" : "No")],
];

for (const headerRows of [2, 3]) {
  test(`Qualtrics with ${headerRows} rows of header`, () => {
    const header = [0, 1, 2].map((row) => QUALTRICS.map((c) => (row < 2 ? c[row] : `{"ImportId":"${c[2]}"}`)));
    const lines = [...header.slice(0, headerRows), ...times(6, (row) => QUALTRICS.map((column) => column[3](row)))];
    for (const file of [...files(lines), ...files([["Spring survey"], [], ...lines])]) {
      const table = readTable(file);
      assert.equal(table.rows.length, 6);
      assert.deepEqual(variables(table), ["Q1", "Q1_2", "Q2_1", "Q2_2", "status"]);
      assert.deepEqual(each(table, "label").slice(7, 10), [
        "Think of your last visit. How was it?",
        "How old are you?",
        "What do you buy? - Tea",
      ]);
      assert.deepEqual(each(table, "question").slice(7, 13), [
        undefined,
        undefined,
        ...times(3, () => "What do you buy?"),
        undefined,
      ]);
      assert.deepEqual([table.rows[1].Progress, table.rows[1].Q2_1, table.rows[1].Q2_2], [90, true, false]);
      assert.deepEqual(Object.keys(kcca(table.rows, 2, { seed: 1 }).clusters[0].center), variables(table));
      assert.deepEqual(table.rows[Symbol.for("kcentroids.about")].get("Q1_2"), { label: "How old are you?" });
      assert.ok(variables(readTable(file, { columns: { Progress: "numeric" } })).includes("Progress"));
    }
  });
}

test("Qualtrics in its old form, in another language, and cut down to its questions", () => {
  const old =
    "V1,V2,V8,V10,Q1\nResponseID,ResponseSet,StartDate,Finished,How was it\nR_a,Default,2024-01-01,1,4\nR_b,Default,2024-01-02,0,5";
  assert.deepEqual(variables(readTable(old)), ["Q1"]);
  const german =
    "StartDate,Progress,ResponseId,Q1\nStartdatum,Fortschritt,Beantwortungs-ID,Ihr Urteil\n2024-01-01,100,R_a,gut\n2024-01-02,50,R_b,mies";
  assert.deepEqual(matrix(german).slice(0, 2).flat(), [
    "StartDate",
    "Progress",
    "ResponseId",
    "Q1",
    "2024-01-01",
    100,
    "R_a",
    "gut",
  ]);
  const worded = readTable(
    `Q1,Q1,Q2\nThe price,The staff,The food\n${times(8, (row) => (row % 2 ? "Agree,Neutral,Agree" : "Neutral,Agree,Agree")).join("\n")}`,
  );
  assert.deepEqual(
    [worded.rows.length, ...each(worded, "name"), worded.columns[1].label],
    [8, "Q1", "Q1_2", "Q2", "The staff"],
  );
});

const SURVEY_MONKEY = [
  [
    "Respondent ID",
    "Collector ID",
    "Start Date",
    "Email Address",
    "Custom Data 1",
    "Which do you drink?",
    "",
    "",
    "Rate each",
    "",
    "Gender",
    "Your age",
  ],
  ["", "", "", "", "", "Tea", "Coffee", "Other (please specify)", "Tea", "Coffee", "Response", "Open-Ended Response"],
  [9001, 77, "03/01/2024 10:00:00 AM", "", 5, "Tea", "", "", 4, 2, "Male", 34],
  [9008, 78, "03/02/2024 10:00:00 AM", "", 6, "", "Coffee", "milk", 5, 3, "Female", 51],
  [9015, 77, "03/03/2024 10:00:00 AM", "", 7, "Tea", "Coffee", "", 2, 3, "Female", 29],
];

test("SurveyMonkey's questions and choices make one header", () => {
  const names = [
    "Which do you drink? - Tea",
    "Which do you drink? - Coffee",
    "Rate each - Tea",
    "Rate each - Coffee",
    "Gender",
    "Your age",
  ];
  const throughPandas = SURVEY_MONKEY.with(
    0,
    SURVEY_MONKEY[0].map((name, at) => name || `Unnamed: ${at}`),
  );
  for (const lines of [SURVEY_MONKEY, throughPandas, SURVEY_MONKEY.map((cells) => cells.slice(5))]) {
    for (const table of files(lines).map((file) => readTable(file))) {
      assert.deepEqual(variables(table), names);
      assert.deepEqual(
        names.map((name) => table.rows[1][name]),
        [false, true, 5, 3, "Female", 51],
      );
      assert.deepEqual(each(table, "question").slice(-5), [
        "Which do you drink?",
        "Rate each",
        "Rate each",
        undefined,
        undefined,
      ]);
    }
  }
});

test("a choice that no other question has names its column alone", () => {
  const table = readTable("ID,Age,Transport,,Rating\n,Response,Bus,Car,Response\n101,34,Bus,,Good\n102,51,,Car,Bad");
  assert.deepEqual(table.rows[0], { ID: 101, Age: 34, Bus: true, Car: false, Rating: "Good" });
  assert.equal(table.columns[3].label, "Transport - Car");
});

test("SurveyMonkey's own columns in another language, and LimeSurvey's timings", () => {
  const own = "Befragten-ID,Collector-ID,Anfang,Ende,IP-Adresse,E-Mail,Vorname,Nachname,Eigene Daten 1";
  const monkey = `${own},Alter\n,,,,,,,,,Antwort\n9001,77,1.3.2024,1.3.2024,,,Ann,,5,34\n9008,77,2.3.2024,2.3.2024,,,Bo,,6,51`;
  assert.deepEqual(variables(readTable(monkey)), ["Alter"]);
  const snakeCase = "respondent_id,collector_id,date_created,date_modified,ip_address,custom_1,Age";
  assert.deepEqual(variables(readTable(`${snakeCase}\n9001,77,,,,5,34\n9008,77,,,,6,51`)), ["Age"]);
  const lime =
    "Response ID,Date submitted,Last page,Age,Total time,Group time: You\n1,2024-03-01,2,34,61.5,20\n2,,1,51,80,31";
  assert.deepEqual(variables(readTable(lime)), ["Age"]);
});

test("Google Forms", () => {
  const table = readTable(
    "Zeitstempel,Score,Rate us [Price],Rate us [Staff],Do you come often?\n01.03.2024 10:00:00,3 / 5,4,2,Yes\n02.03.2024 10:00:00,3 / 5,5,3,No",
  );
  assert.deepEqual(variables(table), ["Rate us [Price]", "Rate us [Staff]", "Do you come often?"]);
  assert.deepEqual(each(table, "question").slice(2), ["Rate us", "Rate us", undefined]);
  assert.equal(table.columns[4].label, "Do you come often?");
});

test("Microsoft Forms", () => {
  const header = [
    "ID",
    "Start time",
    "Completion time",
    "Email",
    "Name",
    "Total points",
    "Your team?",
    "Points - Your team?",
  ];
  const answer = (row) => [
    row + 1,
    "3/1/24 10:00:00",
    "3/1/24 10:05:00",
    "anonymous",
    row ? "Ann" : "Bo",
    2 + row,
    row ? "Red" : "Blue",
    row,
  ];
  for (const file of files([header, ...times(3, answer)])) assert.deepEqual(variables(readTable(file)), ["Your team?"]);
});

test("other tables keep columns with the names that survey tools use", () => {
  const texts = [
    "StartDate,EndDate,Status,Progress,Duration,Latitude\n2024-01-01,2024-02-01,open,50,3,48.2\n2024-01-02,2024-02-02,shut,70,4,47.1",
    "Timestamp,IP Address,Score,Status,Language,Duration\n2024-01-01,10.0.0.1,5,open,en,3\n2024-01-02,10.0.0.1,7,shut,de,4",
  ];
  for (const text of texts) assert.deepEqual(variables(readTable(text)), text.split("\n")[0].split(",").slice(2));
  assert.deepEqual(matrix("Person,,Outcome\nage,visits,Response\n34,2,5\n51,3,7")[0], ["age", "visits", "Response"]);
});

test("phone numbers and addresses are no variables, even where they repeat", () => {
  const roleOf = (name, cells) =>
    readTable(writeCsv(times(12, (row) => ({ x: row / 8, [name]: cells[row % 2] })))).columns[1].role;
  for (const name of ["Phone", "mobile_no", "Tel.", "Telefonnummer", "What is your phone number?", "电话"]) {
    assert.equal(roleOf(name, [2025550100, 2025550137]), "ignore", name);
  }
  for (const cell of ["(202) 555-010", "202-555-010", "+44 20 7946 001", "030/123456", "ann@example.org", "10.0.0."]) {
    assert.equal(roleOf("v", [`${cell}1`, `${cell}2`]), "ignore", cell);
  }
  assert.equal(roleOf("Phone", ["4.47911E+11", "4.47912E+11"]), "ignore");
  assert.equal(roleOf("Mobile revenue", [20255501, 30255501]), "numeric");
  assert.equal(roleOf("Phone", ["iPhone", "Pixel"]), "nominal");
  assert.equal(roleOf("phones", [2, 3]), "numeric");
  assert.equal(roleOf("change", ["+1234567.25", "+2234567.5"]), "numeric");
});

const TICKED = [
  [1, 1, 0],
  [1, 0, 0],
  [0, 0, 1],
  [0, 1, 1],
  [0, 0, 0],
  [1, 0, 1],
];
const TICKS = {
  ones: ["a,b,c", "1,1,1"],
  "ones from pandas": ["a,b,c", "1.0,1.0,1.0"],
  "ones with an exponent": ["a,b,c", "1E+00,1.000e+00,1"],
  "ones from R": ["a,b,c", "1,1,1", "NA"],
  crosses: ["a,b,c", "x,X,✓"],
  yes: ["a,b,c", "Yes,Yes,Yes"],
  "their own names": ["Tea,Cake,Soup", "Tea,cake,Soup"],
  "the ends of their names": ["Buys: Tea,Eats [Cake],likes_soup", "Tea,Cake,Soup"],
  "the words of their choices": ["Q1_1,Q1_2,Q1_3", "Tea,Cake,Soup"],
  "words under any names": ["a,b,c", "Tea,Cake,Soup"],
  "the numbers of their choices": ["Q1_1,Q1_2,Q1_3", "1,2,3"],
};
for (const [kind, [header, marks, blank = ""]] of Object.entries(TICKS)) {
  test(`tick boxes marked with ${kind}`, () => {
    const lines = TICKED.map((row, at) => [
      at + 0.5,
      ...marks.split(",").map((mark, box) => (row[box] ? mark : blank)),
    ]);
    for (const file of files([["n", ...header.split(",")], ...lines])) {
      assert.deepEqual(
        matrix(file)
          .slice(1)
          .map((row) => row.slice(1)),
        TICKED.map((row) => row.map(Boolean)),
      );
      assert.ok(noteCodes(file).includes("TICK_BOXES"));
    }
  });
}

test("a single tick box, and boxes that all or none ticked", () => {
  for (const mark of ["x", "1", "yes"]) assert.deepEqual(valuesOf([mark, "", mark, ""]), [true, false, true, false]);
  assert.deepEqual(valuesOf(["x", "", "yes", "X"]), [true, false, true, true]);
  assert.deepEqual(valuesOf(["x", "-", "x", "-"]), [true, false, true, false]);
  assert.deepEqual(matrix("Q1_1,Q1_2,Q1_3,n\nx,x,,2\nx,,,3").slice(1).flat(), [
    true,
    true,
    false,
    2,
    true,
    false,
    false,
    3,
  ]);
});

test("one value with gaps is not always a tick", () => {
  for (const value of ["Austria", 5, true])
    assert.deepEqual(valuesOf([value, "", value, ""]), [value, null, value, null]);
  assert.deepEqual(
    matrix("n,a,b\n2,1,0\n3,,\n4,1,1\n5,,0").map((row) => row[1]),
    ["a", 1, null, 1, null],
  );
  assert.deepEqual(matrix("n,Q1_1,Q1_2\n2,Agree,Agree\n3,,\n4,Agree,Agree\n5,,")[2], [3, null, null]);
  assert.deepEqual(readTable("n,a\n2,x\n3,", { columns: { a: "nominal" } }).rows[1].a, null);
});

const ENDS = [
  ["1 = Never", "5 = Always"],
  ["1-Never", "5-Always"],
  ["1. Never", "5. Always"],
  ["1) Never", "5) Always"],
  ["(1) Never", "(5) Always"],
  ["1 Never", "5 Always"],
  ["1Never", "5Always"],
  ["1\nNot at all", "5\nVery much"],
  ["Never (1)", "Always (5)"],
  ["Never 1", "Always 5"],
  ["Never1", "Always5"],
  ["Never-1", "Always-5"],
  ["Never - 1", "Always - 5"],
  ["Never = 1", "5 or more"],
  ["Never: 1", "Always [5]"],
  ["<b>1</b><br>Never", "<b>5</b><br>Always"],
  ["1 😞", "5 😀"],
  ["1 совсем нет", "非常满意5"],
];
test("scales with worded ends are numbers", () => {
  for (const [low, high] of ENDS) {
    assert.deepEqual(valuesOf([high, 2, low, 3, 4, low, low]), [5, 2, 1, 3, 4, 1, 1], low);
    assert.deepEqual(valuesOf([high, 4, high, high]), [5, 4, 5, 5], high);
  }
  assert.deepEqual(valuesOf(["I hate it!-5", "-3", 0, "+4", "I love it!+5"]), [-5, -3, 0, 4, 5]);
  assert.deepEqual(valuesOf(["-2 Too little", -1, "0 Just right", 1, "+2 Too much"]), [-2, -1, 0, 1, 2]);
  assert.deepEqual(valuesOf(["Never (1)", "(2)", "(3)", "Always (4)"]), [1, 2, 3, 4]);
  assert.deepEqual(valuesOf(["Love it +5", 4, "Love\u00a0it +5"]), [5, 4, 5]);
  assert.deepEqual(valuesOf(["Not likely 0", 6, 7, 9, "Very likely 10"]), [0, 6, 7, 9, 10]);
  assert.deepEqual(valuesOf(["Never 1", 2, 3, "Always 4", "Don't know"]), [1, 2, 3, 4, "Don't know"]);
});

test("numbers among words are not always a scale", () => {
  assert.deepEqual(valuesOf(["24-", "25+", "25+"]), ["24-", "25+", "25+"]);
  for (const strays of [["about 5"], ["Room 3"], ["5 weeks", "6 weeks"], ["5th"], ["B5"], ["Gate 40"]]) {
    assert.deepEqual(valuesOf([2, 3, 4, ...strays]), [2, 3, 4, ...strays]);
  }
});
