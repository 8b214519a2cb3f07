// npm run bench [-- section ...]
import { cpus } from "node:os";
import { inChromium } from "./browser.js";
import { slowCorners } from "./corners.js";
import { builtInDistances } from "./distances.js";
import { iterationCosts, otherFamilies } from "./families.js";
import { javascriptPeers } from "./lloyd.js";
import { pageWaits } from "./page.js";
import { shareOfPeak } from "./peak.js";
import { defaultCalls, sameIterations, veryLargeK } from "./real.js";
import { cliffs, growth, memory, streamQuality } from "./scale.js";
import { defaultSearch } from "./search.js";
import { wholeSegmentation } from "./segment.js";
import { oneFitOnTwoWorkers } from "./team.js";

const SECTIONS = new Map<string, () => void | Promise<void>>([
  ["native", sameIterations],
  ["defaults", defaultCalls],
  ["large-k", veryLargeK],
  ["pool", oneFitOnTwoWorkers],
  ["javascript", javascriptPeers],
  ["chromium", inChromium],
  ["page", pageWaits],
  ["search", defaultSearch],
  ["segment", wholeSegmentation],
  ["families", otherFamilies],
  ["corners", slowCorners],
  ["distances", builtInDistances],
  ["iteration", iterationCosts],
  ["peak", shareOfPeak],
  ["cliffs", cliffs],
  ["growth", growth],
  ["memory", memory],
  ["stream", streamQuality],
]);

const chosen = process.argv.length > 2 ? process.argv.slice(2) : [...SECTIONS.keys()];
const unknown = chosen.find((name) => !SECTIONS.has(name));
if (unknown) {
  console.error(`There is no section "${unknown}". The sections are ${[...SECTIONS.keys()].join(", ")}.`);
  process.exit(2);
}
console.log(`${cpus()[0]?.model}, Node ${process.version}. In brackets: how many times longer than kcentroids.`);
for (const name of chosen) await SECTIONS.get(name)?.();
