// One contrast as a trait, in the data's units and words.
import type { Category } from "../../data/types.js";
import type { Contrast } from "../../engine/generated/bindings.js";
import type { SegmentColumn, Trait } from "../types.js";
import { capitalised, figure, percent, shortened } from "./text.js";
import type { Topic } from "./topics.js";

const LONGEST_LEVEL = 32;

type Size = "High" | "Mid" | "Low" | "No";
type Wording = Pick<Trait, "phrase" | "detail" | "level" | "from" | "to">;

export function toTrait(contrast: Contrast, column: SegmentColumn, topic: Topic): Trait {
  const { statistic, value, overall, effect } = contrast;
  const described = column.role !== "fit";
  return { column: column.name, statistic, value, overall, effect, described, ...wordingOf(contrast, topic, column) };
}

function wordingOf(contrast: Contrast, topic: Topic, column: SegmentColumn): Wording {
  if (contrast.statistic !== "share") return ofAmount(contrast, topic);
  if (column.type === "binary") return ofYesOrNo(contrast, topic, column);
  if (column.type === "nominal") return ofCategory(contrast, topic, column);
  return ofSpan(contrast, topic, column);
}

function ofAmount({ statistic, low, value, overall, effect }: Contrast, topic: Topic): Wording {
  const size = effect > 0 ? "High" : value === 0 && low === 0 && topic.kind === "noun" ? "No" : "Low";
  const isYear = /\b(year|yr)\b/i.test(topic.text) && low >= 1800 && overall <= 2200;
  return {
    phrase: isYear ? `${effect > 0 ? "Later" : "Earlier"} ${topic.text}` : graded(size, topic),
    detail: `${statistic} ${figure(value)}, against ${figure(overall)} overall`,
  };
}

function ofYesOrNo(contrast: Contrast, { text, kind }: Topic, column: SegmentColumn): Wording {
  // A choice, a deed or a single word, such as "tasty" or "museums", can be denied as it stands.
  const isDeniable = column.choice !== undefined || kind === "deed" || kind === "habit" || /^\p{L}+$/u.test(text);
  const yes = isDeniable || (kind === "noun" && /^[\p{L} ]+$/u.test(text)) ? text : `${text}: yes`;
  const denial = kind === "habit" ? "Do not" : /^\p{L}+[^isu]s$/u.test(text) ? "No" : "Not";
  const no = isDeniable ? `${denial} ${text}` : `${text}: no`;
  return {
    level: levelAt(column, 1),
    phrase: capitalised(contrast.effect > 0 ? yes : no),
    detail: shares(contrast, column.choice ? " chose it" : " yes"),
  };
}

function ofCategory(contrast: Contrast, topic: Topic, column: SegmentColumn): Wording {
  const level = textAt(column, contrast.low);
  const answer = contrast.effect > 0 ? level : `not ${level}`;
  const standsAlone = topic.kind === "vague" || /^(fe)?male$|^(wo)?m[ae]n$/i.test(level);
  return {
    level: levelAt(column, contrast.low),
    phrase: capitalised(standsAlone ? answer : `${topic.text}: ${answer}`),
    detail: shares(contrast, contrast.effect > 0 ? "" : ` are "${level}"`),
  };
}

/** The share of the values from one to another. An end may be open. */
function ofSpan(contrast: Contrast, topic: Topic, column: SegmentColumn): Wording {
  const [{ low, high, effect }, { levels }] = [contrast, column];
  const [from, to] = levels ? [Math.max(low, 0), Math.min(high, levels.length - 1)] : [low, high];
  const isMiddle = Number.isFinite(low) && Number.isFinite(high);
  const span = (quote: string): string => {
    const [first, last] = [from, to].map((code) => quote + textAt(column, code) + quote);
    if (from === to) return first;
    return isMiddle ? `${first} to ${last}` : Number.isFinite(low) ? `${first} or higher` : `${last} or lower`;
  };
  let phrase = graded(isMiddle ? "Mid" : effect > 0 ? "High" : "Low", topic);
  if (from === to || (levels && isMiddle)) phrase = capitalised(`${topic.text}: ${span("")}`);
  else if (isMiddle && isAge(topic)) phrase = `Aged ${span("")}`;
  if (levels && !isMiddle && topic.kind === "item")
    phrase = stanceOn(topic, levels.slice(from, to + 1), effect) ?? phrase;
  return {
    ...(Number.isFinite(from) && { from: levelAt(column, from) }),
    ...(Number.isFinite(to) && { to: levelAt(column, to) }),
    phrase,
    detail: shares(contrast, levels ? ` say ${span('"')}` : ` are ${span("")}`),
  };
}

/** If the answers are of agreement. It is only called that, or its opposite, where all of them say so. */
function stanceOn({ text }: Topic, answers: readonly Category[], effect: number): string | undefined {
  if (!answers.some((answer) => /agree/i.test(String(answer)))) return undefined;
  const side = effect > 0 ? /^(?!neither).*\bagree/i : /^(?!neither).*\bdisagree/i;
  const [clear, leaning] = effect > 0 ? ["Agree", "Agree more"] : ["Disagree", "Agree less"];
  return `${answers.every((answer) => side.test(String(answer))) ? clear : leaning}: ${text}`;
}

function graded(size: Size, topic: Topic): string {
  const { text, kind } = topic;
  if (isAge(topic) && size !== "Mid") return size === "High" ? "Older" : "Younger";
  if (kind === "rank")
    return `${text.replace("rank of", "Ranks")} ${{ High: "near last", Mid: "midway", Low: "near first", No: "near first" }[size]}`;
  if (kind !== "noun") return `${capitalised(text)}: ${size.toLowerCase()}`;
  if (size === "No" && /(frequency|rate|ratio|share|score)$/i.test(text)) return `Zero ${text}`;
  const [, things] = /^(?:number|num|no|count|n) (?:of )?(.*\p{L}{2}(?:s|ren))$/iu.exec(text) ?? [];
  return things ? `${{ High: "Many", Mid: "Some", Low: "Few", No: "No" }[size]} ${things}` : `${size} ${text}`;
}

function isAge({ text }: Topic): boolean {
  return /^(customer |respondent )?age( group| band| years)?$/i.test(text);
}

function shares({ value, overall }: Contrast, what: string): string {
  return `${percent(value)}${what}, against ${percent(overall)} overall`;
}

function levelAt({ levels }: SegmentColumn, code: number): Category {
  return levels?.[code] ?? code;
}

function textAt(column: SegmentColumn, code: number): string {
  return column.levels ? shortened(String(levelAt(column, code)), LONGEST_LEVEL) : figure(code);
}
