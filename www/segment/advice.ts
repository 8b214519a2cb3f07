// The family, scaling and number of segments that suit a table, each with its reason.
import type { DataOptions, KChoice, PresetName, Stability } from "kcentroids";
import { formatNumber } from "../ui/format.js";
import { columnsInUse, roleOf, type Sheet } from "./sheet.js";

export type Scale = NonNullable<DataOptions["scale"]>;

export interface Advice<Value> {
  value: Value;
  reason: string;
  /** Whether no other value is possible. */
  isFixed?: boolean;
}

interface Spread {
  name: string;
  deviation: number;
  /** The share of the variance that is due to values far beyond the quartiles. */
  farShare: number;
}

/** What the advice rests on. */
export interface Survey {
  kind: "yesNo" | "categories" | "numbers" | "mixed";
  spreads: Spread[];
}

export const FAMILIES = {
  kmeans: { name: "k-means", suits: ["yesNo", "categories", "numbers", "mixed"] },
  kmedians: { name: "k-medians", suits: ["yesNo", "categories", "numbers", "mixed"] },
  spatialMedians: { name: "Spatial medians", suits: ["numbers"] },
  gower: { name: "Gower", suits: ["yesNo", "categories", "numbers", "mixed"] },
  kmodes: { name: "k-modes", suits: ["yesNo", "categories"] },
  ejaccard: { name: "Expected Jaccard", suits: ["yesNo"] },
  jaccard: { name: "Jaccard", suits: ["yesNo"] },
  cosine: { name: "Cosine", suits: ["yesNo", "numbers"] },
} satisfies Partial<Record<PresetName, { name: string; suits: Survey["kind"][] }>>;

export type FamilyName = keyof typeof FAMILIES;

const SURVEYED_ROWS = 2000;
/** Spreads further apart than this factor call for scaling. */
const UNEQUAL_SPREAD = 3;
/** Below this mean silhouette, rows are hardly nearer to their own segment than to the next. */
const WEAKEST_SILHOUETTE = 0.2;
/** An earlier peak of the score is preferred if it reaches this share of the highest. */
const NEARLY_AS_GOOD = 0.95;

export function survey(sheet: Sheet): Survey {
  const columns = columnsInUse(sheet);
  const roles = columns.map((column) => roleOf(sheet, column));
  const only = (...allowed: string[]): boolean => roles.every((role) => allowed.includes(role));
  const rows = thinned(sheet.table.rows, SURVEYED_ROWS);
  const spreads = columns
    .filter((_, at) => roles[at] === "numeric")
    .map(({ name }) =>
      spreadOf(
        name,
        rows.map((row) => row[name]).filter((cell) => typeof cell === "number"),
      ),
    )
    .filter(({ deviation }) => deviation > 0);
  if (only("binary")) return { kind: "yesNo", spreads };
  if (only("binary", "nominal")) return { kind: "categories", spreads };
  return { kind: only("numeric") ? "numbers" : "mixed", spreads };
}

/** At most `count` of the rows, one from each stretch, at places that follow no period of the data. */
export function thinned<Row>(rows: Row[], count: number): Row[] {
  if (rows.length <= count) return rows;
  const stretch = rows.length / count;
  return Array.from({ length: count }, (_, index) => rows[Math.floor((index + ((index * 0.618034) % 1)) * stretch)]);
}

function spreadOf(name: string, values: number[]): Spread {
  const sorted = new Float64Array(values).sort();
  const [lower, upper] = [0.25, 0.75].map((share) => sorted[Math.floor(share * sorted.length)]);
  const mean = values.reduce((sum, value) => sum + value / values.length, 0);
  const squares = (some: number[]): number => some.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  const reach = 3 * (upper - lower);
  const far = reach > 0 ? values.filter((value) => value < lower - reach || value > upper + reach) : [];
  return { name, deviation: Math.sqrt(squares(values) / values.length), farShare: squares(far) / squares(values) };
}

function withFarValues({ spreads }: Survey): Spread | undefined {
  return spreads.find(({ farShare }) => farShare > 0.5);
}

export function adviseFamily(found: Survey): Advice<FamilyName> {
  const far = withFarValues(found);
  if (found.kind === "yesNo") {
    const reason =
      "All columns are yes/no answers. Under ejaccard, a shared “yes” makes rows alike and a shared “no” does not.";
    return { value: "ejaccard", reason };
  }
  if (found.kind === "categories") {
    return { value: "kmodes", reason: "All columns are categories, and k-modes counts those in which rows differ." };
  }
  if (found.kind === "mixed") {
    return {
      value: "gower",
      reason: "The columns are of several kinds, and Gower’s distance gives each an equal say.",
    };
  }
  if (far) return { value: "kmedians", reason: `“${far.name}” has extreme values, which pull means but not medians.` };
  return {
    value: "kmeans",
    reason: "All columns are numbers, and extreme values dominate none, so means describe them well.",
  };
}

export function adviseScale(found: Survey, family: FamilyName): Advice<Scale> {
  if (family === "gower") return { value: "range", reason: "Gower’s distance always scales by range.", isFixed: true };
  if (found.kind === "yesNo" || found.kind === "categories") {
    return { value: "none", reason: "Answers and categories have no units.", isFixed: true };
  }
  if (found.kind === "mixed") return { value: "range", reason: "It puts numbers on the same footing as categories." };
  const ranked = [...found.spreads].sort((a, b) => a.deviation - b.deviation);
  const [narrowest, widest] = [ranked[0], ranked[ranked.length - 1]];
  const ratio = ranked.length > 1 ? widest.deviation / narrowest.deviation : 1;
  if (ratio <= UNEQUAL_SPREAD) return { value: "none", reason: "No column varies so widely as to drown out another." };
  return {
    value: withFarValues(found) ? "robust" : "standard",
    reason: `“${widest.name}” varies ${formatNumber(Math.round(ratio))} times as widely as “${narrowest.name}”, and would drown it out.`,
  };
}

export function adviseK({ candidates, warnings }: KChoice, stabilities: Stability[]): Advice<number> {
  const most = candidates[candidates.length - 1].k;
  const tried = `${candidates[0].k} to ${most}`;
  const isCloud =
    warnings.some(({ code }) => code === "NO_CLUSTERS") ||
    candidates.every(({ silhouette }) => Number(silhouette) < WEAKEST_SILHOUETTE);
  if (isCloud) {
    // Halving a single cloud is nearly always stable, and tells little.
    const finer = stabilities.filter(({ k }) => k > 2);
    const { k } = (finer.length > 0 ? finer : stabilities).reduce((best, each) =>
      each.mean > best.mean ? each : best,
    );
    const reason = `None of ${tried} gives well-separated groups, so any split is a convenience. ${k} is the most repeatable`;
    return { value: k, reason: `${reason}${finer.length > 0 ? " from 3 up" : ""}.` };
  }
  const scores = candidates.map(({ calinskiHarabasz }) => calinskiHarabasz ?? 0);
  const best = Math.max(...scores);
  const peak = scores.findIndex((score, at) => score >= NEARLY_AS_GOOD * best && score >= (scores[at + 1] ?? 0));
  const { k, hasTinyCluster } = candidates[peak];
  const degree =
    scores[peak] < best ? "nearly the most contrast, with fewer segments" : "the most contrast between segments";
  const more = k === most && candidates.length > 2 ? " More may do better still." : "";
  const tiny = hasTinyCluster ? " One segment is tiny, and may be just outliers." : "";
  return { value: k, reason: `Of ${tried}, ${k} gives ${degree}.${more}${tiny}` };
}
