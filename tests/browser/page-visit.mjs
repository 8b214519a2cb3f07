// Your data, driven by the names that its user sees, in Chromium and in Firefox alike.
import assert from "node:assert/strict";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { launchChromium, launchFirefox, serve } from "./launch.mjs";

const PATIENCE = 60_000;
const server = await serve(new URL("../../", import.meta.url));
const [downloads, uploads] = ["out", "in"].map((way) => mkdtempSync(join(tmpdir(), `kcentroids-${way}-`)));
const launched = {};

after(async () => {
  for (const browser of Object.values(launched)) await (await browser).close();
  server.close();
  for (const folder of [downloads, uploads]) rmSync(folder, { recursive: true });
});

/** Firefox runs as a user who cares about privacy has it set. */
const LAUNCHERS = {
  Chromium: launchChromium,
  Firefox: () =>
    launchFirefox({
      "privacy.resistFingerprinting": true,
      "browser.download.folderList": 2,
      "browser.download.dir": downloads,
      "browser.download.alwaysOpenPanel": false,
    }),
};

/**
 * While Firefox is driven, about one worker in thirty freezes for good when it starts another. Left to itself it does
 * not. So there, and only there, a visit whose work never ends is made again.
 */
const ATTEMPTS = { Chromium: 1, Firefox: 6 };

/** Declares a test for each browser. It fails too if the page throws, logs an error or asks for anything once loaded. */
export function inEachBrowser(title, body, view = "data") {
  for (const [name, launch] of Object.entries(LAUNCHERS)) {
    test(`${name}: ${title}`, async (t) => {
      launched[name] ??= launch();
      for (let attempt = 1; ; attempt++) {
        const visit = new Visit(await (await launched[name]).newPage(), name);
        t.after(() => visit.page.close());
        try {
          return await carryOut(visit, view, () => body(visit, t));
        } catch (error) {
          const isFrozen = error.message.startsWith("Waited in vain") && (await visit.isWorking());
          if (!isFrozen || attempt === ATTEMPTS[name]) throw error;
          t.diagnostic(`A worker froze on attempt ${attempt}.`);
        }
      }
    });
  }
}

async function carryOut(visit, view, act) {
  const [{ page }, faults] = [visit, []];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await visit.resize(1280, 900);
  await page.goto(`${server.url}dist/#${view}`);
  const loaded = server.requests.length;
  page.on("request", (request) => /^blob:|icon\.svg$/.test(request.url()) || faults.push(request.url()));
  // A file would end the sample's workers, and a driven Firefox can hang if one of them is still starting.
  if (view === "data" && !visit.isChromium) await visit.analysed("customers.csv");
  await act();
  const requests = server.requests.slice(loaded).filter((path) => !path.endsWith("icon.svg"));
  assert.deepEqual([...faults, ...requests], []);
}

async function eventually(what, look) {
  for (const deadline = Date.now() + PATIENCE; Date.now() < deadline; await sleep(40)) {
    const found = await look();
    if (found) return found;
  }
  assert.fail(`Waited in vain for ${await what()}.`);
}

/** Runs in the page: gives the one control in sight that has this name a mark by which to select it. */
function markControl(name) {
  const nameOf = (control) => control.getAttribute("aria-label") ?? (control.labels?.[0] ?? control).textContent.trim();
  const controls = [...document.querySelectorAll("button, select, input, textarea")];
  const matches = controls.filter((control) => control.checkVisibility() && nameOf(control) === name);
  document.querySelector("[data-wanted]")?.removeAttribute("data-wanted");
  matches[0]?.setAttribute("data-wanted", "");
  return matches.length === 1;
}

/** Only what Playwright's pages and Puppeteer's have in common is used, but for size, files and downloads. */
class Visit {
  constructor(page, browser) {
    Object.assign(this, { page, browser, isChromium: browser === "Chromium" });
  }

  resize(width, height) {
    return this.isChromium ? this.page.setViewportSize({ width, height }) : this.page.setViewport({ width, height });
  }

  texts(selector) {
    return this.page.$$eval(selector, (elements) => elements.map((element) => element.textContent.trim()));
  }

  async text(selector) {
    return (await this.texts(selector)).join("\n");
  }

  values(selector) {
    return this.page.$$eval(selector, (elements) => elements.map(({ value }) => value));
  }

  isShown(selector) {
    return this.page.$eval(selector, (element) => element.checkVisibility());
  }

  async until(selector, pattern) {
    const state = async () => `${pattern} in ${selector}: "${await this.text(`${selector}, [role=alert]`)}"`;
    await eventually(state, async () => pattern.test(await this.text(selector)));
  }

  isWorking() {
    return this.page.evaluate(() => document.querySelector("[aria-busy=true], #progress:not([hidden])") !== null);
  }

  async settled() {
    await eventually(
      () => "the work to end",
      async () => !(await this.isWorking()),
    );
  }

  async analysed(headline) {
    await this.until("#headline", new RegExp(headline));
    await this.settled();
  }

  async control(name) {
    await eventually(
      () => `one control named "${name}"`,
      () => this.page.evaluate(markControl, name),
    );
    return "[data-wanted]";
  }

  async valueOf(name) {
    return (await this.values(await this.control(name)))[0];
  }

  async press(name) {
    await this.page.click(await this.control(name));
  }

  /** Takes the option whose text starts so, and waits for what follows. */
  async select(name, option) {
    const choose = (select, start) => {
      select.value = [...select.options].find(({ text }) => text === start || text.startsWith(`${start} (`)).value;
      select.dispatchEvent(new Event("change", { bubbles: true }));
    };
    await this.page.$eval(await this.control(name), choose, String(option));
    await this.settled();
  }

  async fill(name, text) {
    const write = (input, value) => {
      input.value = value;
      for (const type of ["input", "change"]) input.dispatchEvent(new Event(type, { bubbles: true }));
    };
    await this.page.$eval(await this.control(name), write, text);
    await this.settled();
  }

  unfold(selector) {
    return this.page.$eval(selector, (details) => void Object.assign(details, { open: true }));
  }

  async choosePath(path) {
    if (this.isChromium) await this.page.setInputFiles("input[type=file]", path);
    else await (await this.page.$("input[type=file]")).uploadFile(path);
  }

  chooseFile(name, content) {
    const path = join(mkdtempSync(join(uploads, "file-")), name);
    writeFileSync(path, content);
    return this.choosePath(path);
  }

  async download(button) {
    if (this.isChromium) {
      const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(button)]);
      return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
    }
    await this.press(button);
    const name = await eventually(
      () => `the download of "${button}"`,
      () => {
        const [first, ...others] = readdirSync(downloads);
        const isWhole = first && others.length === 0 && !first.endsWith(".part") && existsSync(join(downloads, first));
        return isWhole && statSync(join(downloads, first)).size > 0 && first;
      },
    );
    const bytes = readFileSync(join(downloads, name));
    rmSync(join(downloads, name));
    return { name, bytes };
  }

  /** In the order in which they are shown. */
  cards() {
    return this.page.$$eval("#segments > li", (cards) =>
      cards.map((card) => ({
        number: Number(card.querySelector(".badge").textContent),
        name: card.querySelector("input").value,
        color: card.style.getPropertyValue("--color"),
        rows: Number(
          card
            .querySelector(".facts")
            .textContent.match(/ ([\d,]+) row/)[1]
            .replaceAll(",", ""),
        ),
        traits: [...card.querySelectorAll(".traits li")].map((trait) => trait.textContent),
        rule: card.querySelector(".rule").textContent,
      })),
    );
  }
}
