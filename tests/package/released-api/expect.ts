// Each guard checks a value twice: its parameter's type at compile time, and the value itself at run time.
import type { Warning } from "kcentroids";

export type Guard<Value> = (value: Value) => boolean;
type Guards<Result> = { [Member in keyof Result]?: Guard<Result[Member]> };

export function check(holds: boolean, claim: string): asserts holds {
  if (!holds) throw new Error(`It is no longer true that ${claim}.`);
}

export function same(actual: unknown, expected: unknown): void {
  const [got, wanted] = [actual, expected].map((value) => JSON.stringify(value));
  check(got === wanted, `${wanted} comes back: got ${got}`);
}

export function has<Result>(result: Result, guards: NoInfer<Guards<Result>>): void {
  for (const member of Object.keys(guards) as (keyof Result & string)[]) {
    check(guards[member]?.(result[member]) === true, `${member} is as it was: got ${JSON.stringify(result[member])}`);
  }
}

export function shape<Result>(guards: Guards<Result>): Guard<Result> {
  return (result) => {
    has(result, guards);
    return true;
  };
}

export const number: Guard<number> = (value) => typeof value === "number" && !Number.isNaN(value);
export const text: Guard<string> = (value) => typeof value === "string";
export const boolean: Guard<boolean> = (value) => typeof value === "boolean";
export const category: Guard<string | number | boolean> = (value) => /string|number|boolean/.test(typeof value);
export const int32s: Guard<Int32Array> = (value) => value instanceof Int32Array && value.length > 0;
export const float64s: Guard<Float64Array> = (value) => value instanceof Float64Array && value.length > 0;
export const point: Guard<[number, number]> = (value) => value.length === 2 && value.every(number);

/** An array that is not empty, and whose items all pass. */
export function list<Item>(guard: Guard<Item>): Guard<Item[]> {
  return (items) => Array.isArray(items) && items.length > 0 && items.every((item) => guard(item));
}

export function record<Item>(guard: Guard<Item>): Guard<Record<string, Item>> {
  return (members) => list(guard)(Object.values(members));
}

export function optional<Value>(guard: Guard<Value>): Guard<Value | undefined> {
  return (value) => value === undefined || guard(value);
}

export function nullable<Value>(guard: Guard<Value>): Guard<Value | null> {
  return (value) => value === null || guard(value);
}

export const numbers = list(number);
export const matrix = list(numbers);
export const warnings: Guard<Warning[]> = (all) => all.every(shape<Warning>({ code: text, message: text }));
