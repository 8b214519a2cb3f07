// Your data: the report, the workbook, projects, and scoring by a saved model.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { kcca, loadModel, segment } from "kcentroids";
import { readTable, writeCsv } from "kcentroids/table";
import { accessibilityFaults } from "./page-access.mjs";
import { MESSY, members, runRecipe, segmentsIn } from "./page-files.mjs";
import { inEachBrowser } from "./page-visit.mjs";

const PROJECTS = new URL("../fixtures/projects/", import.meta.url);
const RISKY_NAME = `=Best; <script>"ever"</script>`;

async function openMessy(visit) {
  await visit.chooseFile("kunden.csv", MESSY);
  await visit.analysed("2 segments in kunden.csv");
  await visit.fill("Name of segment 1", RISKY_NAME);
}

inEachBrowser("a messy CSV goes through to the rows, the model and the code", async (visit, t) => {
  await openMessy(visit);
  assert.ok(await visit.isShown("#notes li"));
  assert.deepEqual(await visit.texts("main b, main img, main script"), []);
  const rows = await visit.download("Rows (CSV)");
  const lines = rows.bytes.toString().trim().split(/\r?\n/);
  assert.equal(rows.name, "kunden-segments.csv");
  assert.equal(lines[0], "Nr;Größe;Umsatz;Abo;<b>Notiz</b>;segment");
  assert.match(lines[1], /^01000;"1,0";"1\.210,50";no;<img src=x>;/);
  assert.doesNotMatch(lines.join("\n"), /;"?=/);
  const segments = segmentsIn(rows);
  assert.ok(segments.includes(RISKY_NAME) && segments[0] !== segments[1]);
  assert.ok(segments.every((segment, row) => segment === segments[row % 2]));

  const model = loadModel(String((await visit.download("Model (JSON)")).bytes));
  assert.deepEqual(
    Array.from(model.predict(readTable(MESSY).rows), (label) => model.segments[label].name),
    segments,
  );
  assert.deepEqual(runRecipe(t, (await visit.download("Code (JavaScript)")).bytes, "kunden.csv", MESSY), segments);
});

inEachBrowser("the report stands alone, keeps text as text, and holds no row", async (visit) => {
  await openMessy(visit);
  const { name, bytes } = await visit.download("Report (HTML)");
  const parts = await visit.page.evaluate((html) => {
    // Styles are taken out, since this page's policy would complain of them.
    const report = new DOMParser().parseFromString(
      html.replace(/<style>.*<\/style>| style="[^"]*"/gs, ""),
      "text/html",
    );
    const texts = (selector) => [...report.querySelectorAll(selector)].map((element) => element.textContent);
    const foreign = texts("script, img, b, link, iframe, [src], [href]");
    return { headings: texts("h2"), segments: texts(".segment h3"), charts: texts("svg").length, foreign };
  }, String(bytes));
  assert.equal(name, "kunden-report.html");
  for (const heading of ["Summary", "The segments", "Caveats", "Method"]) assert.ok(parts.headings.includes(heading));
  assert.deepEqual(
    [parts.segments.length, parts.segments[0], parts.charts, parts.foreign],
    [2, `1 ${RISKY_NAME}`, 4, []],
  );
  const text = String(bytes).replace(/url\(data:.*?\)/, "");
  assert.doesNotMatch(text, /\b010[0-3]\d\b|url\((?!#)|NaN|undefined/);
});

inEachBrowser("the workbook has rows, profiles, rules and method, and no formula", async (visit) => {
  await openMessy(visit);
  const [{ bytes }, cards] = [await visit.download("Workbook (xlsx)"), await visit.cards()];
  const sheet = (name) => readTable(bytes, { sheet: name }).original;
  assert.deepEqual(readTable(bytes).source.sheets, ["Rows", "Profiles", "Rules", "Method"]);
  const rows = sheet("Rows");
  assert.deepEqual([rows[1].Nr, rows[1].Umsatz, rows[1]["<b>Notiz</b>"]], ["01001", 8111.5, "=1+1"]);
  assert.deepEqual(
    rows.map(({ segment }) => segment),
    segmentsIn(await visit.download("Rows (CSV)")),
  );
  assert.ok(readTable(bytes).rows.every(({ confidence }) => confidence > 0.9 && confidence <= 1));
  const mean = sheet("Profiles").find(({ Column, Measure }) => Column === "Umsatz" && Measure === "Mean");
  assert.equal(mean.All, rows.reduce((sum, { Umsatz }) => sum + Umsatz, 0) / 40);
  assert.deepEqual(
    sheet("Rules").map(({ Segment }) => Segment),
    cards.map(({ name }) => name),
  );
  for (const part of Object.values(unzipSync(bytes))) assert.doesNotMatch(strFromU8(part), /<f[ >]/);
});

inEachBrowser("a saved project opens as it was, and can be worked on", async (visit) => {
  await visit.chooseFile("members.csv", writeCsv(members()));
  await visit.analysed("members.csv");
  await visit.select("Plan", "Describe only");
  await visit.select("Survey weights", "Factor");
  await visit.select("Filter rows by", "Born");
  await visit.fill("At least", "1969");
  await visit.select("Number of segments", 4);
  await visit.fill("Name of segment 2", "Keen");
  const state = async () => ({
    cards: await visit.cards(),
    controls: await visit.values(".workbench :is(select, input[type=number])[id]:not([id^=read])"),
    words: await visit.text("#overview p, #columns"),
    rows: String((await visit.download("Rows (CSV)")).bytes),
    report: String((await visit.download("Report (HTML)")).bytes).replace(/clip-\d+/g, ""),
    model: JSON.parse((await visit.download("Model (JSON)")).bytes),
  });
  const [before, project] = [await state(), await visit.download("Save project")];
  await visit.press("Iris");
  await visit.analysed("iris.csv");
  await visit.chooseFile("renamed.json", project.bytes);
  await visit.analysed("4 segments in members.csv");
  assert.deepEqual(await state(), before);
  for (const k of [3, 4]) await visit.select("Number of segments", k);
  assert.deepEqual(await state(), before);
});

inEachBrowser("the projects of every release open with their own results", async (visit) => {
  const versions = readdirSync(PROJECTS).filter((name) => name.endsWith(".json"));
  assert.ok(versions.length > 0);
  for (const name of versions) {
    await visit.chooseFile(name, readFileSync(new URL(name, PROJECTS)));
    await visit.analysed("4 segments in members.csv");
    const rows = readFileSync(new URL(name.replace(/json$/, "csv"), PROJECTS));
    assert.deepEqual(readTable((await visit.download("Rows (CSV)")).bytes).original, readTable(rows).original);
    assert.equal(await visit.text("#results [role=alert]:not(:empty)"), "");
    assert.match(String((await visit.download("Report (HTML)")).bytes), /Keen/);
  }
});

inEachBrowser("a damaged project, or one from a later page, is refused and the work stays", async (visit) => {
  await visit.analysed("customers.csv");
  const text = readFileSync(new URL("version-1.json", PROJECTS), "utf8");
  const changed = (change) => {
    const project = JSON.parse(text);
    change(project);
    return JSON.stringify(project);
  };
  for (const [content, message] of [
    [text.slice(0, 5000), /saved project, but it is damaged or was cut short/],
    [changed((project) => Object.assign(project, { version: 2 })), /version 2.*newer page/],
    [changed(({ table }) => table.cells[2].pop()), /damaged, at table\.cells\[2\]/],
    [changed(({ findings }) => findings.labels.fill(9)), /damaged, at findings\.labels\[0\]/],
  ]) {
    await visit.chooseFile("work.json", content);
    await visit.until("#read-error", message);
  }
  assert.match(await visit.text("#headline"), /customers\.csv/);
});

inEachBrowser("a saved model scores the next file, and says what it lacks or never saw", async (visit) => {
  await visit.chooseFile("members.csv", writeCsv(members()));
  await visit.analysed("3 segments in members.csv");
  await visit.fill("Name of segment 3", "Young");
  const [model, cards] = [await visit.download("Model (JSON)"), await visit.cards()];
  await visit.press("Iris");
  await visit.analysed("iris.csv");
  await visit.chooseFile(model.name, model.bytes);
  await visit.until("#scoring-headline", /saved model of 3 segments/);

  const next = members(120).filter((_, row) => row % 6 !== 0);
  await visit.chooseFile(
    "may.csv",
    writeCsv(next.map(({ Born, ...row }, at) => ({ ...row, Plan: at < 4 ? "Gold" : row.Plan }))),
  );
  await visit.until("#scoring-headline", /may\.csv scored/);
  assert.match(await visit.text("#scoring-warnings"), /Missing from this file: “Born”.*“Plan” .*never saw.*“Gold”/s);
  assert.deepEqual(await visit.texts("#sizes strong"), ["50%", "40%", "33%", "40%", "17%", "20%"]);
  assert.deepEqual(
    segmentsIn(await visit.download("Rows (CSV)")),
    next.map((_, row) => cards[[0, 0, 1, 1, 2][row % 5]].name),
  );
  assert.deepEqual(await accessibilityFaults(visit.page), []);

  await visit.chooseFile("other.csv", "a,b\n1,1\n1,2\n2,1\n8,9\n9,9\n9,8\n");
  await visit.until("#scoring-error", /All of the model’s columns are missing/);
  await visit.press("Segment this table afresh");
  await visit.analysed("segments in other.csv");
});

inEachBrowser("a model of kcca scores a table by its columns' names, or else by their order", async (visit) => {
  const csv = readFileSync(new URL("../../data/iris.csv", import.meta.url));
  const records = readTable(csv).rows.map(({ class: _known, ...row }) => row);
  for (const [at, data] of [records, records.map(Object.values)].entries()) {
    const model = kcca(data, 3 + at, { seed: 1 });
    await visit.chooseFile("model.json", JSON.stringify(model, null, 2));
    await visit.until("#scoring-headline", new RegExp(`${model.k} segments`));
    await visit.chooseFile(`flowers-${at}.csv`, csv);
    await visit.until("#scoring-headline", new RegExp(`flowers-${at}.csv scored`));
    assert.deepEqual(
      segmentsIn(await visit.download("Rows (CSV)")),
      Array.from(model.labels, (label) => `Segment ${label + 1}`),
    );
  }
});

inEachBrowser(
  "answers mean in a scored file what they meant to the model, and new choices are named",
  async (visit) => {
    const answers = (row) => ({
      Renews: ["1", "2", "3+"][row % 3],
      Market: ["NA", "EU", "Asia"][row % 3],
      Sports: [
        ["Golf;Tennis", "Golf"],
        ["Swim;Run", "Swim"],
        ["Run;Tennis", "Run"],
      ][row % 3][row % 2],
    });
    const rows = Array.from({ length: 90 }, (_, row) => answers(row));
    const model = segment(rows, { k: 3, columns: { Renews: "nominal", Market: "nominal" }, seed: 1 });
    await visit.chooseFile("model.json", JSON.stringify(model));
    await visit.until("#scoring-headline", /saved model/);
    // Alone in its column, "NA" would be read as a gap.
    await visit.chooseFile("june.csv", `Market,Sports\n${"NA,Polo;Chess\n".repeat(3)}`);
    await visit.until("#scoring-headline", /june\.csv scored/);
    const warnings = await visit.text("#scoring-warnings");
    assert.match(warnings, /“Sports” has unseen.*“Polo”, “Chess”/);
    assert.doesNotMatch(warnings, /“Market”/);
  },
);

inEachBrowser("a model of the first format scores as it did, unless it needs its author's code", async (visit) => {
  const saved = (name) =>
    JSON.parse(readFileSync(new URL(`../fixtures/models/version-1/${name}.json`, import.meta.url)));
  await visit.chooseFile("own.json", JSON.stringify(saved("a-distance-of-ones-own").model));
  await visit.until("#read-error", /needs a function of its author’s/);
  const { model, rows, expected } = saved("kmeans-on-a-mixed-table");
  await visit.chooseFile("model.json", JSON.stringify(model));
  await visit.until("#scoring-headline", /saved model of 3/);
  await visit.chooseFile("new.csv", writeCsv(rows));
  await visit.until("#scoring-headline", /new\.csv scored/);
  assert.deepEqual(
    segmentsIn(await visit.download("Rows (CSV)")),
    expected.labels.map((label) => `Segment ${label + 1}`),
  );
});
