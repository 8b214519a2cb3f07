// Your data: taking a table in, the first result, and what goes wrong.
import assert from "node:assert/strict";
import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { segment } from "kcentroids";
import { readTable, writeCsv } from "kcentroids/table";
import { accessibilityFaults } from "./page-access.mjs";
import { members, noise, scratchFolder, segmentsIn } from "./page-files.mjs";
import { inEachBrowser } from "./page-visit.mjs";

inEachBrowser("the first result is that of segment, in plain words", async (visit) => {
  const csv = writeCsv(members());
  await visit.chooseFile("members.csv", csv);
  await visit.analysed("3 segments in members.csv");
  const expected = segment(readTable(csv).rows, { seed: 1 });
  assert.deepEqual(
    (await visit.cards()).map(({ name, rows }) => [name, rows]),
    expected.segments.map(({ name, size }) => [name, size]),
  );
  assert.equal(await visit.text("#structure"), "Natural");
  assert.equal(await visit.text("#verdict"), expected.summary);
  await visit.page.$$eval("#results details, #columns details", (folds) =>
    folds.map((fold) => fold.setAttribute("open", "")),
  );
  await visit.until("#profiles table", /Born/);
  // biome-ignore lint/performance/useDomNodeTextContent: only what is in sight counts, and the advanced fold is shut.
  const shown = await visit.page.$eval("#data-view", (view) => view.innerText);
  assert.doesNotMatch(shown, /\b[12],[09]\d\d\b/);
  assert.doesNotMatch(shown, /jaccard|calinski|gower|k-?means/i);
});

inEachBrowser("every sample gets cards that differ, each with traits and a rule", async (visit) => {
  const samples = {
    Survey: "survey",
    Wine: "wine",
    Penguins: "penguins",
    "House votes": "votes",
    Iris: "iris",
    Customers: "customers",
  };
  for (const [button, file] of Object.entries(samples)) {
    await visit.press(button);
    await visit.analysed(`${file}.csv`);
    const cards = await visit.cards();
    assert.ok(cards.length > 1 && cards.every(({ traits, rule }) => traits.length > 0 && /^Rule: /.test(rule)), file);
    for (const part of ["name", "traits"])
      assert.equal(new Set(cards.map((card) => String(card[part]))).size, cards.length);
    assert.equal(await visit.text("#results [role=alert]:not(:empty)"), "");
    if (file === "iris") assert.equal(await visit.valueOf("class"), "describe");
  }
});

inEachBrowser("a workbook goes through to the download", async (visit) => {
  const workbook = readFileSync(new URL("../fixtures/tables/openpyxl.xlsx", import.meta.url));
  await visit.chooseFile("book.xlsx", workbook);
  await visit.analysed("book.xlsx");
  const saved = readTable((await visit.download("Rows (CSV)")).bytes);
  assert.deepEqual(
    saved.rows.map(({ segment, ...row }) => row),
    [...readTable(workbook).rows],
  );
  assert.equal(new Set(saved.rows.map(({ segment }) => segment)).size, (await visit.cards()).length);
});

inEachBrowser(
  "a table can be dropped or pasted",
  async (visit) => {
    await visit.until("#own .status", /Settled/);
    const send = ([type, text]) => {
      const transfer = new DataTransfer();
      if (type === "drop") transfer.items.add(new File([text], "dropped.tsv"));
      else transfer.setData("text/plain", text);
      // Firefox gives a made-up event empty data of its own.
      const event = new Event(type, { bubbles: true, cancelable: true });
      document.body.dispatchEvent(Object.assign(event, { dataTransfer: transfer, clipboardData: transfer }));
    };
    const cells = "a\tb\n1\t1\n1\t2\n2\t1\n8\t9\n9\t9\n9\t8\n";
    for (const [type, name] of Object.entries({ drop: "dropped.tsv", paste: "pasted.txt" })) {
      await visit.page.evaluate(send, [type, cells]);
      await visit.analysed(`2 segments in ${name}`);
    }
  },
  "explore",
);

inEachBrowser("a bad, oversized or unusable file gets a plain message, and the work stays", async (visit, t) => {
  await visit.analysed("customers.csv");
  const [headline, used] = [await visit.text("#headline"), await visit.text("#columns-used")];
  await visit.fill("Name of segment 1", "Mine");
  await visit.chooseFile("photo.png", Buffer.from([0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0, 0, 13, 1, 2, 0, 0]));
  await visit.until("#read-error", /photo\.png could not be read\./);

  const huge = join(scratchFolder(t), "huge.csv");
  writeFileSync(huge, "");
  truncateSync(huge, 300 * 2 ** 20);
  await visit.choosePath(huge);
  await visit.until("#read-error", /It has 300 MiB, and the most is 256 MiB/);
  assert.equal(await visit.text("#columns-used"), used);

  await visit.chooseFile("short.csv", "a,b\n1,2\n3,4\n");
  await visit.until("#setback", /at least 3 rows.*customers\.csv/);
  assert.equal(await visit.text("#headline"), headline);
  assert.ok(segmentsIn(await visit.download("Rows (CSV)")).includes("Mine"));
});

inEachBrowser("an ambiguous file is settled in place", async (visit) => {
  await visit.chooseFile("marks.tsv", "a\tb\n1,234\t1\n1,250\t2\n9,100\t8\n9,200\t9\n");
  await visit.until("#reading-title", /marks\.tsv/);
  await visit.unfold("#reading");
  await visit.select("Decimal mark", "Comma");
  await visit.until("#columns", /from 1\.234 to 9\.2/);
  await visit.analysed("marks.tsv");
});

inEachBrowser("long work shows its progress and can be cancelled", async (visit) => {
  const rows = Array.from({ length: 20_000 }, (_, row) =>
    Array.from({ length: 60 }, (_, at) => noise(row, at).toFixed(3)),
  );
  await visit.analysed("customers.csv");
  // The page presses Cancel itself, since the work might end while a test's click was on its way.
  await visit.page.evaluate(() => {
    const bar = document.querySelector("#progress-bar");
    const watcher = new MutationObserver(() => {
      if (!(bar.value > 0)) return;
      watcher.disconnect();
      document.querySelector("#cancel").click();
    });
    watcher.observe(bar, { attributes: true });
  });
  await visit.chooseFile("noise.csv", rows.join("\n"));
  await visit.until("#setback", /^Cancelled.*customers\.csv/);
  await visit.settled();
  assert.equal((await visit.download("Rows (CSV)")).name, "customers-segments.csv");
  await visit.press("Iris");
  await visit.analysed("iris.csv");
  assert.equal(await visit.isShown("#setback"), false);
});

inEachBrowser(
  "it passes axe in light on a desktop and in dark on a phone, with a table for each chart",
  async (visit) => {
    await visit.press("Survey");
    await visit.analysed("survey");
    await visit.select("Filter rows by", "Age");
    assert.deepEqual(await accessibilityFaults(visit.page), []);
    assert.equal((await visit.texts("#results table")).length, (await visit.texts("#results canvas")).length);
    await visit.resize(340, 700);
    await visit.press("Dark theme");
    await visit.settled();
    assert.deepEqual(await accessibilityFaults(visit.page), []);
  },
);
