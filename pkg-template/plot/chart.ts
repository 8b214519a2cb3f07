// What all plots share: their options, their title, and the object that they return.
import {
  type Check,
  checkOptions,
  invalid,
  isRecord,
  listOf,
  numberWhere,
  oneOf,
  text,
  wholeNumber,
} from "../check.js";
import { drawText } from "./draw.js";
import { type Box, contextOf, inset, openSurface, type Ruler, type Surface } from "./surface.js";
import { clusterColors, hexColor } from "./theme.js";
import type { Canvas, ClusterPlotOptions, Plot, PlotOptions, PlotTable } from "./types.js";

export interface Chart<Options> {
  checks: Record<string, Check<unknown>>;
  /** Reads the data before the canvas is touched, so that bad input leaves the last picture in place. */
  prepare(options: Options): Picture;
}

export interface Picture {
  description: string;
  table: PlotTable;
  /** The height that suits a width. @default a little over half of it */
  heightFor?(width: number, ruler: Ruler): number;
  draw(surface: Surface, box: Box): void;
}

const MARGIN = 10;
const TITLE_HEIGHT = 28;

const length = numberWhere("a number of pixels from 1 up", (value) => value >= 1);

export const plotChecks = {
  width: length,
  height: (value: unknown, name: string) => (value === "auto" ? value : length(value, name)),
  pixelRatio: numberWhere("a number from 0.25 to 16", (value) => value >= 0.25 && value <= 16),
  theme: oneOf(["light", "dark", "auto"]),
  background: hexColor,
  font: text,
  title: text,
};

export const clusterPlotChecks = {
  ...plotChecks,
  names: listOf(text),
  numberFrom: wholeNumber(0),
  numbers: listOf(wholeNumber(0)),
  colors: (value: unknown, name: string): string[] => {
    const colors = listOf(hexColor)(value, name);
    if (colors.length === 0) throw invalid(name, "an array of at least one colour", value);
    return colors;
  },
};

/** The labels that plots gave, which later plots may replace. */
const ownLabels = new WeakMap<Canvas, string>();

export function show<Options extends PlotOptions>(
  canvas: Canvas,
  chart: Chart<Options>,
  given?: Options,
): Plot<Options> {
  contextOf(canvas);
  let options = {} as Options;
  const plot = {
    description: "",
    table: { columns: [], rows: [] } as PlotTable,
    update(changes?: Options): void {
      const merged = changes === undefined || isRecord(changes) ? { ...options, ...changes } : changes;
      const next = checkOptions(merged, chart.checks) as PlotOptions as Options;
      const picture = chart.prepare(next);
      draw(canvas, picture, next);
      options = next;
      Object.assign(plot, { description: picture.description, table: picture.table });
      describeCanvas(canvas, picture.description);
    },
  };
  plot.update(given);
  return plot;
}

function draw(canvas: Canvas, picture: Picture, options: PlotOptions): void {
  const top = options.title ? TITLE_HEIGHT : 0;
  const { heightFor = (width) => Math.max(width * 0.6, 220) } = picture;
  const surface = openSurface(
    canvas,
    options,
    (width, ruler) => heightFor(width - 2 * MARGIN, ruler) + top + 2 * MARGIN + 1,
  );
  const whole = { left: 0, top: 0, width: surface.width, height: surface.height };
  const box = inset(whole, { top: MARGIN + top, right: MARGIN, bottom: MARGIN, left: MARGIN });
  if (options.title)
    drawText(surface, options.title, MARGIN, MARGIN + 9, { size: 15, weight: 600, maxWidth: box.width });
  picture.draw(surface, box);
}

function describeCanvas(canvas: Canvas, description: string): void {
  if (!("setAttribute" in canvas)) return;
  if (!canvas.hasAttribute("role")) canvas.setAttribute("role", "img");
  const label = canvas.getAttribute("aria-label");
  if (label !== null && label !== ownLabels.get(canvas)) return;
  canvas.setAttribute("aria-label", description);
  ownLabels.set(canvas, description);
}

export function numbersFor(k: number, { numbers = [], numberFrom = 0 }: ClusterPlotOptions): number[] {
  return Array.from({ length: k }, (_, cluster) => numbers[cluster] ?? cluster + numberFrom);
}

export function namesFor(k: number, options: ClusterPlotOptions): string[] {
  return numbersFor(k, options).map((number, cluster) => options.names?.[cluster] || `Cluster ${number}`);
}

/** The labels from 0 to k - 1, in the order of the numbers that are shown for them. */
export function inShownOrder(k: number, options: ClusterPlotOptions): number[] {
  const numbers = numbersFor(k, options);
  return [...numbers.keys()].sort((a, b) => numbers[a] - numbers[b]);
}

/** The options, with the names of the model's segments unless they give others. */
export function withOwnNames<Options extends ClusterPlotOptions>(model: object, options: Options): Options {
  const { segments } = model as { segments?: readonly { name: string }[] };
  return { ...options, names: options.names ?? segments?.map(({ name }) => name) };
}

export function colorsFor(k: number, { colors }: ClusterPlotOptions, { theme }: Surface): string[] {
  return colors
    ? Array.from({ length: k }, (_, cluster) => colors[cluster % colors.length])
    : clusterColors(k, theme.name);
}
