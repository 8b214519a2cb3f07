// Explore in Chromium, served under a path of its own as a static host might.
import assert from "node:assert/strict";
import { after } from "node:test";
import { launchChromium, serve } from "./launch.mjs";

const [browser, server] = await Promise.all([launchChromium(), serve(new URL("../../", import.meta.url))]);
after(async () => {
  await browser.close();
  server.close();
});

/** Opens it for one test, which fails if the page throws, logs an error or asks for anything once loaded. */
export async function openPage(t, options) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await page.goto(`${server.url}dist/#explore`);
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
  await page.waitForSelector("#own canvas[aria-label*=clusters]");
  await settled(page);
  return page;
}

export function settled(page) {
  return page.waitForFunction(() => !document.querySelector("[aria-busy=true]"));
}
