// The built page in Chromium, served under a path of its own as a static host might.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after } from "node:test";
import axe from "axe-core";
import { launchChromium, serve } from "./launch.mjs";

const [browser, server] = await Promise.all([launchChromium(), serve(new URL("../../", import.meta.url))]);
after(async () => {
  await browser.close();
  server.close();
});

/** Opens a view for one test, which fails if the page throws, logs an error or asks for anything once loaded. */
export async function openPage(t, view, options) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await page.goto(`${server.url}dist/#${view}`);
  const loaded = server.requests.length;
  page.context().on("request", (request) => /^blob:|icon\.svg$/.test(request.url()) || faults.push(request.url()));
  t.after(async () => {
    await page.close();
    assert.deepEqual(
      server.requests.slice(loaded).filter((path) => path !== "/dist/icon.svg"),
      [],
    );
    assert.deepEqual(
      faults.filter((fault) => !options?.expectedErrors?.test(fault)),
      [],
    );
  });
  await page.waitForSelector(view === "data" ? "#overview" : "#own canvas[aria-label*=clusters]");
  await settled(page);
  return page;
}

export function settled(page) {
  return page.waitForFunction(() => !document.querySelector("[aria-busy=true]"));
}

export async function chooseFile(page, name, content) {
  await page.setInputFiles("#file", { name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
}

export async function analysed(page, name) {
  await page.locator("#headline", { hasText: name }).waitFor();
  await settled(page);
}

export async function downloadFrom(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** What axe finds with every fold open, and whether the page scrolls sideways. */
export async function accessibilityFaults(page) {
  await page.evaluate(async () => {
    for (const details of document.querySelectorAll("details")) details.open = true;
    await new Promise((resolve) => setTimeout(resolve, 50));
  });
  await page.evaluate(axe.source);
  return page.evaluate(async () => {
    const { violations } = await window.axe.run({ preload: false });
    const faults = violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target).join(", ")}`);
    return document.documentElement.scrollWidth > innerWidth ? [...faults, "wider than the window"] : faults;
  });
}
