// A program written against the first release must keep working. released-api/ is that program, and never changes.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { launchChromium, serve } from "../browser/launch.mjs";
import { ROOT } from "./install.mjs";

const PROGRAM = `${ROOT}tests/package/released-api`;

test("types: it compiles against the declarations under strict TypeScript", () => {
  const strict = ["--strict", "--exactOptionalPropertyTypes", "--noEmit", "--skipLibCheck"];
  const setting = ["--target", "es2022", "--module", "nodenext", "--lib", "es2022,dom", "--types", "node"];
  const files = [`${PROGRAM}/in-node.ts`, `${PROGRAM}/in-browser.ts`];
  const tsc = spawnSync(`${ROOT}node_modules/.bin/tsc`, [...strict, ...setting, ...files], { encoding: "utf8" });
  assert.equal(tsc.status, 0, tsc.stdout);
});

for (const [format, extension] of Object.entries({ esm: "mjs", cjs: "cjs" })) {
  test(`node: it runs as ${format}`, async () => {
    // Inside the package, so that the program can import it by name.
    const outfile = `${ROOT}target/released-api/program.${extension}`;
    const entryPoints = [`${PROGRAM}/in-node.ts`];
    buildSync({ entryPoints, outfile, format, bundle: true, platform: "node", packages: "external" });
    const { run } = await import(pathToFileURL(outfile));
    await assert.doesNotReject(run(outfile));
  });
}

test("browser: its plots are drawn", async (t) => {
  const entryPoints = [`${PROGRAM}/in-browser.ts`];
  const [{ text }] = buildSync({ entryPoints, format: "esm", bundle: true, write: false }).outputFiles;
  const server = await serve(ROOT, { files: { "/index.html": "<!doctype html><body>", "/program.js": text } });
  t.after(server.close);
  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(server.url);
  await assert.doesNotReject(page.evaluate(async () => (await import("/program.js")).run()));
});
