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

/** `mostLevels` limits a column's lines to its most telling categories. */
export function linesOf(profile: ColumnProfile, mostLevels = Infinity): Line[] {
  return "levels" in profile ? categoryLines(profile, mostLevels) : [numberLine(profile)];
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

function categoryLines({ name, type, levels, overall, clusters }: CategoryProfile, mostLevels: number): Line[] {
  const isYesNo = type === "binary" && /^(1|true|y|yes)$/i.test(String(levels[1]));
  const contrast = (level: number): number =>
    clusters.reduce((sum, { count, shares }) => sum + count * (shares[level] - overall.shares[level]) ** 2, 0);
  const candidates = type === "binary" && levels.length === 2 ? [1] : [...levels.keys()];
  const shown = candidates
    .map((level) => [level, contrast(level)])
    .sort((a, b) => b[1] - a[1])
    .slice(0, mostLevels)
    .map(([level]) => level)
    .sort((a, b) => a - b);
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
