import { clusterColors, type ThemeName } from "kcentroids/plot";
import type { Identity } from "./types.js";

export function colorsOf(identities: readonly Identity[], theme: ThemeName): string[] {
  const palette = clusterColors(Math.max(...identities.map(({ color }) => color)) + 1, theme);
  return identities.map(({ color }) => palette[color]);
}
