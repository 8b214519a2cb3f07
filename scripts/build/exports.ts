// The files in pkg/entries/, which package.json exports. They are the only part of pkg/ that is in git, so that a copy
// of the package that was never built fails with advice. An ES module cannot catch a failed import, so the advice is
// the name of the first file that it lacks.
import { write } from "./shell.js";

const ADVICE = "If this is missing, kcentroids was not built. Its README says how to install it.js";
const NOTE = "// Written by scripts/build/exports.ts.";

export function writeExportedFiles(entries: string[]): void {
  write(`pkg/${ADVICE}`, "export {};\n");
  write(`pkg/cjs/${ADVICE}`, "");
  for (const entry of entries) {
    write(`pkg/entries/${entry}.js`, `${NOTE}\nexport * from "../${ADVICE}";\nexport * from "../${entry}.js";\n`);
    const commonJs = `require("../cjs/${ADVICE}");\nmodule.exports = require("../cjs/${entry}.js");`;
    write(`pkg/entries/${entry}.cjs`, `${NOTE}\n${commonJs}\n`);
  }
}
