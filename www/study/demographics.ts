// Columns that say who people are. The book advises describing segments by them, and not making segments from them.
import type { SegmentColumn } from "kcentroids";
import type { TableColumn } from "kcentroids/table";
import { decisionsOf } from "./options.js";
import type { Findings } from "./types.js";

const DEMOGRAPHIC =
  /\b(age|how old|born|birth|gender|sex|income|education|occupation|employment|marital|ethnicity|nationality|region|country|household size)\b/i;
/** With fewer other columns, the demographics are most likely what the table is about. */
const FEWEST_OTHERS = 5;

/** Those that make the segments now, unless the analyst asked for that or little would be left without them. */
export function demographicsInUse(columns: readonly TableColumn[], findings: Findings): SegmentColumn[] {
  const decisions = decisionsOf(findings.columns);
  const chosen = new Set(findings.settings.columns.filter(({ role }) => role).map(({ name }) => name));
  const used = columns.filter(({ name }) => decisions.get(name)?.role === "fit");
  const found = used.filter((column) => !chosen.has(column.name) && isDemographic(column));
  const others = used.length - found.length;
  return others >= Math.max(FEWEST_OTHERS, found.length) ? found.flatMap(({ name }) => decisions.get(name) ?? []) : [];
}

/** An item of a grid or a tick box only mentions such a thing. */
function isDemographic({ name, label = name, question, choices }: TableColumn): boolean {
  const words = label.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").replaceAll("_", " ");
  return question === undefined && choices === undefined && DEMOGRAPHIC.test(words);
}
