// The true regions: the model is asked about places in the plane, and the engine paints its answers.
import { KCentroidsError } from "../../errors.js";
import { Guard } from "../../family/guard.js";
import type { Frame } from "../axes.js";
import { extent, type Range } from "../scale.js";
import type { Surface } from "../surface.js";
import { mix, toRgb } from "../theme.js";
import type { Scene } from "./scene.js";

const TINT = { light: 0.16, dark: 0.2 };

export function paintRegions(surface: Surface, frame: Frame, scene: Scene, colors: string[]): ImageData | undefined {
  const { classify, xs, ys } = scene;
  if (!classify) return undefined;
  const { background, name } = surface.theme;
  const fills = [background, background, ...colors.map((color) => mix(background, color, TINT[name]))];
  const paint = (bounds: Range[]): ImageData => paintWithin(surface, frame, classify, fills, bounds);
  try {
    return paint([
      [-Infinity, Infinity],
      [-Infinity, Infinity],
    ]);
  } catch (error) {
    if (!isAbout(error, "OUT_OF_DOMAIN", "INVALID_CALLBACK")) throw error;
  }
  // The margin may hold places that the family refuses, such as latitudes above 90.
  try {
    return paint([extent(xs), extent(ys)]);
  } catch (error) {
    // Some families, such as jaccard, give no meaning to the places between the rows either.
    if (isAbout(error, "OUT_OF_DOMAIN")) return undefined;
    throw error;
  }
}

function isAbout(error: unknown, ...codes: string[]): boolean {
  return error instanceof KCentroidsError && codes.includes(error.code);
}

/** A place beyond the bounds takes the cluster of the nearest within. */
function paintWithin(
  { ratio }: Surface,
  { area, x, y }: Frame,
  classify: (places: Float64Array) => Int32Array,
  fills: string[],
  [[left, right], [bottom, top]]: Range[],
): ImageData {
  const guard = new Guard();
  const toData = (pixel: number, index: number): number =>
    index % 2 === 0
      ? Math.min(Math.max(x.invert(area.left + pixel / ratio), left), right)
      : Math.min(Math.max(y.invert(area.top + pixel / ratio), bottom), top);
  // `map` copies the pixels out of the engine's memory before the model is asked, which may move that memory.
  const plane = { labelsAt: (pixels: Float64Array) => guard.attempt(() => classify(pixels.map(toData))) };
  const [width, height] = [area.width, area.height].map((length) => Math.round(length * ratio));
  const [colors, borderWidth] = [new Uint8Array(fills.flatMap(toRgb)), fills.length > 50 ? 1 : 1.5];
  return guard.run((engine) => engine.paintRegions(plane, width, height, colors, borderWidth, ratio));
}
