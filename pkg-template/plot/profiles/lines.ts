// From the profile of each column to the lines of the plot: one for a number or a yes/no answer, and one a category.
import type { CategoryProfile, ColumnProfile, NumberProfile, NumberSummary } from "../../api.js";
import { extent, formatNumber, formatShare, looksLikeYears } from "../scale.js";

export interface Bar {
  /** A mean, a median or a share. */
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
  /** What the numbers are, where they are not plain means or shares. */
  hint?: string;
  overall: Bar | null;
  /** `null` for a cluster that has no value in the column. */
  clusters: (Bar | null)[];
}

/** How a column is to be shown. */
export interface Reading {
  /** Whether only markers stand out, and scales are shown by their mean. */
  markers: boolean;
  /** Whether it holds skewed amounts, which their medians describe better than their means. */
  isSkewed: boolean;
}

/** How many of the whole sample's standard deviations make a bar stand out, and how many make it a marker. */
const NOTABLE = 0.3;
const MARKED = 0.5;
/** A share is a marker if it is this far from the whole sample's, or half as much again (Dolnicar and Leisch 2014). */
const MARKED_POINTS = 0.25;
/** Half of a rare answer's share is next to nothing, so the second rule also asks for this much. */
const FEWEST_POINTS = 0.1;
const MOST_LEVELS = 4;

export function linesOf(profile: ColumnProfile, reading: Reading): Line[] {
  if (!("levels" in profile)) return [reading.isSkewed ? medianLine(profile) : meanLine(profile, reading)];
  const isScale = reading.markers && profile.type === "ordinal" && profile.levels.length > 2;
  return isScale ? [scaleLine(profile)] : categoryLines(profile, reading);
}

/** The few categories in which some cluster stands out most, in their own order, or else the nearest to that. */
export function mostTelling(lines: Line[]): Line[] {
  const contrast = ({ overall, clusters }: Line): number =>
    clusters.reduce((sum, bar) => sum + (bar && overall ? (bar.value - overall.value) ** 2 : 0), 0);
  const ranked = [...lines].sort((a, b) => contrast(b) - contrast(a));
  const telling = ranked.filter((line, rank) => rank === 0 || line.clusters.some((bar) => bar?.standsOut));
  const kept = new Set(telling.slice(0, MOST_LEVELS));
  return lines.filter((line) => kept.has(line));
}

/** The track spans the column's values, but for far ones, which would squeeze every mean into one end. */
function meanLine({ name, overall, clusters }: NumberProfile, { markers }: Reading): Line {
  const [center, spread] = [overall.mean ?? 0, overall.standardDeviation ?? 0];
  const [least, most] = extent(
    [Math.max(overall.min ?? 0, center - 3 * spread), Math.min(overall.max ?? 0, center + 3 * spread)],
    clusters.map(({ mean }) => mean ?? center),
  );
  const isYear = looksLikeYears([overall.min ?? 0, overall.max ?? 0]);
  const bar = ({ mean }: NumberSummary): Bar | null =>
    mean === null
      ? null
      : {
          value: mean,
          length: most > least ? (mean - least) / (most - least) : 0.5,
          text: isYear ? mean.toFixed(0) : formatNumber(mean),
          standsOut: spread > 0 && Math.abs(mean - center) > (markers ? MARKED : NOTABLE) * spread,
        };
  return { column: name, overall: bar(overall), clusters: clusters.map(bar) };
}

function medianLine({ name, overall, clusters }: NumberProfile): Line {
  const usual = overall.median ?? 0;
  const [, most] = extent([0, usual, ...clusters.map(({ median }) => median ?? 0)]);
  const bar = ({ median }: NumberSummary): Bar | null =>
    median === null
      ? null
      : {
          value: median,
          length: most > 0 ? Math.max(median, 0) / most : 0,
          text: formatNumber(median),
          standsOut: Math.abs(median - usual) > 0.5 * Math.abs(usual),
        };
  return { column: name, hint: "median", overall: bar(overall), clusters: clusters.map(bar) };
}

/** The mean answer: a number if the levels are numbers, else their place from 1. */
function scaleLine({ name, levels, overall, clusters }: CategoryProfile): Line {
  const areNumbers = levels.every((level) => typeof level === "number");
  const values = levels.map((level, place) => (areNumbers ? Number(level) : place + 1));
  const [least, most] = extent(values);
  const meanOf = (shares: number[], of = values): number => shares.reduce((sum, share, at) => sum + share * of[at], 0);
  const center = meanOf(overall.shares);
  const squares = values.map((value) => (value - center) ** 2);
  const spread = Math.sqrt(meanOf(overall.shares, squares));
  const bar = ({ count, shares }: CategoryProfile["overall"]): Bar | null => {
    const value = meanOf(shares);
    const standsOut = spread > 0 && Math.abs(value - center) > MARKED * spread;
    return count > 0 ? { value, length: (value - least) / (most - least), text: value.toFixed(1), standsOut } : null;
  };
  const hint = areNumbers ? undefined : `1 = ${levels[0]}, ${levels.length} = ${levels.at(-1)}`;
  return { column: name, hint, overall: bar(overall), clusters: clusters.map(bar) };
}

function categoryLines({ name, type, levels, overall, clusters }: CategoryProfile, { markers }: Reading): Line[] {
  const isYesNo = type === "binary" && /^(1|true|y|yes)$/i.test(String(levels[1]));
  const shown = type === "binary" && levels.length === 2 ? [1] : [...levels.keys()];
  return shown.map((level) => {
    const usual = overall.shares[level];
    const margin = markers
      ? Math.min(MARKED_POINTS, Math.max(usual / 2, FEWEST_POINTS))
      : Math.max(NOTABLE * Math.sqrt(usual * (1 - usual)), 0.05);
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
