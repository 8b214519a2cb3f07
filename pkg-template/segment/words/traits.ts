// The engine's contrasts as traits, in the data's units and words.
import type { Category } from "../../data/types.js";
import type { Contrast } from "../../engine/generated/bindings.js";
import type { SegmentColumn, Trait } from "../types.js";
import { capitalised, figure, percent, shortened } from "./text.js";

/** Cohen's threshold for a small effect. */
const LEAST_EFFECT = 0.2;
const MOST_FITTED = 12;
const MOST_DESCRIBED = 8;
const MOST_LEVELS_OF_A_COLUMN = 2;
const LONGEST_LEVEL = 32;
/** A category that so few rows have differs in every segment by chance. */
const LEAST_DIFFERENCE_OF_SHARES = 0.04;

/** `contrast.column` is a place in `columns`. A segment always gets its strongest fitted trait, however weak. */
export function traitsOf(
  contrasts: readonly Contrast[],
  columns: readonly SegmentColumn[],
  topics: ReadonlyMap<string, string>,
): Trait[] {
  const ranked = [...contrasts].sort((a, b) => Math.abs(b.effect) - Math.abs(a.effect));
  const isFitted = ({ column }: Contrast): boolean => columns[column].role === "fit";
  const isClear = ({ statistic, effect, value, overall }: Contrast): boolean =>
    Math.abs(effect) >= LEAST_EFFECT &&
    (statistic !== "share" || Math.abs(value - overall) >= LEAST_DIFFERENCE_OF_SHARES);
  const kept: Contrast[] = [];
  for (const contrast of ranked) {
    const { type, levels } = columns[contrast.column];
    const isPair = type === "nominal" && levels?.length === 2;
    const siblings = kept.filter(({ column }) => column === contrast.column);
    // That a segment lacks one category is old news once it is known to have another.
    const isImplied = contrast.effect < 0 && (isPair || siblings.length > 0 || hasLevelInstead(contrast, ranked));
    const peers = kept.filter((other) => isFitted(other) === isFitted(contrast)).length;
    const hasRoom =
      siblings.length < MOST_LEVELS_OF_A_COLUMN && peers < (isFitted(contrast) ? MOST_FITTED : MOST_DESCRIBED);
    if (!isImplied && hasRoom && (isClear(contrast) || (isFitted(contrast) && peers === 0))) kept.push(contrast);
  }
  return kept.map((contrast) => {
    const column = columns[contrast.column];
    return toTrait(contrast, column, topics.get(column.name) ?? column.label);
  });
}

function hasLevelInstead({ column, effect }: Contrast, all: readonly Contrast[]): boolean {
  return all.some((other) => other.column === column && other.effect > -0.6 * effect && other.value > 0.4);
}

function toTrait(contrast: Contrast, column: SegmentColumn, topic: string): Trait {
  const { statistic, low, high, value, overall, effect } = contrast;
  const trait = { column: column.name, statistic, value, overall, effect, described: column.role !== "fit" };
  const shares = (what: string): string => `${percent(value)}${what}, against ${percent(overall)} overall`;
  const levelAt = (code: number): Category => column.levels?.[code] ?? code;
  const textAt = (code: number): string =>
    column.levels ? shortened(String(levelAt(code)), LONGEST_LEVEL) : figure(code);
  const subject = capitalised(topic);

  if (statistic !== "share") {
    const size = value === 0 && overall > 0 ? "No" : effect > 0 ? "High" : "Low";
    return {
      ...trait,
      phrase: `${size} ${topic}`,
      detail: `${statistic} ${figure(value)}, against ${figure(overall)} overall`,
    };
  }
  if (column.type === "binary") {
    // A choice or a single word, such as "tasty", can be denied as it stands.
    const isWord = column.choice !== undefined || /^\p{L}+$/u.test(topic);
    const phrase = effect > 0 ? (isWord ? subject : `${subject}: yes`) : isWord ? `Not ${topic}` : `${subject}: no`;
    return { ...trait, level: levelAt(1), phrase, detail: shares(column.choice ? " chose it" : " yes") };
  }
  if (column.type === "nominal") {
    const phrase = `${subject}: ${effect > 0 ? "" : "not "}${textAt(low)}`;
    return { ...trait, level: levelAt(low), phrase, detail: shares("") };
  }
  const last = column.levels ? column.levels.length - 1 : Number.POSITIVE_INFINITY;
  const [from, to] = column.levels ? [Math.max(low, 0), Math.min(high, last)] : [low, high];
  const span =
    from === to
      ? textAt(from)
      : Number.isFinite(low) && Number.isFinite(high)
        ? `${textAt(from)} to ${textAt(to)}`
        : Number.isFinite(low)
          ? `${textAt(from)} or higher`
          : `${textAt(to)} or lower`;
  const range = {
    ...(Number.isFinite(from) && { from: levelAt(from) }),
    ...(Number.isFinite(to) && { to: levelAt(to) }),
  };
  const isMiddle = Number.isFinite(low) && Number.isFinite(high);
  const phrase =
    column.levels && (from === to || isMiddle)
      ? `${subject}: ${span}`
      : `${isMiddle ? "Mid" : effect > 0 ? "High" : "Low"} ${topic}`;
  return { ...trait, ...range, phrase, detail: shares(column.levels ? ` say ${span}` : ` are ${span}`) };
}
