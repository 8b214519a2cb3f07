// From the profile of each column to the lines of the plot: one for a number or a yes/no answer, and one a category.
import type { CategoryProfile, ColumnProfile, NumberProfile } from "../../api.js";
import { extent, formatNumber, formatShare } from "../scale.js";

export interface Bar {
  /** A mean or a share. */
  value: number;
  /** From 0 to 1. */
  length: number;
  text: string;
  /** Whether it is far enough from the whole sample to describe the cluster. */
  standsOut: boolean;
}

export interface Line {
  column: string;
  level?: string;
  overall: Bar | null;
  /** `null` for a cluster that has no value in the column. */
  clusters: (Bar | null)[];
}

/** A bar stands out from this many of the whole sample's standard deviations. */
const NOTABLE = 0.3;
const MOST_LEVELS = 4;

export function linesOf(profile: ColumnProfile): Line[] {
  return "levels" in profile ? categoryLines(profile) : [numberLine(profile)];
}

/** The few categories in which some cluster stands out most, in their own order, or else the nearest to that. */
export function tellingLinesOf(profile: ColumnProfile): Line[] {
  const lines = linesOf(profile);
  const contrast = ({ overall, clusters }: Line): number =>
    clusters.reduce((sum, bar) => sum + (bar && overall ? (bar.value - overall.value) ** 2 : 0), 0);
  const ranked = [...lines].sort((a, b) => contrast(b) - contrast(a));
  const telling = ranked.filter((line, rank) => rank === 0 || line.clusters.some((bar) => bar?.standsOut));
  const kept = new Set(telling.slice(0, MOST_LEVELS));
  return lines.filter((line) => kept.has(line));
}

export function labelOf({ column, level }: Line): string {
  return level === undefined ? column : `${column}: ${level}`;
}

/** The track spans the column's values, but for far ones, which would squeeze every mean into one end. */
function numberLine({ name, overall, clusters }: NumberProfile): Line {
  const [center, spread] = [overall.mean ?? 0, overall.standardDeviation ?? 0];
  const [least, most] = extent(
    [Math.max(overall.min ?? 0, center - 3 * spread), Math.min(overall.max ?? 0, center + 3 * spread)],
    clusters.map(({ mean }) => mean ?? center),
  );
  const bar = ({ mean }: { mean: number | null }): Bar | null =>
    mean === null
      ? null
      : {
          value: mean,
          length: most > least ? (mean - least) / (most - least) : 0.5,
          text: formatNumber(mean),
          standsOut: spread > 0 && Math.abs(mean - center) > NOTABLE * spread,
        };
  return { column: name, overall: bar(overall), clusters: clusters.map(bar) };
}

function categoryLines({ name, type, levels, overall, clusters }: CategoryProfile): Line[] {
  const isYesNo = type === "binary" && /^(1|true|y|yes)$/i.test(String(levels[1]));
  const shown = type === "binary" && levels.length === 2 ? [1] : [...levels.keys()];
  return shown.map((level) => {
    const usual = overall.shares[level];
    const margin = Math.max(NOTABLE * Math.sqrt(usual * (1 - usual)), 0.05);
    const bar = ({ count, shares: { [level]: share } }: CategoryProfile["overall"]): Bar | null =>
      count > 0
        ? { value: share, length: share, text: formatShare(share), standsOut: Math.abs(share - usual) > margin }
        : null;
    return {
      column: name,
      level: isYesNo ? undefined : String(levels[level]),
      overall: bar(overall),
      clusters: clusters.map(bar),
    };
  });
}
