// A canvas made ready to draw on in CSS pixels, at the resolution of the screen.
import { invalid } from "../check.js";
import { checkLimit } from "../limits.js";
import { isLight, THEMES, type Theme, toRgb } from "./theme.js";
import type { Canvas, PlotOptions, ThemeName } from "./types.js";

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** All that it takes to measure text. */
export interface Ruler {
  context: CanvasRenderingContext2D;
  font: string;
}

export interface Surface extends Ruler {
  width: number;
  height: number;
  ratio: number;
  theme: Theme;
}

/** Browsers leave a larger canvas blank, without an error. */
const LONGEST_SIDE = 16_384;
const MOST_PIXELS = 2 ** 26;
/** The limit of iOS. A canvas has more only if the caller asks for just that size. */
const SAFE_PIXELS = 4096 * 4095;

export function contextOf(canvas: Canvas): CanvasRenderingContext2D {
  const context = typeof canvas?.getContext === "function" && (canvas as HTMLCanvasElement).getContext("2d");
  if (context) return context;
  throw invalid("canvas", "a canvas that can give a 2D context", canvas);
}

/** Sizes and clears the canvas. `heightFor` gives the height that suits the content at a width. */
export function openSurface(
  canvas: Canvas,
  options: PlotOptions,
  heightFor: (width: number, ruler: Ruler) => number,
): Surface {
  const context = contextOf(canvas);
  const element = "isConnected" in canvas && canvas.isConnected ? canvas : undefined;
  const view = element?.ownerDocument.defaultView;
  const style = element && view?.getComputedStyle(element);
  const shown = element && style && shownSize(element, style);
  const font = options.font ?? (style?.fontFamily || "system-ui, sans-serif");
  const wanted = options.pixelRatio ?? ((shown && view?.devicePixelRatio) || 1);
  const width = options.width ?? shown?.width ?? canvas.width / wanted;
  const isAutomatic = options.height === "auto";
  const mayCoarsen = (options.width ?? shown) !== undefined && (isAutomatic || options.pixelRatio === undefined);
  const coarsest = mayCoarsen ? Math.min(wanted, 1) : wanted;
  const tallest = Math.min(LONGEST_SIDE / coarsest, SAFE_PIXELS / coarsest ** 2 / (width + 1));
  const height =
    options.height === "auto"
      ? Math.ceil(Math.min(heightFor(width, { context, font }), tallest) - 1)
      : (options.height ?? shown?.height ?? canvas.height / wanted);
  const finest = Math.min(Math.sqrt(SAFE_PIXELS / (width + 1) / (height + 1)), LONGEST_SIDE / Math.max(width, height));
  const ratio = Math.max(Math.min(wanted, finest), coarsest);

  const [across, down] = [width, height].map((length) => Math.max(Math.round(length * ratio), 1));
  checkLimit(Math.max(across, down), LONGEST_SIDE, "pixels along a side of the canvas");
  checkLimit(across * down, MOST_PIXELS, "pixels in the canvas");
  [canvas.width, canvas.height] = [across, down];
  if ("style" in canvas) {
    // A canvas that no style sheet sizes would grow with its pixels.
    const grew = (side: "width" | "height"): boolean =>
      Boolean(shown && style && Math.abs((shownSize(canvas, style)?.[side] ?? 0) - shown[side]) > 1);
    if (options.width !== undefined || grew("width")) canvas.style.width = `${width}px`;
    if (options.height !== undefined || grew("height")) canvas.style.height = `${height}px`;
  }

  const name =
    options.theme === undefined || options.theme === "auto" ? themeFor(context, options, style) : options.theme;
  const theme = { ...THEMES[name], background: options.background ?? THEMES[name].background };
  context.fillStyle = theme.background;
  context.fillRect(0, 0, across, down);
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  return { context, width, height, ratio, theme, font };
}

function shownSize(
  canvas: HTMLCanvasElement,
  style: CSSStyleDeclaration,
): { width: number; height: number } | undefined {
  const padding = (...sides: string[]): number => sides.reduce((sum, side) => sum + (Number.parseFloat(side) || 0), 0);
  const width = canvas.clientWidth - padding(style.paddingLeft, style.paddingRight);
  const height = canvas.clientHeight - padding(style.paddingTop, style.paddingBottom);
  return width > 0 && height > 0 ? { width, height } : undefined;
}

function themeFor(context: CanvasRenderingContext2D, options: PlotOptions, style?: CSSStyleDeclaration): ThemeName {
  if (options.background) return isLight(toRgb(options.background)) ? "light" : "dark";
  if (!style?.color) return "light";
  return isLight(channelsOf(context, style.color)) ? "dark" : "light";
}

/** Red, green and blue from 0 to 255. Mixing makes the browser rewrite a colour of any notation as sRGB. */
function channelsOf(context: CanvasRenderingContext2D, color: string): number[] {
  context.fillStyle = color;
  context.fillStyle = `color-mix(in srgb, ${color}, ${color})`;
  const written = String(context.fillStyle);
  if (written.startsWith("#")) return toRgb(written);
  const numbers = written.match(/-?[\d.]+(e-?\d+)?/g)?.map(Number) ?? [];
  return numbers.map((value) => (written.startsWith("color(") ? value * 255 : value));
}

/** What is left of a box once its edges have moved in. It never vanishes, so that scales stay finite. */
export function inset(box: Box, { top = 0, right = 0, bottom = 0, left = 0 }: Partial<Record<Side, number>>): Box {
  return {
    left: box.left + left,
    top: box.top + top,
    width: Math.max(box.width - left - right, 1),
    height: Math.max(box.height - top - bottom, 1),
  };
}

type Side = "top" | "right" | "bottom" | "left";

/** The box on whole device pixels. */
export function snap({ ratio }: Surface, { left, top, width, height }: Box): Box {
  const round = (length: number): number => Math.round(length * ratio) / ratio;
  return {
    left: round(left),
    top: round(top),
    width: Math.max(round(width), 1 / ratio),
    height: Math.max(round(height), 1 / ratio),
  };
}
