import type { Category, Column, ColumnOptions, ColumnType, Data } from "../data/types.js";
import type { Statistic, Structure } from "../engine/generated/bindings.js";
import type { Model } from "../model/types.js";

export type { Structure };

/** Overrules what `segment` would decide about one column. Whatever is not given is still decided. */
export interface SegmentColumnOptions extends ColumnOptions {
  /** Whether numbers are compared by their ratios or by their differences. @default "log" for skewed amounts */
  transform?: "log" | "none";
  /** Whether wild values are drawn in to the edge of the rest. @default true */
  clip?: boolean;
  /** What stands between several answers in one cell, or `false` if a cell is one answer. @default inferred */
  separator?: string | false;
  /** What to call the column in names and sentences. @default its question if `readTable` found one, or its name */
  label?: string;
}

type ColumnSetting = ColumnType | "ignore" | SegmentColumnOptions | undefined;

export interface SegmentOptions {
  /** The number of segments, or the range to choose it from. @default chosen, from 2 to 12 */
  k?: number | { min?: number; max?: number };
  /** By column name or index. A column that is given a type, levels or a weight is always used. @default decided */
  columns?: Readonly<Record<string, ColumnSetting>> | readonly ColumnSetting[];
  /** Columns, by name or index, that have no say in the fit but appear in traits and profiles. @default none */
  describe?: readonly (string | number)[];
  /** One for each row, such as survey weights. Only their ratios bear on the fit. @default 1 */
  weights?: ArrayLike<number>;
  /** @default drawn, and reported in the result's `seed` */
  seed?: number;
}

/** A column, with what was done to it. */
export interface SegmentColumn extends Column {
  /** `"fit"` makes the segments, `"describe"` only describes them, and `"ignore"` is left out. Only the first has a weight. */
  readonly role: "fit" | "describe" | "ignore";
  /** What was done and why, in plain words. */
  readonly note: string;
  /** What names and sentences call it. */
  readonly label: string;
  /** `"log"` if it is compared by ratios. */
  readonly transform: "log" | "none";
}

/** One way in which a segment differs from the other rows. */
export interface Trait {
  /** The `name` of one of the result's `columns`. */
  readonly column: string;
  /** What `value` is. A share, from 0 to 1, is that of `level`, or of the values between `from` and `to`. */
  readonly statistic: Statistic;
  readonly level?: Category;
  readonly from?: Category;
  readonly to?: Category;
  /** For the segment, in the data's units. */
  readonly value: number;
  /** The same for all rows. */
  readonly overall: number;
  /** The difference from the other rows, as Cohen's d or h: 0.2 is small, 0.5 medium and 0.8 large. Negative for less. */
  readonly effect: number;
  /** Whether the column only describes. */
  readonly described: boolean;
  /** A few words, such as "High income". */
  readonly phrase: string;
  /** The figures, such as "median 86, against 61 overall". */
  readonly detail: string;
}

/** A test of one cell of the data. Bounds are inclusive, and a gap meets no condition. */
export interface Condition {
  /** The name of a column of the data. */
  readonly column: string;
  readonly min?: number;
  readonly max?: number;
  /** The cells that pass, as the data spells them. */
  readonly values?: readonly Category[];
}

/** The rows that meet all the conditions are, more or less, the segment. */
export interface Rule {
  /** At most three. */
  readonly conditions: readonly Condition[];
  /** The share of the rows that meet them which are in the segment. */
  readonly precision: number;
  /** The share of the segment that meets them. */
  readonly recall: number;
  /** The conditions in words, such as "Income is at least 69 and Spending is at most 39". */
  readonly text: string;
}

export interface Segment {
  /** Short, made of its traits, and unlike any other segment's. */
  readonly name: string;
  /** The number of its rows, or their weight. */
  readonly size: number;
  /** Its part of all the rows, from 0 to 1. */
  readonly share: number;
  /** How well it comes back when other samples are segmented afresh: the mean of `recoveries`. 0.85 is stable. */
  readonly stability: number;
  /** For each bootstrap sample, its Jaccard index with the segment most like it. */
  readonly recoveries: readonly number[];
  /** How well its rows stay together as k changes, from 0 to 1. */
  readonly stabilityAcrossK: number;
  /** The largest effect first. */
  readonly traits: readonly Trait[];
  /** The index of the row that is most like the segment as a whole; -1 in a model that was loaded. */
  readonly typicalRow: number;
  readonly rule: Rule;
}

/** A number of segments that was tried. */
export interface SegmentCandidate {
  readonly k: number;
  /** What k is chosen by, from 0 to 1. Higher is better. */
  readonly score: number;
  /** The mean adjusted Rand index between its segments and those of bootstrap samples. */
  readonly stability: number;
  readonly structure: Structure;
  /** Each segment's share of the rows, the largest first. */
  readonly shares: readonly number[];
  /** Each segment's `stability`. */
  readonly stabilities: readonly number[];
  /** Each segment's `stabilityAcrossK`. */
  readonly stabilitiesAcrossK: readonly number[];
  /** `flows[i][j]` is the share of all rows that are in segment i of the candidate before, and in j of this one. */
  readonly flows: readonly (readonly number[])[];
}

/** The result of `segment`: a model, with an account of it. */
export interface Segmentation extends Model {
  /** Every column: first those of the fit, in the order of the centroids' values, then the described and the ignored. */
  readonly columns: SegmentColumn[];
  /** In the order of the labels. */
  readonly segments: Segment[];
  readonly structure: Structure;
  /** How many segments there are and of what kind, in a few plain sentences. */
  readonly summary: string;
  /** Each k that was tried, rising. */
  readonly candidates: SegmentCandidate[];
  /** For each row, the probability that it belongs to its segment; 0 for a row with the label -1. */
  readonly confidence: Float64Array;

  /** The same for new rows and the segments that `predict` gives them. */
  confidenceOf(data: Data): Float64Array;
  /** Another of the `candidates`, without searching again. A model that was loaded has not the rows for this. */
  withK(k: number): Segmentation;
  /** A copy with other names for the segments, which `toJSON` then saves. */
  withNames(names: readonly string[]): Segmentation;
}
