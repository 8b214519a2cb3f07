// The tarball, installed in an empty folder. tests/consumers has the projects that need heavier tools.
import assert from "node:assert/strict";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { before, test } from "node:test";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { assertClusteredIris, Project, ROOT } from "./install.mjs";

const project = new Project();
const installed = (path) => project.path(`node_modules/kcentroids/${path}`);
before(() => project.installPacked());

const FORMATS = {
  mjs: 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url), load = (id) => import(id);',
  cjs: "const load = require;",
};

for (const [extension, preamble] of Object.entries(FORMATS)) {
  const run = (body) => {
    project.write(`main.${extension}`, `${preamble} const iris = require("./iris.json"); (async () => { ${body} })();`);
    return project.run("node", [`main.${extension}`], { timeout: 60_000 });
  };

  test(`.${extension}: the main entry clusters iris`, () => {
    assertClusteredIris(run('console.log([(await load("kcentroids")).kcca(iris, 3, { seed: 1 }).objective]);'));
  });

  test(`.${extension}: the kmeans entry clusters iris`, () => {
    assertClusteredIris(
      run('console.log([(await load("kcentroids/kmeans")).kmeans(iris, 3, { seed: 1 }).objective]);'),
    );
  });

  test(`.${extension}: slim clusters iris with the exported wasm`, () => {
    const printed = run(`
      const { init, kcca } = await load("kcentroids/slim");
      await init(require("node:fs").readFileSync(require.resolve("kcentroids/kcentroids.wasm")));
      console.log([kcca(iris, 3, { seed: 1 }).objective]);`);
    assertClusteredIris(printed);
  });

  test(`.${extension}: the pool works alone, and lets Node exit without being closed`, () => {
    const printed = run(`
      const model = await (await load("kcentroids/worker")).createPool().kcca(iris, 3, { seed: 1 });
      require("node:assert").deepEqual(model.predict(iris), model.labels);
      console.log([model.objective]);`);
    assertClusteredIris(printed);
  });

  test(`.${extension}: all entries share one error class`, () => {
    const printed = run(`
      const [main, slim, worker, plot, table] = await Promise.all(
        ["", "/slim", "/worker", "/plot", "/table"].map((entry) => load("kcentroids" + entry)));
      const calls = [slim.kcca, worker.createPool().kcca, plot.plotPartition, table.readTable];
      const results = await Promise.allSettled(calls.map(async (call) => call(null)));
      console.log(JSON.stringify(results.map(({ reason }) => reason instanceof main.KCentroidsError)));`);
    assert.deepEqual(JSON.parse(printed), [true, true, true, true]);
  });
}

test("a copy that was never built says so, by import and by require", () => {
  const unbuilt = new Project();
  for (const path of ["package.json", "pkg/entries"]) {
    cpSync(installed(path), unbuilt.path(`node_modules/kcentroids/${path}`), { recursive: true });
  }
  const advice = /Cannot find module .*kcentroids was not built\. Its README says how to install it/;
  for (const entry of ["kcentroids", "kcentroids/table"]) {
    unbuilt.write("main.mjs", `import { KCentroidsError } from "${entry}";`);
    unbuilt.write("main.cjs", `require("${entry}");`);
    for (const file of ["main.mjs", "main.cjs"]) assert.throws(() => unbuilt.run("node", [file]), advice);
  }
});

test("it depends on nothing, and carries its licences", () => {
  assert.deepEqual(
    readdirSync(project.path("node_modules")).filter((name) => !name.startsWith(".")),
    ["kcentroids"],
  );
  assert.match(readFileSync(installed("LICENSE-MIT"), "utf8"), /The kcentroids authors/);
  assert.match(readFileSync(installed("LICENSE-APACHE"), "utf8"), /Version 2\.0/);
  assert.match(readFileSync(installed("pkg/THIRD-PARTY-NOTICES.txt"), "utf8"), /wasm-bindgen[\s\S]*papaparse/);
});

test("the wasm is under 320 KB gzipped", () => {
  const { length } = gzipSync(readFileSync(installed("pkg/kcentroids.wasm")), { level: 9 });
  assert.ok(length < 320_000, `It is ${length} bytes.`);
});

test("the wasm's panic messages name source files, but no folder of the machine that built it", () => {
  const paths = readFileSync(installed("pkg/kcentroids.wasm"), "latin1").match(/[\w./-]+\.rs/g);
  assert.ok(paths.some((path) => path.includes("src/fit/")));
  const local = paths.filter((path) => path.includes(ROOT) || /registry\/src|rustlib|toolchains/.test(path));
  assert.deepEqual(local, []);
});

test("a bundle holds only the entries that it imports", () => {
  const MARKS = { wasm: /byRank"?: \[/, worker: /createWorker/, plot: /getContext/, table: /AMBIGUOUS_TABLE/ };
  const partsOf = (entry) => {
    const stdin = { contents: `export * from "${entry}";`, resolveDir: project.folder };
    const [{ text }] = buildSync({ stdin, bundle: true, format: "esm", write: false }).outputFiles;
    return Object.keys(MARKS).filter((part) => MARKS[part].test(text));
  };
  assert.deepEqual(partsOf("kcentroids"), ["wasm"]);
  assert.deepEqual(partsOf("kcentroids/slim"), []);
  assert.deepEqual(partsOf("kcentroids/worker"), ["wasm", "worker"]);
  assert.deepEqual(partsOf("kcentroids/plot"), ["wasm", "plot"]);
  assert.deepEqual(partsOf("kcentroids/table"), ["table"]);
});

const NODE_TYPES = ["--lib", "es2022", "--typeRoots", `${ROOT}node_modules/@types`, "--types", "node"];
const TYPE_CHECKS = {
  "Node, without the DOM's types": ["--module", "nodenext", ...NODE_TYPES, "typed.mts", "typed.cts"],
  "a bundler, without Node's types": ["--module", "preserve", "--lib", "es2022,dom", "typed.mts", "drawn.mts"],
};

for (const [setting, args] of Object.entries(TYPE_CHECKS)) {
  test(`strict TypeScript accepts the declarations in ${setting}`, () => {
    for (const copy of ["typed.mts", "typed.cts"]) cpSync(new URL("typed.mts", import.meta.url), project.path(copy));
    cpSync(new URL("drawn.mts", import.meta.url), project.path("drawn.mts"));
    const strict = [
      "--strict",
      "--exactOptionalPropertyTypes",
      "--skipLibCheck",
      "false",
      "--noEmit",
      "--target",
      "es2022",
    ];
    assert.equal(project.run(`${ROOT}node_modules/.bin/tsc`, [...strict, ...args]), "");
  });
}
