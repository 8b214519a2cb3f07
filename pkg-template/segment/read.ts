// Takes a table as it is: decides what each column holds, and says so.
import { toBit } from "../data/cell.js";
import { inferColumn } from "../data/infer.js";
import { type ColumnAbout, marksOf } from "../data/marks.js";
import { findChoices, splitAnswers } from "../data/several-answers.js";
import type { Source } from "../data/source.js";
import type { Category, Column } from "../data/types.js";
import { describe } from "../errors.js";
import { isDate } from "../table/words.js";
import { isOffTheScale, orderOf } from "./scales/order.js";
import { MOST_TEXTS, numbersDiffer, type Survey, survey } from "./survey.js";
import type { SegmentColumn, SegmentColumnOptions } from "./types.js";
import { listed, plural } from "./words/text.js";

/** A column as it was read, before the engine has had its say. */
export interface Reading {
  column: Column;
  label: string;
  /** What the column holds, as a sentence. */
  note: string;
  /** `undefined` leaves it to the engine whether the column has a say. */
  role?: SegmentColumn["role"];
  settings: SegmentColumnOptions;
}

/** What a column holds. With `ignore`, there is nothing to compare in it. */
type Finding = Partial<Column> & { note: string; role?: "describe" | "ignore" };

/** With more categories than this, each has too few rows to say which segment it goes with. */
const MOST_FITTED_LEVELS = 40;
const MOST_DESCRIBED_LEVELS = 500;
/** With fewer rows, any column may have a different value in each. */
const FEWEST_ROWS_TO_TELL = 20;
const CODE_NAME =
  /(^|[\s_.-])(id|uuid|guid|key|zip|zip.?code|post.?code|phone)$|^id[\s_.-]|^(row|user|customer|client|order|respondent|patient|case).?(id|no|number)$/i;
/** Segments that are made from earlier ones would only give those back. */
const LABELS_NAME = /^(\w+[\s_.-])?(segment|cluster)([\s_.-]?(name|label|number))?$/i;

/** `given` has the caller's settings and `described` the caller's choice, both by column index. */
export function readColumns(
  data: unknown,
  source: Source,
  given: ReadonlyMap<number, SegmentColumnOptions>,
  described: ReadonlySet<number>,
  isWanted: (index: number) => boolean = () => true,
): Reading[] {
  const names = namesOf(source);
  const [{ types, about }, taken] = [marksOf(data), new Set(names)];
  return names.flatMap((name, index): Reading[] => {
    if (!isWanted(index)) return [];
    const [settings, known] = [given.get(index) ?? {}, about?.get(name)];
    const isForced = [settings.type, settings.levels, settings.weight].some((setting) => setting !== undefined);
    const base: Column = {
      name,
      index,
      type: "nominal",
      weight: settings.weight ?? 1,
      ...(source.optional?.has(name) && { optional: true }),
    };
    const findings = find({ source, index, name, settings, known, marked: types?.get(name), isForced });
    return findings.map(({ note, role: found, ...members }) => {
      const column = { ...base, ...members };
      const label = labelOf(data, column, settings);
      const asked = described.has(index) ? "describe" : isForced ? "fit" : found;
      const role = found === "ignore" ? found : asked;
      if (!column.choice) return { column, label, note, role, settings };
      const own = unusedName(`${name}: ${column.choice.value}`, taken);
      return { column: { ...column, name: own }, label, note, role, settings };
    });
  });
}

export function labelOf(data: unknown, { name, choice }: Column, settings?: SegmentColumnOptions): string {
  const source = choice?.column ?? name;
  const label = settings?.label ?? marksOf(data).about?.get(source)?.label ?? source;
  return choice ? `${label}: ${choice.value}` : label;
}

export function namesOf(source: Source): readonly string[] {
  return source.names ?? Array.from({ length: source.width }, (_, index) => String(index));
}

function unusedName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let copy = 2; taken.has(name); copy++) name = `${wanted} (${copy})`;
  taken.add(name);
  return name;
}

interface Subject {
  source: Source;
  index: number;
  name: string;
  settings: SegmentColumnOptions;
  known?: ColumnAbout;
  /** What `readTable` took the column for. */
  marked?: string;
  isForced: boolean;
}

function leftOut(note: string): Finding[] {
  return [{ note, role: "ignore" }];
}

function find(subject: Subject): Finding[] {
  const { source, index, settings, marked, isForced } = subject;
  if (settings.type === "ignore") return leftOut("Left out, as asked.");
  const found = survey(source, index);
  if (found.present === 0) return leftOut("Left out, because it has no values.");
  if (settings.type) return [asDeclared(subject, found)];

  const dateWords = [...found.words].slice(0, 20).filter(([word]) => isDate(word)).length;
  const holdsDates = found.wordCount > found.numbers && dateWords > 0.8 * Math.min(found.words.size, 20);
  if (holdsDates || (2 * found.dates > found.present && !isForced)) {
    return leftOut("Left out, because it holds dates. To use them, turn them into a number, such as days since.");
  }
  if (2 * found.others > found.present) return leftOut("Left out, because its cells are neither numbers nor text.");
  if (!isForced && (marked === "ignore" || isIdentifier(subject, found))) {
    return leftOut("Left out, because it identifies or records the rows rather than describing them.");
  }
  const findings = found.wordCount === 0 && marked !== "nominal" ? [ofNumbers(found)] : ofText(subject, found);
  if (isForced || source.width < 3 || !found.fewNumbers || !LABELS_NAME.test(subject.name)) return findings;
  const reason = "They look like earlier segments, so they only describe the new ones.";
  return findings.map((finding) =>
    finding.role ? finding : { ...finding, role: "describe", note: `${finding.note} ${reason}` },
  );
}

function isIdentifier({ source, index, name }: Subject, found: Survey): boolean {
  const isNamedSo = CODE_NAME.test(name) || /[a-z](ID|Id)$/.test(name);
  if (found.wordCount > found.numbers || !found.areWhole || source.width === 1) return false;
  if (isNamedSo) return !found.fewNumbers || numbersDiffer(source, index);
  // Of two columns, one that counts up is more likely an axis.
  return source.width > 2 && found.numbers >= FEWEST_ROWS_TO_TELL && found.fillsRange && numbersDiffer(source, index);
}

function asDeclared({ source, index, name, settings, known }: Subject, found: Survey): Finding {
  const { type } = settings;
  if (type === "numeric") return { type, lenient: true, note: `Numbers, as asked.${strays(found)}` };
  const needsOrder = type === "ordinal" && !settings.levels && found.wordCount > 0;
  const levels = needsOrder ? (known?.levels ?? orderOf(labelsOf(found).map(String))) : settings.levels;
  const declared = { ...settings, levels };
  const column = inferColumn({ source, index, name, settings: declared, isIrregular: true }, {}, true) as Column;
  const notes = {
    nominal: "Categories, as asked.",
    binary: "Yes or no, as asked.",
    ordinal: `A scale, as asked${column.levels ? `, ${fromTo(column.levels)}` : ""}.`,
    cyclic: "A cycle, as asked, compared in eight equal parts.",
  };
  // An answer such as "Don't know" need not be listed.
  const unlisted = type === "ordinal" && levels ? [...found.words.keys()].filter((word) => !levels.includes(word)) : [];
  const lenient = unlisted.length > 0 && unlisted.every(isOffTheScale);
  return { ...column, ...(lenient && { lenient }), note: notes[column.type as keyof typeof notes] };
}

function ofNumbers(found: Survey): Finding {
  const values = [...(found.fewNumbers?.keys() ?? [])].sort((a, b) => a - b);
  if (found.fewNumbers && values.every((value) => value === 0 || value === 1) && found.dates === 0) {
    const levels = found.booleans > 0 ? { levels: [false, true] } : {};
    return { type: "binary", ...levels, lenient: true, note: `Yes or no.${strays(found)}` };
  }
  if (values.length !== 2) return { type: "numeric", lenient: true, note: `Numbers.${strays(found)}` };
  const note = `Two categories, coded ${values[0]} and ${values[1]}.${strays(found)}`;
  return { type: "nominal", levels: values, ...(found.numbers < found.present && { lenient: true }), note };
}

function ofText({ name, settings, known, marked, isForced }: Subject, found: Survey): Finding[] {
  const labels = labelsOf(found);
  const isComplete = found.fewNumbers !== undefined && found.words.size <= MOST_TEXTS;
  const bits = labels.map(toBit);
  if (isComplete && found.wordCount > 0 && !bits.includes(undefined)) {
    const levels = [labels[bits.indexOf(0)] ?? "no", labels[bits.indexOf(1)] ?? "yes"];
    return [{ type: "binary", levels, lenient: true, note: "Yes or no." }];
  }
  const order = isComplete && found.wordCount > 0 ? (known?.levels ?? orderOf(labels.map(String))) : undefined;
  if (order && order.length > 2) {
    const beside = labels.filter((label) => !order.includes(String(label)));
    const gaps =
      beside.length > 0
        ? ` ${listed(beside.map(describe))} ${beside.length > 1 ? "count" : "counts"} as no answer.`
        : "";
    const levels = order.map((level) => labels.find((label) => String(label) === level) ?? level);
    return [
      {
        type: "ordinal",
        levels,
        ...(beside.length > 0 && { lenient: true }),
        note: `A scale ${fromTo(levels)}.${gaps}`,
      },
    ];
  }
  if (found.numbers + found.booleans > found.wordCount && marked !== "nominal") return [ofNumbers(found)];

  const answers = severalAnswers(name, found, settings.separator);
  if (answers) return answers;
  const isUnique = found.present >= FEWEST_ROWS_TO_TELL / 2 && labels.length > 0.9 * found.present;
  if (!isComplete || (!isForced && (isUnique || labels.length > MOST_DESCRIBED_LEVELS))) {
    return leftOut("Left out, because too many of its cells are all different, as names, codes and free text are.");
  }
  const levels = labels.sort((a, b) => Number(a) - Number(b) || (String(a) < String(b) ? -1 : 1));
  if (order?.length === labels.length) levels.sort((a, b) => order.indexOf(String(a)) - order.indexOf(String(b)));
  const note = `${plural(levels.length, "category", "categories")}, in no order.`;
  const areTooMany = !isForced && levels.length > Math.min(MOST_FITTED_LEVELS, Math.max(found.present / 3, 6));
  if (!areTooMany) return [{ levels, note }];
  return [
    { levels, role: "describe", note: `${note} They are too many to make segments from, so they only describe them.` },
  ];
}

/** One yes/no column for each choice. */
function severalAnswers(column: string, { words }: Survey, wanted: string | false | undefined): Finding[] | undefined {
  const given = (separator: string) => {
    const answers = [...words.keys()].flatMap((cell) => splitAnswers(cell, { separator, choices: [] }));
    return { separator, choices: [...new Set(answers)].sort() };
  };
  const found = wanted === undefined ? findChoices(words) : wanted && given(wanted);
  if (!found || found.choices.length === 0) return undefined;
  return found.choices.map((value) => ({
    type: "binary",
    choice: { column, value, separator: found.separator },
    note: `Whether ${describe(value)} is among the several answers in a cell.`,
  }));
}

/** Every different cell, if the numbers among them are few. */
function labelsOf({ words, fewNumbers, booleans }: Survey): Category[] {
  return [...words.keys(), ...(fewNumbers?.values() ?? []), ...(booleans > 0 ? [false, true] : [])];
}

function fromTo(levels: readonly Category[]): string {
  return `from ${describe(levels[0])} to ${describe(levels[levels.length - 1])}`;
}

function strays({ words, wordCount, others }: Survey): string {
  const count = wordCount + others;
  if (count === 0) return "";
  const example = words.size > 0 ? `, such as ${describe([...words.keys()][0])},` : "";
  return count === 1
    ? ` 1 cell that is no number${example.replace("such as ", "")} counts as a gap.`
    : ` ${count} cells that are no numbers${example} count as gaps.`;
}
