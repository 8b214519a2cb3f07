import assert from "node:assert/strict";
import { test } from "node:test";
import { clusterColors } from "kcentroids/plot";
import { accessibilityFaults } from "./page-access.mjs";
import { openPage, settled } from "./page-helpers.mjs";

const panel = (page, place) => page.locator(".panel").nth(place);
const picture = (page, place) =>
  panel(page, place)
    .locator("canvas")
    .evaluate((canvas) => canvas.toDataURL());

/** The share of a canvas that each of its colours fills, the commonest first. */
function colorShares(canvas) {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const counts = new Map();
  for (let at = 0; at < data.length; at += 4) {
    const color = (data[at] << 16) | (data[at + 1] << 8) | data[at + 2];
    counts.set(color, (counts.get(color) ?? 0) + 4 / data.length);
  }
  return [...counts]
    .sort((a, b) => b[1] - a[1])
    .map(([color, share]) => [`#${color.toString(16).padStart(6, "0")}`, share]);
}

async function numbers(page, place) {
  await panel(page, place)
    .locator("details")
    .evaluate((details) => Object.assign(details, { open: true }));
  await panel(page, place).locator("table").waitFor();
  return panel(page, place)
    .locator("tbody tr")
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
}

test("it opens on four different, finished pictures", async (t) => {
  const page = await openPage(t);
  const pictures = await Promise.all([0, 1, 2, 3].map((place) => picture(page, place)));
  assert.equal(new Set(pictures).size, 4);
  for (const status of await page.locator(".panel .status").allTextContents()) assert.match(status, /^Settled after/);
});

test("it clusters iris, and draws three regions, their nodes and their graph", async (t) => {
  const page = await openPage(t);
  await page.selectOption("#dataset", "iris");
  await settled(page);
  const rows = await numbers(page, 0);
  const setosa = rows.find((row) => row[1] === "50");
  assert.deepEqual(setosa.slice(2, 4), ["1.462", "0.246"]);
  assert.equal(rows.length, 3);
  assert.match(await panel(page, 0).locator(".status").textContent(), /objective 31\.[34]/);

  const shares = await panel(page, 0).locator("canvas").evaluate(colorShares);
  const regions = shares.filter(([color, share]) => color !== "#ffffff" && share > 0.1);
  assert.equal(regions.length, 3);
  for (const color of clusterColors(3)) assert.ok(new Map(shares).get(color) > 0.001, `no node in ${color}`);
  assert.ok(rows.every((row) => /Cluster \d \(0\.\d\d\)/.test(row[4])));
});

test("k, the family, the points and the iteration can be changed by keyboard", async (t) => {
  const page = await openPage(t);
  const label = () => panel(page, 0).locator("canvas").getAttribute("aria-label");
  await page.press("#clusters", "ArrowLeft");
  await page.getByLabel("Family of picture 1").press("ArrowDown");
  await page.fill("#point-x", "9");
  await page.fill("#point-y", "9");
  await page.press("#point-y", "Enter");
  await settled(page);
  assert.equal(await label(), "501 rows in 6 clusters, by kmedians.");
  await panel(page, 1).locator("canvas").click();
  await settled(page);
  assert.match(await label(), /^502 rows/);

  const objectives = [];
  for (const key of ["Home", "ArrowRight", "End"]) {
    await page.press("#step", key);
    await settled(page);
    objectives.push(Number((await panel(page, 0).locator(".status").textContent()).split("objective ")[1]));
  }
  assert.ok(objectives[0] > objectives[1] && objectives[1] > objectives[2], String(objectives));
});

test("a distance that is typed is drawn, and its errors are shown in place", async (t) => {
  const page = await openPage(t, { expectedErrors: /SyntaxError|Unexpected/ });
  const before = await picture(page, 3);
  const mistakes = [
    ["function distance(x, c) {\n  return 1 +;\n}", /^Line 2: SyntaxError/],
    ["function distance(x, c) {\n\n  return y[0];\n}", /^Line 3: ReferenceError: y is not defined/],
    ["const distance = () => -1;", /distance.*-1/],
    ["function other() {}", /a function named distance/],
  ];
  for (const [code, message] of mistakes) {
    await page.fill("#code", code);
    await page.locator("#code-error", { hasText: message }).waitFor();
    assert.equal(await picture(page, 3), before);
  }
  await page.fill("#code", "const distance = (x, c) => Math.abs(x[0] - c[0]);");
  await page.waitForSelector("#code[aria-invalid=false]");
  // Stripes: the outermost clusters have one neighbor each.
  assert.equal((await numbers(page, 3)).filter((row) => !row[4].includes(",")).length, 2);
});

test("an endless loop can be cancelled, and the page goes on", async (t) => {
  const page = await openPage(t);
  await page.fill("#code", "function distance() { for (;;); }");
  await panel(page, 3).getByRole("button", { name: "Cancel" }).click();
  assert.match(await panel(page, 3).locator(".status").textContent(), /^Cancelled/);
  await page.selectOption("#example", "One column only");
  await panel(page, 3).locator(".status", { hasText: "Settled" }).waitFor();
});

test("the policy keeps the page and typed code from connecting, even to the page's own server", async (t) => {
  const page = await openPage(t, { expectedErrors: /Content Security Policy|licenses\.txt/ });
  const address = new URL("licenses.txt", page.url()).href;
  assert.equal(
    await page.evaluate(
      (url) =>
        fetch(url).then(
          () => "fetched",
          () => "refused",
        ),
      address,
    ),
    "refused",
  );
  const code = `function distance() { const ask = new XMLHttpRequest(); ask.open("GET", "${address}", false); ask.send(); }`;
  await page.fill("#code", code);
  await page.locator("#code-error", { hasText: "Failed to load" }).waitFor();
});

test("it passes axe in light on a desktop and in dark on a phone", async (t) => {
  const page = await openPage(t);
  assert.deepEqual(await accessibilityFaults(page), []);
  await page.setViewportSize({ width: 340, height: 700 });
  await page.click("#theme");
  await settled(page);
  assert.deepEqual(await accessibilityFaults(page), []);
  assert.ok(new Map(await panel(page, 0).locator("canvas").evaluate(colorShares)).get("#181c24") > 0.1);
});
