// A few words on what sets a segment apart.
import type { ColumnProfile, Profiles } from "kcentroids";

interface Trait {
  text: string;
  /** The distance from the whole sample, in its standard deviations. */
  strength: number;
}

const MOST_TRAITS = 3;
const WEAKEST = 0.3;

export function traitsOf({ columns }: Profiles, cluster: number): string[] {
  return columns
    .map((column) => strongestTrait(column, cluster))
    .filter(({ strength }) => strength > WEAKEST)
    .sort((a, b) => b.strength - a.strength)
    .slice(0, MOST_TRAITS)
    .map(({ text }) => text);
}

function strongestTrait(column: ColumnProfile, cluster: number): Trait {
  if (column.clusters[cluster].count === 0) return { text: "", strength: 0 };
  if (!("levels" in column)) {
    const { mean, standardDeviation } = column.overall;
    const gap = standardDeviation ? (Number(column.clusters[cluster].mean) - Number(mean)) / standardDeviation : 0;
    return { text: `${gap > 0 ? "High" : "Low"} ${column.name}`, strength: Math.abs(gap) };
  }
  const traits = column.levels.map((level, at): Trait => {
    const [usual, share] = [column.overall.shares[at], column.clusters[cluster].shares[at]];
    const label = column.type === "binary" && typeof level !== "string" ? ["no", "yes"][at] : level;
    // A category that few rows of the segment have does not describe it, however rare it is elsewhere.
    const strength = share >= 0.4 && usual < 1 ? (share - usual) / Math.sqrt(usual * (1 - usual)) : 0;
    return { text: `${column.name}: ${label}`, strength };
  });
  return traits.reduce((best, trait) => (trait.strength > best.strength ? trait : best));
}
