// Colours. The first six of each palette follow Okabe and Ito, and the next three Paul Tol's muted scheme.
import { type Check, invalid, oneOf, wholeNumber } from "../check.js";
import { LIMITS } from "../limits.js";
import type { ThemeName } from "./types.js";

export type Rgb = [red: number, green: number, blue: number];

export interface Theme {
  name: ThemeName;
  background: string;
  ink: string;
  /** For secondary text. */
  muted: string;
  /** For rows without a cluster. */
  neutral: string;
  grid: string;
}

export const THEMES: Record<ThemeName, Theme> = {
  light: {
    name: "light",
    background: "#ffffff",
    ink: "#1c2330",
    muted: "#5d6675",
    neutral: "#9aa1ad",
    grid: "#e9ebef",
  },
  dark: { name: "dark", background: "#181c24", ink: "#e9ecf2", muted: "#9ea7b6", neutral: "#717a89", grid: "#2a303b" },
};

const PALETTES: Record<ThemeName, string[]> = {
  light: ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#4b3a9e", "#999933", "#882255", "#7a5c44"],
  dark: ["#3d95d8", "#f0b030", "#1fb88b", "#e08fbd", "#93d4f7", "#ee7433", "#9484ec", "#c4c455", "#c9507f", "#b59a80"],
};

/**
 * The colours that the plots give to `k` clusters, as `"#rrggbb"`. The first ten are chosen to stay apart for
 * colour-blind readers; further ones are lighter and darker shades of them.
 */
export function clusterColors(k: number, theme: ThemeName = "light"): string[] {
  const palette = PALETTES[oneOf(["light", "dark"])(theme, "theme")];
  return Array.from({ length: wholeNumber(0, LIMITS.clusters)(k, "k") }, (_, cluster) => {
    const [color, round] = [palette[cluster % palette.length], Math.floor(cluster / palette.length)];
    if (round === 0) return color;
    // Steps of the golden ratio never come back to the same shade.
    return mix(color, round % 2 === 1 ? "#ffffff" : "#000000", 0.15 + 0.35 * ((round * 0.618) % 1));
  });
}

export const hexColor: Check<string> = (value, name) => {
  if (typeof value !== "string" || !/^#([\da-f]{3}){1,2}$/i.test(value)) {
    throw invalid(name, 'a colour such as "#0072b2"', value);
  }
  return value.length === 4 ? value.replace(/\w/g, "$&$&") : value;
};

export function toRgb(color: string): Rgb {
  return [1, 3, 5].map((start) => Number.parseInt(color.slice(start, start + 2), 16)) as Rgb;
}

/** The colour that lies `share` of the way from `from` to `to`. */
export function mix(from: string, to: string, share: number): string {
  const target = toRgb(to);
  const channels = toRgb(from).map((value, channel) => Math.round(value + (target[channel] - value) * share));
  return `#${channels.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}

export function isLight([red, green, blue]: ArrayLike<number> & Iterable<number>): boolean {
  return 0.3 * red + 0.59 * green + 0.11 * blue > 135;
}

/** The colour for text on `fill`. */
export function inkOn(fill: string): string {
  return isLight(toRgb(fill)) ? "#11151c" : "#ffffff";
}
