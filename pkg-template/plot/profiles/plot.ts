import { type ColumnProfile, type Data, type Model, type ProfileOptions, type Profiles, profiles } from "../../api.js";
import { boolean, deferred, invalid, isRecord, listOf, oneOf, text, wholeNumber } from "../../check.js";
import { stateOf } from "../../model/model.js";
import type { SegmentColumn } from "../../segment/types.js";
import {
  clusterPlotChecks,
  colorsFor,
  inShownOrder,
  namesFor,
  numbersFor,
  type Picture,
  show,
  withOwnNames,
} from "../chart.js";
import { counted } from "../scale.js";
import type { Canvas, ClusterPlotOptions, Plot } from "../types.js";
import { type Line, linesOf, mostTelling } from "./lines.js";
import { drawPanels, heightOfPanels } from "./panels.js";
import { type Entry, rowsOf } from "./rows.js";

export interface ProfilePlotOptions extends ClusterPlotOptions, ProfileOptions {
  /** The labels of the clusters to draw. @default all */
  clusters?: readonly number[];
  /** The columns that differ most between clusters first, or as in the data. @default "importance" */
  order?: "importance" | "data";
  /** The most columns to draw, which are the most important. @default as many as the height allows */
  maxColumns?: number;
  /**
   * The segment profile plot: only the bars that mark a cluster have its colour, and a scale is shown by its mean.
   * @default true for a result of `segment`
   */
  markers?: boolean;
  /** What to call columns, by their names. @default their labels in a result of `segment`, else their names */
  labels?: Readonly<Record<string, string>>;
  /** The question that each column answers, by its name. Columns of one question stand under it. @default none */
  questions?: Readonly<Record<string, string>>;
}

function textsByName(value: unknown, name: string): unknown {
  if (!isRecord(value)) throw invalid(name, "an object with a string for each column's name", value);
  for (const [key, each] of Object.entries(value)) text(each, `${name}.${key}`);
  return value;
}

/**
 * Draws what sets each cluster apart: a bar for its mean or share in each column, against a tick for the whole sample
 * (Leisch 2006, figure 7). Bars that hardly differ from the whole sample are pale. For a result of `segment` it is the
 * segment profile plot of Dolnicar and Leisch (2014), with the described columns apart.
 *
 * @example plotProfiles(canvas, model, rows, { height: "auto" });
 */
export function plotProfiles(
  canvas: Canvas,
  model: Model,
  data: Data,
  options?: ProfilePlotOptions,
): Plot<ProfilePlotOptions> {
  const k = stateOf(model).fitted.clusters.length;
  const checks = {
    ...clusterPlotChecks,
    weights: deferred,
    clusters: listOf(wholeNumber(0, k - 1)),
    order: oneOf(["importance", "data"]),
    maxColumns: wholeNumber(1),
    markers: boolean,
    labels: textsByName,
    questions: textsByName,
  };
  let last: { weights: ProfileOptions["weights"]; result: Profiles } | undefined;
  const prepare = (each: ProfilePlotOptions): Picture => {
    const { weights } = each;
    if (!last || last.weights !== weights) last = { weights, result: profiles(model, data, { weights }) };
    return picture(model, last.result, withOwnNames(model, each));
  };
  return show(canvas, { checks, prepare }, options);
}

function picture(model: Model, { sizes, columns }: Profiles, options: ProfilePlotOptions): Picture {
  const k = sizes.length;
  const { clusters = inShownOrder(k, options), order = "importance", maxColumns } = options;
  const { markers = "segments" in model } = options;
  if (clusters.length === 0) throw invalid("clusters", "an array of at least one label", clusters);
  const [names, numbers] = [namesFor(k, options), numbersFor(k, options)];
  const ranked = [...columns].sort((a, b) => b.importance - a.importance);
  const kept = new Set(ranked.slice(0, maxColumns));
  const ordered = order === "data" ? columns : ranked;
  const entries = entriesOf(model, ordered, markers, options);
  const drawn = entries.filter((_, at) => kept.has(ordered[at]));
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const content = {
    panels: clusters.map((cluster) => ({
      cluster,
      number: markers ? numbers[cluster] : undefined,
      name: names[cluster],
      size: sizes[cluster],
      share: total > 0 ? sizes[cluster] / total : 0,
    })),
    rows: rowsOf(drawn.map((entry) => ({ ...entry, lines: mostTelling(entry.lines) }))),
    columnCount: columns.length,
    markers,
  };
  return {
    description: `Profiles of ${counted(clusters.length, "cluster")} against the whole sample. They differ most in ${ranked[0].name}.`,
    table: {
      columns: ["Column", "Whole sample", ...clusters.map((cluster) => names[cluster])],
      rows: entries.flatMap(({ lines }) =>
        lines.map((line) => {
          const bars = [line.overall, ...clusters.map((cluster) => line.clusters[cluster])];
          return [fullLabelOf(line), ...bars.map((bar) => bar?.value ?? null)];
        }),
      ),
    },
    heightFor: (width, ruler) => heightOfPanels(ruler, width, content),
    draw: (surface, box) => drawPanels(surface, box, content, colorsFor(k, options, surface)),
  };
}

function entriesOf(model: Model, columns: ColumnProfile[], markers: boolean, options: ProfilePlotOptions): Entry[] {
  const decisions = new Map(model.columns.map((column): [string, Partial<SegmentColumn>] => [column.name, column]));
  const [labels, questions] = [options.labels, options.questions].map((texts) => new Map(Object.entries(texts ?? {})));
  return columns.map((profile) => {
    const { label, role, transform, choice } = decisions.get(profile.name) ?? {};
    return {
      label: labels.get(profile.name) ?? choice?.value ?? label ?? profile.name,
      question: questions.get(profile.name) ?? (choice && (labels.get(choice.column) ?? choice.column)),
      isDescribed: role === "describe",
      lines: linesOf(profile, { markers, isSkewed: transform === "log" }),
    };
  });
}

function fullLabelOf({ column, level, hint }: Line): string {
  return (level === undefined ? column : `${column}: ${level}`) + (hint ? ` (${hint})` : "");
}
