// The page in Chromium: how long an analyst waits, and for how long at most the page does not respond.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { customers } from "../www/samples/customers.js";
import { survey } from "../www/samples/survey.js";
import { table } from "./measure.js";

const FILES: Record<string, () => string> = {
  "Survey, 2,000 by 12": () => survey(2000),
  "Customers, 9,000 by 9": () => customers(9000),
  "Customers, 200,000 by 9": () => customers(200_000),
};

/** Each wait is the best of this many rounds, or of one if the first segments take `LONG_WAIT` milliseconds. */
const ROUNDS = 3;
const LONG_WAIT = 3000;

/** Notes the times of a control's change, of the next headline and of the last picture, and the longest task. */
const STOPWATCH = `{
  const times = (window.times = {});
  const start = () => Object.assign(times, { start: performance.now(), cards: 0, settled: 0 });
  addEventListener("change", start, true);
  new MutationObserver(() => (times.cards ||= performance.now())).observe(headline, { childList: true });
  new MutationObserver(() => {
    times.settled = document.querySelector("[aria-busy=true]") ? 0 : performance.now();
  }).observe(document.body, { subtree: true, attributeFilter: ["aria-busy"] });
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) times.stall = Math.max(times.stall ?? 0, duration);
  }).observe({ type: "longtask" });
}`;

export async function pageWaits(): Promise<void> {
  execFileSync(process.execPath, ["--import", "tsx", "www/build.ts"]);
  const { launchChromium } = await import(new URL("../tests/browser/launch.mjs", import.meta.url).href);
  const browser: Browser = await launchChromium();
  const folder = mkdtempSync(join(tmpdir(), "kcentroids-bench-"));
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    await page.goto(`${pathToFileURL("dist/index.html")}#data`);
    await page.waitForSelector("#profiles .frame:not(.outdated)");
    await page.evaluate(STOPWATCH);
    const row = table(
      `The page in Chromium ${browser.version()}, in ms`,
      ...["File", "First segments", "All charts", "Projection", "Another k", "Its charts", "A segment's rows"],
      "Longest stall",
    );
    for (const [name, content] of Object.entries(FILES)) {
      const path = join(folder, "table.csv");
      writeFileSync(path, content());
      const rounds = [await waitsFor(page, path)];
      while (rounds.length < ROUNDS && rounds[0][0] < LONG_WAIT) rounds.push(await waitsFor(page, path));
      const best = rounds[0].map((_, at) => Math.min(...rounds.map((waits) => waits[at])));
      row(name, ...best.slice(0, -1), Math.max(...rounds.map((waits) => waits.at(-1) ?? 0)) || "under 50");
    }
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true });
  }
}

/** In the order of the table's columns. */
async function waitsFor(page: Page, path: string): Promise<number[]> {
  // While a user chooses a file, the page gets its next worker ready.
  await page.waitForTimeout(1000);
  await page.evaluate("times.stall = 0");
  const first = await timed(page, () => page.setInputFiles("#file", path));
  await page.waitForTimeout(500);
  const otherK = await timed(page, () => page.selectOption("#k", "7"));
  const other = { index: (await page.inputValue("#projection")).includes("pca") ? 1 : 0 };
  const [, projection] = await timed(page, () => page.selectOption("#projection", other));
  const [, rows] = await timed(page, () => page.selectOption("#listed", "0"));
  return [...first, projection, ...otherK, rows, await page.evaluate<number>("times.stall")];
}

/** The milliseconds from a change to the new cards, and to the end of all drawing. */
async function timed(page: Page, change: () => Promise<unknown>): Promise<[cards: number, settled: number]> {
  await page.evaluate("times.settled = 0");
  await change();
  while (!(await page.evaluate("times.settled"))) await page.waitForTimeout(100);
  const { start, cards, settled } = await page.evaluate<Record<string, number>>("times");
  return [cards - start, settled - start];
}
