// The first part of an SPSS file: how its cases are stored, and its variables. Text stays bytes here, because the
// record that names the encoding comes last.
import type { Cursor } from "../bytes.js";
import { checkLimit } from "../limits.js";

/** A number, or the bytes of a string. */
export type Value = number | Uint8Array;

export interface StoredVariable {
  /** At most eight bytes. An extension has the full name. */
  shortName: Uint8Array;
  label?: Uint8Array;
  /** The length of a string in bytes, or 0 for numbers. */
  width: number;
  /** The first of the eight-byte slots that it takes in a case. */
  slot: number;
  format: { type: number; width: number; decimals: number };
  missing: Value[];
  missingRange?: [low: number, high: number];
  /** Variables with the same labels share one list. */
  valueLabels: [value: Value, label: Uint8Array][];
}

export interface Dictionary {
  compression: number;
  /** Undefined if the writer did not know. */
  caseCount: number | undefined;
  /** What is added to a small whole number to store it in a byte. */
  bias: number;
  slots: number;
  weightSlot: number;
  variables: StoredVariable[];
  /** The content of each extension record, by its subtype. */
  extensions: Map<number, Uint8Array>;
}

export const SLOT_BYTES = 8;
const RECORD = { variable: 2, valueLabels: 3, labelledVariables: 4, document: 6, extension: 7, end: 999 };
const DOCUMENT_LINE_BYTES = 80;
/** The width of a record that only stands for a further slot of a long string. */
const CONTINUATION = -1;

/** Sets the cursor's byte order, and leaves it at the first case. */
export function readDictionary(cursor: Cursor): Dictionary {
  cursor.littleEndian = [2, 3].includes(cursor.seek(64).int32());
  const [compression, weightIndex, caseCount] = [cursor.seek(72).int32(), cursor.int32(), cursor.int32()];
  const dictionary: Dictionary = {
    compression,
    caseCount: caseCount < 0 ? undefined : caseCount,
    bias: cursor.float64(),
    slots: 0,
    weightSlot: weightIndex - 1,
    variables: [],
    extensions: new Map(),
  };
  const bySlot = new Map<number, StoredVariable>();
  for (let type = cursor.seek(176).int32(); type !== RECORD.end; type = cursor.int32()) {
    if (type === RECORD.variable) {
      const variable = readVariable(cursor, dictionary.slots++);
      if (variable.width === CONTINUATION) continue;
      checkLimit("columns", dictionary.variables.push(variable));
      bySlot.set(variable.slot, variable);
    } else if (type === RECORD.valueLabels) readValueLabels(cursor, bySlot);
    else if (type === RECORD.document) cursor.skip(DOCUMENT_LINE_BYTES * cursor.int32());
    else if (type === RECORD.extension) {
      dictionary.extensions.set(cursor.int32(), cursor.take(cursor.uint32() * cursor.uint32()));
    } else throw new Error(`it has a record of the unknown type ${type}`);
  }
  cursor.skip(4);

  const fits = ({ slot, width }: StoredVariable, at: number): boolean =>
    slot + Math.max(1, Math.ceil(width / SLOT_BYTES)) === (dictionary.variables[at + 1]?.slot ?? dictionary.slots);
  if (dictionary.variables.length === 0 || !dictionary.variables.every(fits)) {
    throw new Error("its variables do not fit its cases");
  }
  return dictionary;
}

function readVariable(cursor: Cursor, slot: number): StoredVariable {
  const [width, hasLabel, missingCount, packedFormat] = [
    cursor.int32(),
    cursor.int32(),
    cursor.int32(),
    cursor.int32(),
  ];
  if (width < CONTINUATION || Math.abs(missingCount) > 3) throw new Error("a variable is garbled");
  const format = { type: (packedFormat >> 16) & 255, width: (packedFormat >> 8) & 255, decimals: packedFormat & 255 };
  const variable: StoredVariable = {
    shortName: cursor.skip(4).take(8),
    width,
    slot,
    format,
    missing: [],
    valueLabels: [],
  };
  if (hasLabel) {
    variable.label = cursor.take(cursor.int32());
    cursor.skip(padding(variable.label.length, 4));
  }
  // A negative count means that the first two values are the ends of a range.
  if (missingCount < -1) variable.missingRange = [cursor.float64(), cursor.float64()];
  const singles = Math.abs(missingCount) - (variable.missingRange ? 2 : 0);
  variable.missing = Array.from({ length: singles }, () => readValue(cursor, width));
  return variable;
}

function readValue(cursor: Cursor, width: number): Value {
  return width === 0 ? cursor.float64() : cursor.take(SLOT_BYTES);
}

/** The record of labels is followed by one that lists their variables, and so tells numbers from strings. */
function readValueLabels(cursor: Cursor, bySlot: Map<number, StoredVariable>): void {
  const labels: [valueAt: number, label: Uint8Array][] = [];
  for (let count = cursor.int32(); count > 0; count--) {
    const [valueAt, label] = [cursor.at, cursor.skip(SLOT_BYTES).take(cursor.uint8())];
    cursor.skip(padding(label.length + 1, SLOT_BYTES));
    labels.push([valueAt, label]);
  }
  if (cursor.int32() !== RECORD.labelledVariables) throw new Error("value labels belong to no variable");
  const variables: StoredVariable[] = [];
  for (let count = cursor.int32(); count > 0; count--) {
    const variable = bySlot.get(cursor.int32() - 1);
    if (variable) variables.push(variable);
  }

  const end = cursor.at;
  const width = variables[0]?.width ?? 0;
  const valueLabels = labels.map(([at, label]): [Value, Uint8Array] => [readValue(cursor.seek(at), width), label]);
  for (const variable of variables) variable.valueLabels = valueLabels;
  cursor.seek(end);
}

function padding(length: number, multiple: number): number {
  return (multiple - (length % multiple)) % multiple;
}
