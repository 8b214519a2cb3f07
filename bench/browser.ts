// The four workloads in Chromium, with the package loaded as a page would load it.
import { buildSync } from "esbuild";
import { chromium } from "playwright-core";
import { against, table } from "./measure.js";
import { runNative } from "./native.js";
import { generate, WORKLOADS } from "./workloads.js";

const PAGE_SCRIPT = `
  import { timeLloyd } from "./time-lloyd.js";
  import { generate, WORKLOADS } from "./workloads.js";
  globalThis.measure = (name) => timeLloyd(generate(WORKLOADS[name])).milliseconds;`;

export async function inChromium(): Promise<void> {
  const { findBrowser } = await import(new URL("../tests/browser/find.mjs", import.meta.url).href);
  const { outputFiles } = buildSync({
    stdin: { contents: PAGE_SCRIPT, resolveDir: "bench" },
    bundle: true,
    write: false,
  });
  const browser = await chromium.launch({ executablePath: findBrowser("chromium") });
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles[0].text });
    const row = table(
      `k-means in Chromium ${browser.version()}, in ms`,
      "Workload",
      "kcentroids",
      "scikit-learn, native",
    );
    for (const [name, shape] of Object.entries(WORKLOADS)) {
      const ours: number = await page.evaluate(`measure(${JSON.stringify(name)})`);
      row(name, ours, against(ours, runNative("lloyd", generate(shape))?.milliseconds));
    }
  } finally {
    await browser.close();
  }
}
