import { type Data, type Model, type ProfileOptions, type Profiles, profiles } from "../../api.js";
import { deferred, invalid, listOf, oneOf, wholeNumber } from "../../check.js";
import { stateOf } from "../../model/model.js";
import { clusterPlotChecks, colorsFor, namesFor, type Picture, show } from "../chart.js";
import { counted } from "../scale.js";
import type { Canvas, ClusterPlotOptions, Plot } from "../types.js";
import { labelOf, linesOf, tellingLinesOf } from "./lines.js";
import { drawPanels, heightOfPanels } from "./panels.js";

export interface ProfilePlotOptions extends ClusterPlotOptions, ProfileOptions {
  /** The labels of the clusters to draw. @default all */
  clusters?: readonly number[];
  /** The columns that differ most between clusters first, or as in the data. @default "importance" */
  order?: "importance" | "data";
  /** The most columns to draw, which are the most important. @default as many as the height allows */
  maxColumns?: number;
}

/**
 * Draws what sets each cluster apart: a bar for its mean or share in each column, against a tick for the whole sample
 * (Leisch 2006, figure 7). Bars that hardly differ from the whole sample are pale.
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
  };
  let last: { weights: ProfileOptions["weights"]; result: Profiles } | undefined;
  const prepare = (each: ProfilePlotOptions): Picture => {
    const { weights } = each;
    if (!last || last.weights !== weights) last = { weights, result: profiles(model, data, { weights }) };
    return picture(last.result, each);
  };
  return show(canvas, { checks, prepare }, options);
}

function picture({ sizes, columns }: Profiles, options: ProfilePlotOptions): Picture {
  const { clusters = [...sizes.keys()], order = "importance", maxColumns } = options;
  if (clusters.length === 0) throw invalid("clusters", "an array of at least one label", clusters);
  const names = namesFor(sizes.length, options);
  const ranked = [...columns].sort((a, b) => b.importance - a.importance);
  const kept = new Set(ranked.slice(0, maxColumns));
  const ordered = order === "data" ? columns : ranked;
  const lines = ordered.filter((column) => kept.has(column)).flatMap(tellingLinesOf);
  const total = sizes.reduce((sum, size) => sum + size, 0);
  return {
    description: `Profiles of ${counted(clusters.length, "cluster")} against the whole sample. They differ most in ${ranked[0].name}.`,
    table: {
      columns: ["Column", "Whole sample", ...clusters.map((cluster) => names[cluster])],
      rows: ordered.flatMap(linesOf).map((line) => {
        const bars = [line.overall, ...clusters.map((cluster) => line.clusters[cluster])];
        return [labelOf(line), ...bars.map((bar) => bar?.value ?? null)];
      }),
    },
    heightFor: (width) => heightOfPanels(width, clusters.length, lines.length),
    draw(surface, box) {
      const colors = colorsFor(sizes.length, options, surface);
      const panels = clusters.map((cluster) => ({
        cluster,
        name: names[cluster],
        color: colors[cluster],
        size: sizes[cluster],
        share: total > 0 ? sizes[cluster] / total : 0,
      }));
      drawPanels(surface, box, panels, lines, columns.length);
    },
  };
}
