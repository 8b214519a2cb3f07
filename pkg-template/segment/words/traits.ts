// Which of the engine's contrasts are worth telling.
import type { Contrast } from "../../engine/generated/bindings.js";
import type { SegmentColumn, Trait } from "../types.js";
import { toTrait } from "./phrases.js";
import type { Topic } from "./topics.js";

/** Cohen's threshold for a small effect. */
const LEAST_EFFECT = 0.2;
const MOST_FITTED = 12;
const MOST_DESCRIBED = 8;
const MOST_LEVELS_OF_A_COLUMN = 2;
const MOST_ITEMS_OF_A_QUESTION = 4;
/** A category that so few rows have differs in every segment by chance. */
const LEAST_DIFFERENCE_OF_SHARES = 0.07;

/** `contrast.column` is a place in `columns`. A segment always gets its strongest fitted trait, however weak. */
export function traitsOf(
  contrasts: readonly Contrast[],
  columns: readonly SegmentColumn[],
  topics: ReadonlyMap<string, Topic>,
): Trait[] {
  const ranked = [...contrasts].sort((a, b) => Math.abs(b.effect) - Math.abs(a.effect));
  const isFitted = ({ column }: Contrast): boolean => columns[column].role === "fit";
  const isClear = ({ statistic, effect, value, overall }: Contrast): boolean =>
    Math.abs(effect) >= LEAST_EFFECT &&
    (statistic !== "share" || Math.abs(value - overall) >= LEAST_DIFFERENCE_OF_SHARES);
  const topicOf = ({ column }: Contrast): Topic => topics.get(columns[column].name) as Topic;
  const { size: subjects } = new Set([...topics].map(([name, { question = name }]) => question));
  // A long grid must leave room for the other questions, if there are any.
  const mostItems = Math.max(MOST_ITEMS_OF_A_QUESTION, MOST_FITTED / subjects);
  const kept: Contrast[] = [];
  for (const contrast of ranked) {
    const { type, levels } = columns[contrast.column];
    const isPair = type === "nominal" && levels?.length === 2;
    const siblings = kept.filter(({ column }) => column === contrast.column);
    // That a segment lacks one category is old news once it is known to have another.
    const isImplied = contrast.effect < 0 && (isPair || siblings.length > 0 || hasLevelInstead(contrast, ranked));
    const peers = kept.filter((other) => isFitted(other) === isFitted(contrast)).length;
    const { question } = topicOf(contrast);
    const items = kept.filter((other) => question !== undefined && topicOf(other).question === question).length;
    const hasRoom =
      items < mostItems &&
      siblings.length < MOST_LEVELS_OF_A_COLUMN &&
      peers < (isFitted(contrast) ? MOST_FITTED : MOST_DESCRIBED);
    if (!isImplied && hasRoom && (isClear(contrast) || (isFitted(contrast) && peers === 0))) kept.push(contrast);
  }
  return kept.map((contrast) => toTrait(contrast, columns[contrast.column], topicOf(contrast)));
}

function hasLevelInstead({ column, effect }: Contrast, all: readonly Contrast[]): boolean {
  return all.some((other) => other.column === column && other.effect > -0.6 * effect && other.value > 0.4);
}
