import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { loadModel } from "kcentroids";
import { readTable } from "kcentroids/table";
import { accessibilityFaults, analysed, chooseFile, downloadFrom, openPage, settled } from "./page-helpers.mjs";

/** Windows-1252 with a title, semicolons, decimal commas, codes, gaps, loose spelling, a formula and markup. */
const MESSY = Buffer.from(
  [
    "Kundenübersicht 2024",
    "",
    "Nr;Größe;Umsatz;Abo;<b>Notiz</b>",
    ...Array.from({ length: 40 }, (_, row) => {
      const isBig = row % 2 === 1;
      const size = row === 6 ? "n/a" : `${isBig ? 9 : 1},${row % 7}`;
      const answer = isBig ? ["yes", "YES "][row % 3 ? 0 : 1] : "no";
      return `0${1000 + row};${size};${isBig ? "8.1" : "1.2"}${10 + row},50;${answer};${isBig ? "=1+1" : "<img src=x>"}`;
    }),
  ].join("\r\n"),
  "latin1",
);

function scratchFolder(t) {
  const folder = mkdtempSync(join(tmpdir(), "kcentroids-page-"));
  t.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Runs downloaded code in a folder that holds the file, and gives the lines that it prints. */
function runRecipe(t, code, name, content) {
  const cwd = scratchFolder(t);
  writeFileSync(join(cwd, name), content);
  const input = String(code).replace(/"(kcentroids[/\w]*)"/g, (_, entry) => JSON.stringify(import.meta.resolve(entry)));
  return execFileSync(process.execPath, ["--input-type=module"], { cwd, input, encoding: "utf8" }).trim().split("\n");
}

test("each sample gets the family that suits it, with reasons", async (t) => {
  const page = await openPage(t, "data");
  const method = () => Promise.all(["#family", "#scale"].map((select) => page.inputValue(select)));
  assert.equal(await page.textContent("#headline"), "3 segments in wine.csv");
  assert.deepEqual(await method(), ["kmeans", "standard"]);
  assert.match(await page.textContent("#scale-reason"), /“proline” varies/);
  assert.match(await page.textContent("#k-reason"), /3 gives the most contrast/);
  for (const [label, file, expected] of [
    ["House votes", "house-votes.csv", ["ejaccard", "none"]],
    ["Penguins", "penguins.csv", ["gower", "range"]],
    ["Iris", "iris.csv", ["kmeans", "standard"]],
  ]) {
    await page.getByRole("button", { name: label }).click();
    await analysed(page, file);
    assert.deepEqual(await method(), expected);
    assert.equal(await page.getByLabel("class", { exact: true }).inputValue(), "ignore");
  }
});

test("a messy CSV goes through to every download", async (t) => {
  const page = await openPage(t, "data");
  await chooseFile(page, "kunden.csv", MESSY);
  await analysed(page, "kunden.csv");
  assert.equal(await page.textContent("#headline"), "2 segments in kunden.csv");
  const roles = await page.locator("#columns select").evaluateAll((selects) => selects.map(({ value }) => value));
  assert.deepEqual(roles, ["ignore", "numeric", "numeric", "binary", "nominal"]);
  assert.ok(await page.locator("#notes li").first().isVisible());
  assert.equal(await page.locator("main b, main img").count(), 0);
  await page.getByLabel("Name of segment 1").fill("=Best; ever");

  const rows = await downloadFrom(page, "#save-rows");
  const lines = rows.bytes.toString().trim().split(/\r?\n/);
  assert.equal(rows.name, "kunden-segments.csv");
  assert.equal(lines[0], "Nr;Größe;Umsatz;Abo;<b>Notiz</b>;segment");
  assert.match(lines[1], /^01000;"1,0";"1\.210,50";no;<img src=x>;/);
  assert.doesNotMatch(lines.join("\n"), /;"?=/);
  const segments = readTable(rows.bytes).original.map(({ segment }) => segment.replace(/^'/, ""));
  assert.deepEqual(new Set(segments), new Set(["=Best; ever", "Segment 2"]));
  assert.ok(segments.every((segment, row) => segment === segments[row % 2]));

  const model = loadModel(String((await downloadFrom(page, "#save-model")).bytes));
  assert.deepEqual(
    Array.from(model.predict(readTable(MESSY).rows), (label) => ["=Best; ever", "Segment 2"][label]),
    segments,
  );
  assert.deepEqual(runRecipe(t, (await downloadFrom(page, "#save-code")).bytes, "kunden.csv", MESSY), segments);
  for (const button of ["#save-map", "#save-profiles"]) {
    const { bytes } = await downloadFrom(page, button);
    assert.deepEqual([bytes.toString("latin1", 1, 4), bytes.readUInt32BE(16)], ["PNG", 2200]);
  }
});

test("a workbook goes through to the download", async (t) => {
  const page = await openPage(t, "data");
  const workbook = readFileSync(new URL("../fixtures/tables/openpyxl.xlsx", import.meta.url));
  await chooseFile(page, "book.xlsx", workbook);
  await analysed(page, "book.xlsx");
  const saved = readTable((await downloadFrom(page, "#save-rows")).bytes);
  assert.deepEqual(
    saved.rows.map(({ segment, ...row }) => row),
    [...readTable(workbook).rows],
  );
  assert.equal(new Set(saved.rows.map(({ segment }) => segment)).size, 2);
});

test("corrected types and a chosen method reach the result and its code", async (t) => {
  const page = await openPage(t, "data");
  const penguins = readFileSync(new URL("../../data/penguins.csv", import.meta.url));
  await page.getByRole("button", { name: "Penguins" }).click();
  await analysed(page, "penguins.csv");
  for (const [column, role] of Object.entries({ Island: "ignore", Sex: "ignore", "Body Mass (g)": "ordinal" })) {
    await page.getByLabel(column, { exact: true }).selectOption(role);
  }
  await page.selectOption("#family", "kmedians");
  await page.selectOption("#k", "9");
  await analysed(page, "9 segments");
  assert.equal(await page.textContent("#summary"), "344 rows · 4 columns · k-medians");
  const saved = readTable((await downloadFrom(page, "#save-rows")).bytes).rows.map(({ segment }) => segment ?? "");
  const repeated = runRecipe(t, await page.textContent("#recipe"), "penguins.csv", penguins);
  assert.deepEqual(repeated, saved);
});

test("a table can be dropped or pasted", async (t) => {
  const page = await openPage(t, "explore");
  const send = (type, text) => {
    const transfer = new DataTransfer();
    if (type === "drop") transfer.items.add(new File([text], "dropped.tsv"));
    else transfer.setData("text/plain", text);
    const init = { dataTransfer: transfer, clipboardData: transfer, bubbles: true, cancelable: true };
    document.body.dispatchEvent(type === "drop" ? new DragEvent(type, init) : new ClipboardEvent(type, init));
  };
  const cells = "a\tb\n1\t1\n1\t2\n2\t1\n8\t9\n9\t9\n9\t8\n";
  for (const [type, name] of Object.entries({ drop: "dropped.tsv", paste: "pasted.txt" })) {
    await page.evaluate(`(${send})(${JSON.stringify(type)}, ${JSON.stringify(cells)})`);
    await analysed(page, `2 segments in ${name}`);
  }
});

test("a bad, oversized or unusable file gets a plain message, and the work stays", async (t) => {
  const page = await openPage(t, "data");
  await page.getByLabel("Name of segment 1").fill("Mine");
  await chooseFile(page, "photo.png", [0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0, 0, 13, 1, 2, 0, 0]);
  await page.locator("#read-error", { hasText: "photo.png could not be read." }).waitFor();

  const huge = join(scratchFolder(t), "huge.csv");
  writeFileSync(huge, "");
  truncateSync(huge, 300 * 2 ** 20);
  await page.setInputFiles("#file", huge);
  await page.locator("#read-error", { hasText: "It has 300 MiB, and the most is 256 MiB" }).waitFor();
  assert.equal(await page.textContent("#columns-used"), "13 of 14 in use");

  await chooseFile(page, "short.csv", "a,b\n1,2\n3,4\n");
  await page.locator("#setback", { hasText: /at least 3 rows.*wine\.csv/ }).waitFor();
  assert.equal(await page.textContent("#headline"), "3 segments in wine.csv");
  assert.equal(await page.getByLabel("Name of segment 1").inputValue(), "Mine");
  assert.match(String((await downloadFrom(page, "#save-rows")).bytes), /,Mine\r?\n/);
});

test("an ambiguous file is settled in place", async (t) => {
  const page = await openPage(t, "data");
  await chooseFile(page, "marks.tsv", "a\tb\n1,234\t1\n1,250\t2\n9,100\t8\n9,200\t9\n");
  await page.locator("#reading-title", { hasText: "marks.tsv" }).waitFor();
  await page.locator("#reading").evaluate((details) => Object.assign(details, { open: true }));
  await page.getByLabel("Decimal mark").selectOption({ label: "Comma (1,5)" });
  await page.locator("#columns", { hasText: "1.234; 1.25" }).waitFor();
  await analysed(page, "marks.tsv");
});

test("long work shows its progress and can be cancelled", async (t) => {
  const page = await openPage(t, "data");
  const noise = Array.from({ length: 5000 }, (_, row) =>
    Array.from({ length: 60 }, (_, column) => Math.sin(row * row + column * column * row).toFixed(3)).join(),
  );
  await chooseFile(page, "noise.csv", noise.join("\n"));
  await page.waitForFunction(() => document.querySelector("#progress:not([hidden]) progress[value]")?.value > 0);
  await page.click("#cancel");
  await page.locator("#setback", { hasText: /^\s*Cancelled.*wine\.csv/ }).waitFor();
  await settled(page);
  await page.getByRole("button", { name: "Iris" }).click();
  await analysed(page, "iris.csv");
  assert.ok(await page.isHidden("#setback"));
});

test("a row is shown by keyboard and under the pointer", async (t) => {
  const page = await openPage(t, "data");
  await page.press("#map canvas", "ArrowRight");
  const shown = await page.textContent(".tooltip");
  assert.match(shown, /^Row 1 · Segment \dalcohol14\.23/);
  const { x, y, width } = await page.locator(".ring").boundingBox();
  await page.press("#map canvas", "Escape");
  assert.equal(await page.textContent(".tooltip"), "");
  await page.mouse.move(x + width / 2, y + width / 2);
  assert.equal(await page.textContent(".tooltip"), shown);
});

test("it passes axe in light on a desktop and in dark on a phone, with a table for each chart", async (t) => {
  const page = await openPage(t, "data");
  assert.deepEqual(await accessibilityFaults(page), []);
  assert.equal(await page.locator("#results table").count(), await page.locator("#results canvas").count());
  await page.setViewportSize({ width: 340, height: 700 });
  await page.emulateMedia({ colorScheme: "dark" });
  assert.deepEqual(await accessibilityFaults(page), []);
});
