// The packed package in the small projects of projects/, built and run by the real tools.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync } from "node:fs";
import { createRequire } from "node:module";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { launchChromium, serve } from "../browser/launch.mjs";
import { assertClusteredIris, ENVIRONMENT, Project } from "../package/install.mjs";

const project = new Project();
const importTool = (name) => import(pathToFileURL(createRequire(project.path("package.json")).resolve(name)));
const STRICT_POLICY = { "Content-Security-Policy": "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'" };
let tarball;
let browser;

before(async () => {
  cpSync(new URL("projects", import.meta.url), project.folder, { recursive: true });
  project.run("npm", ["ci", "--no-audit", "--no-fund", "--prefer-offline"]);
  tarball = project.installPacked();
  browser = await launchChromium();
});
after(() => browser?.close());

async function assertPageClusters(url, read = (page) => page.evaluate(() => globalThis.objectives)) {
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  await page.goto(url);
  const objectives = await read(page);
  assert.deepEqual(errors, []);
  assertClusteredIris(objectives);
  await page.close();
}

async function assertBundleClusters(t, folder, script, headers) {
  const files = { "/index.html": `<script type="module" src="${script}"></script>` };
  const server = await serve(project.path(folder), { files, headers });
  t.after(server.close);
  await assertPageClusters(server.url);
}

test("publint finds nothing", () => {
  assert.match(project.run("publint", ["run", tarball, "--strict"]), /All good/);
});

test("attw finds nothing", () => {
  assert.match(project.run("attw", [tarball, "--no-definitely-typed"]), /No problems found/);
});

test("Vite in development", async (t) => {
  const { createServer } = await importTool("vite");
  const server = await createServer({ root: project.path("web"), logLevel: "warn", server: { host: "127.0.0.1" } });
  t.after(() => server.close());
  await server.listen();
  for (const page of ["index.html", "strict.html"]) await assertPageClusters(server.resolvedUrls.local[0] + page);
});

test("Vite's build", async (t) => {
  const { build, createLogger } = await importTool("vite");
  const warnings = [];
  const customLogger = { ...createLogger("silent"), warn: (warning) => warnings.push(warning) };
  const input = [project.path("web/index.html"), project.path("web/strict.html")];
  const options = { chunkSizeWarningLimit: 2000, rolldownOptions: { input } };
  await build({ root: project.path("web"), logLevel: "warn", customLogger, build: options });
  assert.deepEqual(warnings, []);
  for (const [page, headers] of [["index.html"], ["strict.html", STRICT_POLICY]]) {
    const server = await serve(project.path("web/dist"), { headers });
    t.after(server.close);
    await assertPageClusters(server.url + page);
  }
});

test("webpack", async (t) => {
  const { default: webpack } = await importTool("webpack");
  const config = {
    mode: "production",
    context: project.folder,
    entry: { main: "./web/main.js", strict: "./web/strict-webpack.js" },
    output: { path: project.path("webpack"), publicPath: "/" },
    performance: false,
  };
  const stats = await new Promise((resolve, reject) => {
    webpack(config, (error, result) => (error ? reject(error) : resolve(result)));
  });
  assert.ok(!stats.hasErrors() && !stats.hasWarnings(), stats.toString("errors-warnings"));
  await assertBundleClusters(t, "webpack", "main.js");
  await assertBundleClusters(t, "webpack", "strict.js", STRICT_POLICY);
});

test("esbuild", async (t) => {
  const entryPoints = [project.path("web/main.js")];
  const { warnings } = buildSync({ entryPoints, bundle: true, minify: true, outdir: project.path("esbuild") });
  assert.deepEqual(warnings, []);
  await assertBundleClusters(t, "esbuild", "main.js");
});

test("Next.js, on the server and the client", async (t) => {
  assert.doesNotMatch(project.run("next", ["build", "next"]), /warning/i);
  const args = ["start", "next", "--hostname", "127.0.0.1", "--port", "0"];
  const server = spawn(project.path("node_modules/.bin/next"), args, { cwd: project.folder, env: ENVIRONMENT });
  t.after(() => server.kill());
  let printed = "";
  while (!printed.includes("Ready"))
    printed += await once(server.stdout, "data", { signal: AbortSignal.timeout(60_000) });
  const [url] = printed.match(/http:\/\/127\.0\.0\.1:\d+/);
  for (const path of ["/", "/client"]) await assertPageClusters(url + path, (page) => page.textContent("output"));
});

test("Jest with jsdom", () => {
  assert.equal(JSON.parse(project.run("jest", ["--json", "--roots", "jest"])).numPassedTests, 4);
});

test("Bun", () => {
  assertClusteredIris(project.run("bun", ["runtimes/main.js"], { timeout: 60_000 }));
});

test("Deno", () => {
  assertClusteredIris(project.run("deno", ["run", "--allow-read", "runtimes/main.js"], { timeout: 60_000 }));
});

test("workerd", () => {
  // The conditions and the treatment of .wasm files are those of Cloudflare's own bundler.
  buildSync({
    entryPoints: [project.path("workerd/main.js")],
    bundle: true,
    format: "esm",
    conditions: ["workerd", "worker", "browser"],
    loader: { ".wasm": "copy" },
    assetNames: "[name]",
    outdir: project.path("workerd/dist"),
  });
  assertClusteredIris(project.run("workerd", ["test", "workerd/config.capnp"]));
});
