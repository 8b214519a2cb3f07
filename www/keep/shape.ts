// Checks that parsed JSON has a shape. Each check returns the path of the first member at fault, if there is one.

export type Shape = (value: unknown, path: string) => string | undefined;

export function where(holds: (value: unknown) => boolean): Shape {
  return (value, path) => (holds(value) ? undefined : path);
}

export const text: Shape = where((value) => typeof value === "string");
export const number: Shape = where(Number.isFinite);
export const boolean: Shape = where((value) => typeof value === "boolean");
export const cell: Shape = where((value) => value === null || typeof value !== "object");

export function whole(least: number, most: number): Shape {
  return where((value) => Number.isInteger(value) && Number(value) >= least && Number(value) <= most);
}

export function oneOf(choices: readonly unknown[]): Shape {
  return where((value) => choices.includes(value));
}

export function optional(shape: Shape): Shape {
  return (value, path) => (value === undefined || value === null ? undefined : shape(value, path));
}

export function listOf(shape: Shape, length?: number): Shape {
  return (value, path) => {
    if (!Array.isArray(value) || value.length !== (length ?? value.length)) return path;
    const fault = value.findIndex((item) => shape(item, path) !== undefined);
    return fault < 0 ? undefined : shape(value[fault], `${path}[${fault}]`);
  };
}

export function record(members: Record<string, Shape>): Shape {
  return (value, path) => {
    if (typeof value !== "object" || value === null) return path;
    const faults = Object.entries(members).map(([name, shape]) =>
      shape((value as Record<string, unknown>)[name], path ? `${path}.${name}` : name),
    );
    return faults.find((fault) => fault !== undefined);
  };
}
