// What is said of a model's segments, as plain data.
import { toRows } from "../data/read.js";
import type { Segments } from "../engine/generated/bindings.js";
import { withEngine } from "../engine/instance.js";
import type { Fitted } from "../model/fitted.js";
import { type Cells, rawInput } from "./table.js";
import type { Segment, Segmentation, SegmentCandidate, SegmentColumn } from "./types.js";
import { namesOf } from "./words/names.js";
import { summaryOf } from "./words/notes.js";
import { ruleOf, type Spellings } from "./words/rule.js";
import { topicsOf } from "./words/topics.js";
import { traitsOf } from "./words/traits.js";

export type Account = Pick<Segmentation, "columns" | "segments" | "structure" | "summary" | "candidates">;

/** `cells` are those of the first of the `columns`. Without `tested`, nothing is known of stability. */
export function accountOf(
  { labels, distances, clusters }: Fitted,
  { cells, columns, spellings }: { cells: Cells; columns: SegmentColumn[]; spellings: Spellings },
  tested?: Segments,
  candidates: readonly Segments[] = [],
): Account {
  const [k, fitted] = [clusters.length, columns.filter(({ role }) => role === "fit").length];
  const accounts = withEngine((engine) => engine.accounts(rawInput(cells), fitted, labels, distances, k));
  const topics = topicsOf(columns.slice(0, cells.columns.length));
  const traits = accounts.map(({ contrasts }) => traitsOf(contrasts, columns, topics));
  const names = namesOf(traits, [...topics.keys()]);
  const total = clusters.reduce((sum, { size }) => sum + size, 0);
  const recoveries = tested && recoveriesOf(tested);
  const segments = accounts.map(
    (account, at): Segment => ({
      name: names[at],
      size: clusters[at].size,
      share: clusters[at].size / total,
      stability: mean(recoveries?.[at] ?? []),
      recoveries: recoveries?.[at] ?? [],
      stabilityAcrossK: tested?.cohesions[at] ?? Number.NaN,
      traits: traits[at],
      typicalRow: account.typical ?? -1,
      rule: ruleOf(account, columns, topics, spellings),
    }),
  );
  const structure = tested?.structure ?? "constructed";
  const rows = labels.reduce((count, label) => count + Number(label >= 0), 0);
  return {
    columns,
    segments,
    structure,
    summary: summaryOf(segments, structure, rows),
    candidates: candidates.map(toCandidate),
  };
}

function toCandidate(segments: Segments): SegmentCandidate {
  const { score, stability, structure, shares, cohesions, sources } = segments;
  const before = sources.length / shares.length;
  return {
    k: shares.length,
    score,
    stability,
    structure,
    shares,
    stabilities: recoveriesOf(segments).map(mean),
    stabilitiesAcrossK: cohesions,
    flows: Array.from({ length: before }, (_, from) => shares.map((_, to) => sources[to * before + from])),
  };
}

function recoveriesOf({ recoveries, shares }: Segments): number[][] {
  return toRows(recoveries, recoveries.length / shares.length);
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
