// Your data: the map, the choice of k, the rows, and who a segment is from one result to the next.
import assert from "node:assert/strict";
import { inflateSync } from "node:zlib";
import { writeCsv } from "kcentroids/table";
import { members, segmentsIn } from "./page-files.mjs";
import { inEachBrowser } from "./page-visit.mjs";

async function openMembers(visit, count) {
  await visit.chooseFile("members.csv", writeCsv(members(count)));
  await visit.analysed("3 segments in members.csv");
}

/** The colours of a screenshot's pixels, as [red, green, blue]. */
function pixelsOf(png) {
  const [width, size] = [png.readUInt32BE(16), png[25] === 6 ? 4 : 3];
  const chunks = [];
  for (let at = 8; at < png.length; at += png.readUInt32BE(at) + 12) {
    if (png.toString("latin1", at + 4, at + 8) === "IDAT")
      chunks.push(png.subarray(at + 8, at + 8 + png.readUInt32BE(at)));
  }
  const [bytes, stride, pixels] = [inflateSync(Buffer.concat(chunks)), width * size + 1, []];
  for (let start = 0; start < bytes.length; start += stride) {
    for (let at = start + 1; at < start + stride; at++) {
      const hasLeft = at - start > size;
      const [left, above] = [hasLeft ? bytes[at - size] : 0, bytes[at - stride] ?? 0];
      const corner = hasLeft ? (bytes[at - stride - size] ?? 0) : 0;
      const miss = (value) => Math.abs(left + above - corner - value);
      const nearest = [left, above, corner].reduce((best, value) => (miss(value) < miss(best) ? value : best));
      bytes[at] += [0, left, above, (left + above) >> 1, nearest][bytes[start]];
      if ((at - start) % size === 0) pixels.push([...bytes.subarray(at - size + 1, at - size + 4)]);
    }
  }
  return pixels;
}

inEachBrowser("the map of many rows is points on a clean ground, whatever the browser hides", async (visit) => {
  await openMembers(visit, 6000);
  await visit.select("Overlay", "No overlay");
  const pixels = pixelsOf(Buffer.from(await (await visit.page.$("#map canvas")).screenshot()));
  const shareOf = (test) => pixels.filter(test).length / pixels.length;
  assert.ok(shareOf((pixel) => pixel.every((value) => value > 225)) > 0.8);
  assert.ok(shareOf(([red, , blue]) => blue > red + 80) > 0.002);
  const { name, bytes } = await visit.download("Map (PNG)");
  if (name.endsWith(".png")) assert.equal(bytes.readUInt32BE(16), 2200);
  else assert.match(String(bytes), /^<svg.*3 segments in members\.csv.*<\/svg>$/s);
  assert.equal(name, visit.isChromium ? "members-map.png" : "members-map.svg");
});

inEachBrowser("a row is shown by keyboard and under the pointer", async (visit) => {
  const { page } = visit;
  await openMembers(visit);
  await page.$eval("#map canvas", (canvas) => canvas.scrollIntoView({ block: "center" }));
  await page.focus("#map canvas");
  await page.keyboard.press("ArrowRight");
  await visit.until(".tooltip", /^Row 1 · .+Member IDM-7000/);
  const { x, y, width } = await (await page.$(".ring")).boundingBox();
  await page.keyboard.press("Escape");
  await visit.until(".tooltip", /^$/);
  await page.mouse.move(x + width / 2, y + width / 2);
  await visit.until(".tooltip", /^Row \d+ · .+Member IDM-7/);
});

inEachBrowser("a click on the chart of k takes that many segments", async (visit) => {
  await openMembers(visit);
  await visit.page.$eval("#choice canvas", (canvas) => canvas.scrollIntoView({ block: "center" }));
  const { x, y } = await (await visit.page.$("#choice canvas")).boundingBox();
  await visit.page.mouse.click(x + 70, y + 100);
  await visit.analysed("2 segments in members.csv");
  assert.equal(await visit.valueOf("Number of segments"), "2");
});

inEachBrowser("a segment's rows are listed with the typical ones first", async (visit) => {
  await openMembers(visit);
  await visit.press("Typical members of segment 2");
  await visit.until("#rows-shown", /^1–10 of 80$/);
  const strayings = async () => {
    const visits = await visit.texts("#rows tbody td:nth-child(6)");
    return visits.reduce((sum, cell) => sum + Math.abs(Number(cell) - 60), 0);
  };
  const first = await strayings();
  assert.equal(new Set(await visit.texts("#rows td.dotted")).size, 1);
  for (let page = 1; page < 8; page++) {
    await visit.press("Next page");
    await visit.until("#rows-shown", new RegExp(`^${page}1–`));
  }
  assert.ok(first < (await strayings()));
});

inEachBrowser("names, colours and numbers follow their segments through k, columns and filters", async (visit) => {
  await openMembers(visit);
  const names = ["Many", "Some", "Few"];
  for (const [at, name] of names.entries()) await visit.fill(`Name of segment ${at + 1}`, name);
  const identities = async () => (await visit.cards()).map(({ number, name, color }) => [number, name, color]);
  const [first, segments] = [await identities(), segmentsIn(await visit.download("Rows (CSV)"))];

  await visit.select("Number of segments", 5);
  assert.deepEqual((await identities()).slice(0, 3), first);
  const finer = segmentsIn(await visit.download("Rows (CSV)"));
  assert.ok(finer.filter((name, row) => names.includes(name) && name !== segments[row]).length < 5);

  await visit.select("Number of segments", 2);
  for (const identity of await identities()) assert.deepEqual(identity, first[identity[0] - 1]);
  assert.match(await visit.text("#warnings"), /comes back: “(Some|Few)”/);

  await visit.select("Number of segments", 3);
  await visit.select("Born", "Leave out");
  // The weights make the second group the largest, and so change the model's own order.
  await visit.select("Survey weights", "Factor");
  assert.deepEqual(await identities(), first);
  assert.deepEqual(segmentsIn(await visit.download("Rows (CSV)")), segments);

  await visit.select("Filter rows by", "Visit length");
  await visit.fill("At least", "38");
  await visit.select("Number of segments", 2);
  const left = await identities();
  assert.deepEqual(left, first.slice(1));
  await visit.press("Renumber");
  assert.deepEqual(
    await identities(),
    left.map(([, ...rest], at) => [at + 1, ...rest]),
  );
});

inEachBrowser("long names and questions stay readable, and within a phone's width", async (visit) => {
  const question = "How many times in a usual year do you come to the club?";
  const rows = members().map((row) => ({
    YEAR_IN_WHICH_THE_MEMBER_WAS_BORN: row.Born,
    MINUTES_FROM_ARRIVAL_TO_DEPARTURE: row["Visit length"],
    [question]: row["Visits a year"],
  }));
  await visit.resize(340, 700);
  await visit.chooseFile("club.csv", writeCsv(rows));
  await visit.analysed("club.csv");
  assert.ok((await visit.text("#segments")).toLowerCase().includes(question.slice(0, -1).toLowerCase()));
  assert.ok((await visit.texts("#projection option")).length > 2);
  assert.ok(await visit.page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
});
