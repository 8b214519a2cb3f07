// Follows docs/tutorial.md as a reader does: in an empty folder, block by block, and at the end in a browser.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { readFileSync, rmSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import { launchChromium } from "../browser/launch.mjs";
import { withShownValuesChecked } from "../helpers/shown-values.mjs";
import { ENVIRONMENT, Project, ROOT } from "./install.mjs";

const tutorial = readFileSync(`${ROOT}docs/tutorial.md`, "utf8");
const blocks = [...tutorial.matchAll(/^```(\w+)(?: file=(\S+))?\n(.*?)^```/gms)];

/** The tutorial as one shell script, in which each file is written just before the commands that follow it. */
function asScript(project) {
  const files = new Map();
  const steps = blocks.map(([, language, name, code], index) => {
    if (language === "sh") return code;
    assert.ok(name, "A block of the tutorial must be commands, or name its file.");
    files.set(name, (files.get(name) ?? "") + code);
    const text = files.get(name);
    project.write(`block-${index}`, text.includes("console.log") ? withShownValuesChecked(text) : text);
    return `cp "${project.path(`block-${index}`)}" ${name}\n`;
  });
  return steps.join("");
}

test("every line of the tutorial runs, prints what it shows, and ends in a picture", async (t) => {
  const project = new Project();
  rmSync(project.path("package.json"));
  symlinkSync(ROOT, project.path("kcentroids"));
  // The package is built already, so `npm pack` need not run the build again.
  const npm = { ignore_scripts: "true", prefer_offline: "true", audit: "false" };
  const env = { ...ENVIRONMENT };
  for (const [name, value] of Object.entries(npm)) env[`npm_config_${name}`] = value;

  const shell = spawn("bash", ["-ec", `exec 2>&1\n${asScript(project)}`], { cwd: project.folder, env });
  // The server at the end stops when its input is closed.
  t.after(() => shell.stdin.end());
  let printed = "";
  const address = await new Promise((resolve, reject) => {
    shell.on("close", () => reject(new Error(printed)));
    shell.stdout.on("data", (text) => {
      printed += text;
      const [url] = printed.match(/http:\/\/127\.0\.0\.1:\d+\//) ?? [];
      if (url) resolve(url);
    });
  });

  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(address);
  const canvas = await page.waitForSelector("canvas[aria-label]");
  assert.match(await canvas.getAttribute("aria-label"), /3 clusters/);
  if (process.env.TUTORIAL_PICTURE) await canvas.screenshot({ path: process.env.TUTORIAL_PICTURE });
});
