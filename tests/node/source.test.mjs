// Rules for the source that neither the compiler nor the linter knows.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const root = fileURLToPath(new URL("../../", import.meta.url));

/** Imports of types count too. */
function importsOf(file) {
  const names = ts.preProcessFile(readFileSync(file, "utf8")).importedFiles.map(({ fileName }) => fileName);
  return names.filter((name) => name.startsWith(".")).map((name) => join(dirname(file), name.replace(/\.js$/, ".ts")));
}

test("no TypeScript file imports itself by way of others", () => {
  const folders = ["pkg-template", "www", "scripts", "bench"];
  const waiting = new Set(folders.flatMap((folder) => ts.sys.readDirectory(join(root, folder), [".ts"])));
  assert.ok(waiting.size > 100);
  const visit = (file, importers) => {
    const circle = [...importers.slice(importers.indexOf(file)), file];
    assert.ok(!importers.includes(file), circle.join(" -> ").replaceAll(root, ""));
    if (waiting.delete(file)) for (const next of importsOf(file)) visit(next, [...importers, file]);
  };
  for (const file of waiting) visit(file, []);
});

test("the generated bindings have no any", () => {
  for (const name of ["bindings.d.ts", "kmeans/bindings.d.ts"]) {
    const text = readFileSync(join(root, "pkg-template/engine/generated", name), "utf8");
    const visit = (node) => {
      assert.notEqual(node.kind, ts.SyntaxKind.AnyKeyword, text.slice(node.pos - 80, node.end));
      ts.forEachChild(node, visit);
    };
    assert.match(text, /export function/);
    visit(ts.createSourceFile(name, text, ts.ScriptTarget.Latest));
  }
});
