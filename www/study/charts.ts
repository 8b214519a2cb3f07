// The charts of a solution, on any canvas.
import {
  type AcrossKPlot,
  type Canvas,
  type ClusterPlotOptions,
  type PartitionOptions,
  type PartitionPlot,
  type Plot,
  type PlotOptions,
  type ProfilePlotOptions,
  plotPartition,
  plotProfiles,
  plotSegmentStability,
  plotSegmentsAcrossK,
  plotStripes,
  type ThemeName,
} from "kcentroids/plot";
import { FONT } from "../ui/font.js";
import { colorsOf } from "./colors.js";
import { MOST_DRAWN_ROWS } from "./limits.js";
import { projectionFor } from "./map-view.js";
import { rowsAt, thinned } from "./select.js";
import type { MapView, Naming, Sheet, Solution } from "./types.js";
import { chartTitles } from "./words.js";

export interface Plots {
  map: PartitionPlot;
  profiles: Plot<ProfilePlotOptions>;
  choice: AcrossKPlot;
  stability: Plot<ClusterPlotOptions>;
  stripes: Plot<ClusterPlotOptions>;
}

export type ChartName = keyof Plots;

/** All that a chart's picture depends on, besides the solution. */
export interface Look extends PlotOptions {
  naming: Naming;
  view: MapView;
  theme: ThemeName;
  /** The label of a segment to bring forward on the map. */
  highlight?: number;
  /** For a picture that leaves the page, where the cards no longer serve as its legend. */
  standsAlone?: boolean;
}

const MOST_PROFILED_COLUMNS = 60;
const ARROWS = 6;

/** The places in the table of the rows that the map and the stripes show. */
export function drawnPlaces({ places }: Solution): number[] {
  return thinned(places, MOST_DRAWN_ROWS);
}

export function optionsFor(chart: ChartName, { table }: Sheet, solution: Solution, look: Look): object {
  const { naming, view, highlight, standsAlone = false, ...rest } = look;
  const common: ClusterPlotOptions = {
    ...rest,
    font: FONT,
    names: naming.names,
    numbers: naming.identities.map(({ number }) => number),
    colors: colorsOf(naming.identities, look.theme),
  };
  if (chart === "map") return { ...common, ...mapOptions(solution, view), highlight, legend: standsAlone };
  if (chart !== "profiles") return common;
  const asked = table.columns.flatMap(({ name, question }) => (question ? [[name, question]] : []));
  const questions = Object.fromEntries(asked);
  const labels = chartTitles(table.columns, solution.findings);
  return { ...common, questions, labels, weights: solution.weights, markers: true, maxColumns: MOST_PROFILED_COLUMNS };
}

function mapOptions({ findings }: Solution, view: MapView): PartitionOptions {
  const { overlay } = view;
  return {
    projection: projectionFor(findings, view),
    outlines: overlay === "hulls" || overlay === "ellipses" ? overlay : "none",
    arrows: overlay === "arrows" ? ARROWS : 0,
    // A projection has no geometry to keep true, so it may fill the card.
    equalScales: false,
  };
}

export function drawChart(chart: ChartName, canvas: Canvas, sheet: Sheet, solution: Solution, options: object): Plot {
  const { model, findings, rows } = solution;
  const drawn = (): typeof rows => (rows.length > MOST_DRAWN_ROWS ? rowsAt(sheet.table, drawnPlaces(solution)) : rows);
  const plots: { [Name in ChartName]: () => Plots[Name] } = {
    map: () => plotPartition(canvas, model, drawn(), options),
    profiles: () => plotProfiles(canvas, model, rows, options),
    choice: () => plotSegmentsAcrossK(canvas, { k: model.k, candidates: findings.candidates }, options),
    stability: () => plotSegmentStability(canvas, findings, options),
    stripes: () => plotStripes(canvas, model, drawn(), options),
  };
  return plots[chart]();
}
