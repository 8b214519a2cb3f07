// Runs the examples of the README and the manual, each page's blocks in order as one module, and checks the values
// that their comments show.
import assert from "node:assert/strict";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { withShownValuesChecked } from "../helpers/shown-values.mjs";

const root = new URL("../../", import.meta.url);
const pages = ["README.md", ...readdirSync(new URL("docs", root)).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith(".md"),
);
const read = (url) => readFileSync(url, "utf8");

// Inside the package, so that the examples can import it by name.
const scratch = new URL("target/doc-examples/", root);
mkdirSync(scratch, { recursive: true });
const { iris, wine, penguins, votes } = await import("../helpers/data.mjs");
Object.assign(globalThis, { iris, wine, penguins, votes });

for (const page of pages) {
  const url = new URL(page, root);
  const blocks = [...read(url).matchAll(/^```js\n(.*?)^```/gms)].map(([, code]) => code);
  if (blocks.length > 0) {
    test(`the examples in ${page} run, and give the values that they show`, async () => {
      const module = new URL(`${page.replace("/", "-")}.mjs`, scratch);
      writeFileSync(module, withShownValuesChecked(blocks.join("\n")));
      await assert.doesNotReject(import(module));
    });
  }

  test(`the links in ${page} lead somewhere`, () => {
    const prose = read(url)
      .replace(/^```.*?^```/gms, "")
      .replace(/`[^`\n]*`/g, "");
    for (const [, file, anchor] of prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = new URL(file, url);
      assert.ok(existsSync(target), file);
      if (!anchor) continue;
      const headings = [...read(target).matchAll(/^#+ (.*)$/gm)].map(([, text]) =>
        text
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
      assert.ok(headings.includes(anchor), `${file}#${anchor}`);
    }
  });
}
