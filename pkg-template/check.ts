// Checks of arguments and options. Each takes the value and its name for the message, and returns it typed.
import { describe, KCentroidsError } from "./errors.js";

export type Check<T> = (value: unknown, name: string) => T;
export type Checked<Checks> = { [Name in keyof Checks]?: Checks[Name] extends Check<infer T> ? T : never };
export type TypedArray = ArrayBufferView & ArrayLike<number>;

export function invalid(name: string, allowed: string, value: unknown): KCentroidsError {
  return new KCentroidsError("INVALID_OPTION", `${name} must be ${allowed}, but is ${describe(value)}.`);
}

/** Unlike `instanceof`, this also holds for arrays from another realm, such as Jest's or an iframe's. */
export function isTypedArray(value: unknown): value is TypedArray {
  return ArrayBuffer.isView(value) && "length" in value;
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || isTypedArray(value);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return !isList(value) && Object.prototype.toString.call(value) === "[object Object]";
}

/** Checks every member of an options object. Members that are `undefined` count as not given. */
export function checkOptions<Checks extends Record<string, Check<unknown>>>(
  options: unknown,
  checks: Checks,
  parent?: string,
): Checked<Checks> {
  if (options === undefined) return {};
  if (!isRecord(options)) throw invalid(parent ?? "The options", "an object", options);
  const checked: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(options)) {
    const name = parent ? `${parent}.${key}` : key;
    const check = Object.hasOwn(checks, key) ? checks[key] : undefined;
    if (!check) throw unknownOption(name, key, Object.keys(checks));
    if (value !== undefined) checked[key] = check(value, name);
  }
  return checked as Checked<Checks>;
}

function unknownOption(name: string, key: string, known: string[]): KCentroidsError {
  const allowed = known.length > 0 ? `The options are ${known.join(", ")}.` : "There are none here.";
  return new KCentroidsError("UNKNOWN_OPTION", `Unknown option ${describe(name)}.${suggestion(key, known)} ${allowed}`);
}

/** A finite number that passes `holds`; `allowed` says which do. */
export function numberWhere(allowed: string, holds: (value: number) => boolean = () => true): Check<number> {
  return (value, name) => {
    if (typeof value === "number" && Number.isFinite(value) && holds(value)) return value;
    throw invalid(name, allowed, value);
  };
}

export const finiteNumber: Check<number> = numberWhere("a finite number");
export const positiveNumber: Check<number> = numberWhere("a number above 0", (value) => value > 0);
export const nonNegativeNumber: Check<number> = numberWhere("a number from 0 up", (value) => value >= 0);

export function wholeNumber(least: number, most: number = 2 ** 31 - 1): Check<number> {
  return numberWhere(
    `a whole number from ${least} to ${most}`,
    (value) => Number.isInteger(value) && value >= least && value <= most,
  );
}

export const boolean: Check<boolean> = (value, name) => {
  if (typeof value === "boolean") return value;
  throw invalid(name, "true or false", value);
};

export const text: Check<string> = (value, name) => {
  if (typeof value === "string") return value;
  throw invalid(name, "a string", value);
};

export function callback<F>(): Check<F> {
  return (value, name) => {
    if (typeof value === "function") return value as F;
    throw invalid(name, "a function", value);
  };
}

/** Leaves the value to a later check that knows more, such as the number of rows. */
export const deferred: Check<unknown> = (value) => value;

export function oneOf<const T extends string | boolean>(choices: readonly T[]): Check<T> {
  return (value, name) => {
    if (choices.includes(value as T)) return value as T;
    const error = invalid(name, `one of ${choices.map(describe).join(", ")}`, value);
    if (typeof value !== "string") throw error;
    throw new KCentroidsError(error.code, error.message + suggestion(value, choices.map(String)));
  };
}

export function listOf<T>(check: Check<T>): Check<T[]> {
  return (value, name) => {
    if (!isList(value)) throw invalid(name, "an array", value);
    return Array.from(value, (item, index) => check(item, `${name}[${index}]`));
  };
}

/** ` Did you mean "x"?` for the nearest of the names, or nothing if none is near. */
export function suggestion(given: string, names: readonly string[]): string {
  const typed = given.slice(0, 64).toLowerCase();
  let best: string | undefined;
  let fewestEdits = Math.max(2, typed.length / 2) + 0.5;
  for (const name of names) {
    const known = name.slice(0, 64).toLowerCase();
    const abbreviated = typed.length >= 3 && known.length >= 3 && (known.includes(typed) || typed.includes(known));
    const edits = Math.min(editDistance(typed, known), abbreviated ? 1.5 : Infinity);
    if (edits < fewestEdits) [best, fewestEdits] = [name, edits];
  }
  return best === undefined ? "" : ` Did you mean ${describe(best)}?`;
}

function editDistance(from: string, to: string): number {
  let above = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < to.length; j++) {
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + (from[i] === to[j] ? 0 : 1)));
    }
    above = row;
  }
  return above[to.length];
}
