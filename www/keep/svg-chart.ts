import { type ChartName, drawChart, type Look, optionsFor } from "../study/charts.js";
import type { Sheet, Solution } from "../study/types.js";
import { FONT } from "../ui/font.js";
import type { Markup } from "./markup.js";
import { SvgCanvas } from "./svg-canvas.js";

const FEWEST_PROFILED_COLUMNS = 4;

export interface SvgOptions {
  height?: number;
  legend?: boolean;
  clusters?: number[];
  /** The profiles drop their least telling columns until they are no taller. */
  tallest?: number;
}

/** A chart as SVG, with no row's own point in it. */
export function svgChart(
  chart: ChartName,
  sheet: Sheet,
  solution: Solution,
  look: Look,
  given: SvgOptions = {},
): Markup {
  const { tallest = Infinity, ...own } = given;
  const canvas = new SvgCanvas();
  const options = optionsFor(chart, sheet, solution, { ...look, pixelRatio: 1, standsAlone: true });
  const extra = chart === "map" ? { points: "binned", regions: false } : {};
  const plot = drawChart(chart, canvas.asCanvas, sheet, solution, { ...options, ...extra, ...own });
  let maxColumns = Math.min(solution.model.columns.length, 60);
  while (chart === "profiles" && canvas.height > tallest && maxColumns > FEWEST_PROFILED_COLUMNS) {
    maxColumns = Math.min(maxColumns - 1, Math.ceil((maxColumns * (tallest / canvas.height + 1)) / 2));
    plot.update({ maxColumns } as object);
  }
  return canvas.toMarkup(plot.description, FONT);
}
