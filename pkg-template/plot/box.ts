// One box of a box plot, lying on its side.
import { fillBox, fillDisc } from "./draw.js";
import { extent, type Scale } from "./scale.js";
import type { Surface } from "./surface.js";
import { mix } from "./theme.js";

export interface Quartiles {
  values: readonly number[];
  lowerQuartile: number;
  median: number;
  upperQuartile: number;
}

interface BoxStyle {
  middle: number;
  height: number;
  color: string;
}

export function quartilesOf(values: readonly number[]): Quartiles {
  const sorted = new Float64Array(values).sort();
  const [lowerQuartile, median, upperQuartile] = [0.25, 0.5, 0.75].map((share) => {
    const place = share * (sorted.length - 1);
    const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
    return below + (above - below) * (place % 1);
  });
  return { values, lowerQuartile, median, upperQuartile };
}

/** The whiskers reach the last values within one and a half boxes; those beyond are dots. */
export function drawBox(surface: Surface, box: Quartiles, x: Scale, { middle, height, color }: BoxStyle): void {
  const { values, lowerQuartile, median, upperQuartile } = box;
  const reach = 1.5 * (upperQuartile - lowerQuartile);
  const isNear = (value: number): boolean => value >= lowerQuartile - reach && value <= upperQuartile + reach;
  const [low, high] = extent(values.filter(isNear), [lowerQuartile, upperQuartile]);
  const span = (from: number, to: number, thickness: number, fill: string): void =>
    fillBox(surface, { left: from, top: middle - thickness / 2, width: to - from, height: thickness }, fill);

  span(x(low), x(high), 1.5, color);
  for (const end of [low, high]) span(x(end) - 0.75, x(end) + 0.75, height / 2.5, color);
  span(x(lowerQuartile), x(upperQuartile), height, mix(color, surface.theme.background, 0.62));
  span(x(median) - 1.5, x(median) + 1.5, height, color);
  for (const value of values) if (!isNear(value)) fillDisc(surface, x(value), middle, 2.25, color);
}
