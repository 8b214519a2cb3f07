// The variables of an SPSS file as its owner sees them: with full names, whole strings and decoded labels.
import { Cursor } from "../bytes.js";
import { checkLimit } from "../limits.js";
import type { Dictionary, StoredVariable, Value } from "./dictionary.js";

export interface Variable extends Pick<StoredVariable, "format" | "missingRange"> {
  name: string;
  label?: string;
  /** The label of the set of multiple responses that it is in. */
  question?: string;
  /** A number has one part of width 0. A string of over 255 bytes is stored as several. */
  parts: { slot: number; width: number }[];
  missing: (string | number)[];
  valueLabels: Map<string | number, string>;
  /** Whether its level of measurement is ordinal or scale. */
  isOrdered: boolean;
}

export const EXTENSION = {
  machine: 3,
  responseSets: 7,
  display: 11,
  longNames: 13,
  longStrings: 14,
  countedResponseSets: 19,
  encoding: 20,
  longStringLabels: 21,
  longStringMissing: 22,
};
const NOMINAL = 1;
/** A long string has a part for every 252 bytes, although each part holds up to 255. */
const PART = { counted: 252, held: 255 };

type Decode = (bytes: Uint8Array) => string;

export function resolveVariables(dictionary: Dictionary, decode: Decode, littleEndian: boolean): Variable[] {
  const extension = (subtype: number): Cursor =>
    new Cursor(dictionary.extensions.get(subtype) ?? new Uint8Array(), littleEndian);
  const [longNames, longWidths] = [EXTENSION.longNames, EXTENSION.longStrings].map((type) =>
    pairsIn(decode(extension(type).bytes)),
  );
  const decodeValue = (value: Value): string | number => (typeof value === "number" ? value : decode(value));
  const display = extension(EXTENSION.display);
  const displayBytes = display.left / dictionary.variables.length;

  const variables: Variable[] = [];
  const byName = new Map<string, Variable>();
  let labelCount = 0;
  for (let at = 0; at < dictionary.variables.length; ) {
    const stored = dictionary.variables[at];
    const shortName = decode(stored.shortName).toLowerCase();
    const width = Number(longWidths.get(shortName));
    const parts = dictionary.variables.slice(at, at + (width > PART.held ? Math.ceil(width / PART.counted) : 1));
    labelCount += stored.valueLabels.length;
    checkLimit("value labels", labelCount);
    const variable: Variable = {
      name: longNames.get(shortName) ?? decode(stored.shortName),
      label: stored.label && decode(stored.label),
      parts,
      format: stored.format,
      missing: stored.missing.map(decodeValue),
      missingRange: stored.missingRange,
      valueLabels: new Map(stored.valueLabels.map(([value, label]) => [decodeValue(value), decode(label)])),
      isOrdered: [8, 12].includes(displayBytes) && display.seek(at * displayBytes).int32() > NOMINAL,
    };
    variables.push(variable);
    byName.set(shortName, variable).set(variable.name.toLowerCase(), variable);
    at += parts.length;
  }
  const find = (name: string): Variable | undefined => byName.get(name.toLowerCase());
  addLongStringLabels(extension(EXTENSION.longStringLabels), decode, find);
  addLongStringMissing(extension(EXTENSION.longStringMissing), decode, find);
  for (const type of [EXTENSION.responseSets, EXTENSION.countedResponseSets])
    addQuestions(extension(type).bytes, decode, find);
  return variables;
}

/** Text such as `KEY=value`, with tabs between the pairs. The keys are put in lower case. */
function pairsIn(text: string): Map<string, string> {
  const pairs = text
    .replaceAll("\0", "")
    .split("\t")
    .map((pair) => pair.split("="));
  return new Map(pairs.map(([key, value]) => [key.toLowerCase(), value]));
}

type Find = (name: string) => Variable | undefined;

function addLongStringLabels(cursor: Cursor, decode: Decode, find: Find): void {
  const text = (): string => decode(cursor.take(cursor.int32()));
  while (cursor.left > 0) {
    const variable = find(text());
    for (let count = cursor.skip(4).int32(); count > 0; count--) {
      const [value, label] = [text(), text()];
      variable?.valueLabels.set(value, label);
    }
  }
}

function addLongStringMissing(cursor: Cursor, decode: Decode, find: Find): void {
  while (cursor.left > 0) {
    const [variable, count, length] = [find(decode(cursor.take(cursor.int32()))), cursor.uint8(), cursor.int32()];
    const values = Array.from({ length: count }, (_, at) => {
      // Some writers repeat the length before each value.
      const start = cursor.at;
      if (at > 0 && cursor.int32() !== length) cursor.seek(start);
      return decode(cursor.take(length));
    });
    if (variable) variable.missing = values;
  }
}

/**
 * Each set is a line such as `$drinks=D1 1 6 Drinks tea coffee`. After its kind comes the value that counts, unless
 * the kind is C, then its label and its variables. The value and the label each follow their length in bytes.
 */
function addQuestions(bytes: Uint8Array, decode: Decode, find: Find): void {
  const oneCharacterPerByte = new TextDecoder("latin1").decode(bytes);
  for (const { index, 0: line } of oneCharacterPerByte.matchAll(/[^\n]+/g)) {
    const opening = /^\$([^=]*)=(C |D|E \d+ )/.exec(line);
    if (!opening) continue;
    let at = opening[0].length;
    const counted = (): string => {
      const start = line.indexOf(" ", at) + 1;
      const end = start + Number.parseInt(line.slice(at, start), 10);
      at = end + 1;
      return decode(bytes.subarray(index + start, index + Math.min(end, line.length)));
    };
    if (opening[2] !== "C ") counted();
    const question = counted() || decode(bytes.subarray(index + 1, index + 1 + opening[1].length));
    for (const name of decode(bytes.subarray(index + at, index + line.length)).split(" ")) {
      const variable = find(name);
      if (variable) variable.question = question;
    }
  }
}
