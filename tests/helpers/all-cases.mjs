// Every family of either kind, as `[name, data, options]`, for the laws that hold for all.
import { FAMILY_CASES } from "./family-cases.mjs";
import { STRUCTURED_CASES } from "./structured-cases.mjs";

export const ALL_CASES = [
  ...Object.entries(FAMILY_CASES).map(([name, { data, family, options }]) => [name, data, { family, ...options }]),
  ...Object.entries(STRUCTURED_CASES).map(([name, [family, { rows }]]) => [name, rows, { family }]),
];
