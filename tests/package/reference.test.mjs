// The API reference in the built site.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { ROOT } from "./install.mjs";

const page = (path) => readFileSync(`${ROOT}dist/reference/${path}.html`, "utf8");

test("every function of every entry has a page, with a description", async () => {
  for (const entry of ["kcentroids", "kcentroids/kmeans", "kcentroids/plot", "kcentroids/table", "kcentroids/worker"]) {
    for (const name of Object.keys(await import(entry)).filter((name) => /^[a-z]/.test(name))) {
      assert.match(page(`functions/${entry.replace("/", "_")}.${name}`), /class="tsd-comment/, name);
    }
  }
});

test("options come with their defaults, and no page names a folder of this machine", () => {
  const options = page("interfaces/kcentroids.KccaOptions");
  assert.match(options, /maxIterations.*Default.*300/s);
  assert.ok(!options.includes(ROOT));
});
