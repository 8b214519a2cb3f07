import type { Column } from "kcentroids";
import type { Histogram } from "../study/types.js";

const SVG = "http://www.w3.org/2000/svg";
const [WIDTH, HEIGHT] = [64, 22];
const WIDEST_BAR = 12;

/** The reader puts the commonest answer first. If `segment` has found a scale in the column, its order is better. */
export function inScaleOrder(bars: Histogram, column?: Column): Histogram {
  const places = column?.type === "ordinal" ? column.levels?.map((level) => bars.values?.indexOf(level) ?? -1) : [];
  return places?.some((place) => place >= 0)
    ? { ...bars, counts: places.map((place) => bars.counts[place] ?? 0) }
    : bars;
}

export function histogram({ counts, caption }: Histogram): SVGElement {
  const [svg, title, path] = ["svg", "title", "path"].map((tag) => document.createElementNS(SVG, tag) as SVGElement);
  const [most, step] = [Math.max(...counts, 1), Math.min(WIDTH / counts.length, WIDEST_BAR)];
  const bars = counts.map((count, at) => {
    const height = count > 0 ? Math.max((count / most) * HEIGHT, 1) : 0;
    return `M${at * step} ${HEIGHT}v${-height}h${step - 1}v${height}`;
  });
  path.setAttribute("d", bars.join(""));
  title.textContent = caption;
  const attributes = { class: "histogram", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img" };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, value);
  svg.append(title, path);
  return svg;
}
