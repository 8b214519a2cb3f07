// Your data: columns, weights, filters and the advanced fold, and the code that repeats them.
import assert from "node:assert/strict";
import { loadModel } from "kcentroids";
import { readTable, writeCsv } from "kcentroids/table";
import { members, runRecipe, segmentsIn } from "./page-files.mjs";
import { inEachBrowser } from "./page-visit.mjs";

const CSV = writeCsv(members());

async function openMembers(visit) {
  await visit.chooseFile("members.csv", CSV);
  await visit.analysed("members.csv");
}

async function assertCodeRepeats(visit, t) {
  const segments = segmentsIn(await visit.download("Rows (CSV)")).filter((name) => name !== "");
  assert.deepEqual(runRecipe(t, (await visit.download("Code (JavaScript)")).bytes, "members.csv", CSV), segments);
  return segments;
}

inEachBrowser("a column is used, described only or left out, and the code does the same", async (visit, t) => {
  await openMembers(visit);
  assert.equal(await visit.valueOf("Member ID"), "ignore");
  for (const [column, role] of Object.entries({ Plan: "Describe only", Town: "Leave out", Factor: "Leave out" })) {
    await visit.select(column, role);
  }
  assert.equal(await visit.text("#summary"), "240 rows · 3 columns · 1 more described");
  assert.ok((await visit.cards()).every(({ traits }) => traits.some((trait) => /described only$/.test(trait))));
  assert.equal((await visit.texts("#rows thead .histogram")).length, 6);
  for (const k of [4, 14]) {
    await visit.select("Number of segments", k);
    assert.equal(new Set(await assertCodeRepeats(visit, t)).size, k);
  }
});

inEachBrowser("a search's matches and a whole question are set at once", async (visit) => {
  await visit.press("Survey");
  await visit.analysed("survey");
  const roles = () => visit.values("#columns select[id^=column]");
  await visit.select("Set the whole question: How much do you agree about your holidays?", "Describe only");
  assert.deepEqual((await roles()).slice(0, 9), ["ignore", ...Array(8).fill("describe")]);
  await visit.fill("Search the columns", "[i p");
  assert.equal((await roles()).length, 2);
  await visit.select("Set all matches", "Leave out");
  await visit.fill("Search the columns", "");
  assert.deepEqual(
    (await roles()).flatMap((role, at) => (role === "ignore" ? at : [])),
    [0, 4, 8],
  );
});

inEachBrowser("a type and the order of a scale can be overruled, and undone", async (visit, t) => {
  await openMembers(visit);
  const plan = async () =>
    loadModel(String((await visit.download("Model (JSON)")).bytes)).columns.find(({ name }) => name === "Plan");
  await visit.unfold("#columns li:nth-child(5) details");
  await visit.select("Type", "Scale");
  await visit.press("Move Family up");
  await visit.settled();
  const { type, levels } = await plan();
  assert.deepEqual([type, levels], ["ordinal", ["Basic", "Family", "Plus"]]);
  await assertCodeRepeats(visit, t);
  await visit.press("Undo my changes");
  await visit.settled();
  assert.equal((await plan()).type, "nominal");
});

inEachBrowser("weights change the shares, and filters the rows", async (visit, t) => {
  await openMembers(visit);
  await visit.select("Survey weights", "Factor");
  await visit.select("Number of segments", 3);
  assert.deepEqual(await visit.texts(".facts strong"), ["25%", "50%", "25%"]);
  await visit.select("Filter rows by", "Town");
  await visit.press("Linz");
  await visit.settled();
  await visit.select("Filter rows by", "Born");
  await visit.fill("At most", "2000");
  const kept = members().filter(({ Town, Born }) => Town === "Graz" && Born <= 2000);
  assert.equal((await assertCodeRepeats(visit, t)).length, kept.length);
  assert.match(await visit.text("#warnings"), new RegExp(`leave out ${240 - kept.length} rows`));
  await visit.fill("At most", "1900");
  await visit.until("#setback", /at least 3 rows.*leave out 240 rows/);
});

inEachBrowser("another family still gives cards, names and every export", async (visit, t) => {
  await openMembers(visit);
  await visit.unfold("#advanced");
  await visit.select("Family", "k-medians");
  await visit.select("Scaling", "Range");
  await visit.fill("Name of segment 1", "Regulars");
  assert.ok((await visit.cards()).every(({ traits }) => traits.length > 0));
  const segments = await assertCodeRepeats(visit, t);
  const model = loadModel(String((await visit.download("Model (JSON)")).bytes));
  assert.equal(model.family, "kmedians");
  assert.deepEqual(
    Array.from(model.predict(readTable(CSV).rows), (label) => model.segments[label].name),
    segments,
  );
  assert.match(String((await visit.download("Report (HTML)")).bytes), /Regulars.*family k-medians/s);
  assert.equal(readTable((await visit.download("Workbook (xlsx)")).bytes).rows.length, 240);
  const [cards, project] = [await visit.cards(), await visit.download("Save project")];
  await visit.press("Iris");
  await visit.analysed("iris.csv");
  await visit.chooseFile(project.name, project.bytes);
  await visit.analysed("members.csv");
  assert.deepEqual([await visit.cards(), await visit.valueOf("Family")], [cards, "kmedians"]);
});

inEachBrowser("demographics among many other columns can be set to describe in one step", async (visit) => {
  await visit.press("Survey");
  await visit.analysed("survey");
  assert.match(await visit.text("#tip"), /who they are: “age”\./i);
  await visit.press("Let it only describe");
  await visit.settled();
  assert.deepEqual([await visit.valueOf("Age"), await visit.isShown("#tip")], ["describe", false]);
  await visit.select("Age", "Use");
  assert.equal(await visit.isShown("#tip"), false);
  await openMembers(visit);
  assert.equal(await visit.isShown("#tip"), false);
});
