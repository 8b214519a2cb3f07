// Work that is slow for its size: centroids that are found by search, a sweep of k, and the exact fit of one column.
import { chooseK, type Family, kcca } from "kcentroids";
import { table, time } from "./measure.js";
import { draws, flat, generate, mapValues, toRows } from "./workloads.js";

export function slowCorners(): void {
  const row = table("Default calls, in ms", "Work", "kcentroids");
  const report = (work: string, run: () => unknown): void => row(work, time(run, 2).milliseconds);

  const [{ uniform }, complete] = [draws(2), generate({ rows: 5000, columns: 8, k: 6, groups: 9, spread: 1 })];
  const families: [string, Family][] = [
    ["`maximum`", "maximum"],
    ["`minkowski`, p = 3", { type: "minkowski", p: 3 }],
    ["`minkowski`, p = 1.5", { type: "minkowski", p: 1.5 }],
    ["`jackknife`", "jackknife"],
  ];
  for (const [name, family] of families)
    report(`${name}, 5,000 × 8, k = 6`, () => kcca(flat(complete), complete.k, { family, seed: 1 }));
  const gappy = flat(mapValues(complete, (x) => (uniform() < 0.1 ? Number.NaN : x)));
  report("`gaussian` on the same, with 10% gaps", () => kcca(gappy, complete.k, { family: "gaussian", seed: 1 }));

  const numbers = toRows(generate({ rows: 100_000, columns: 4, k: 1, groups: 5, spread: 2 }).data, 4);
  const mixed = numbers.map(([a, b, c, d]) => ({ a, b, c: "pqrs"[Math.round(Math.abs(c)) % 4], d: d > 0 }));
  report("`chooseK` on 100,000 records of two numbers and two categories", () => chooseK(mixed, { seed: 1 }));

  for (const [rows, k] of [
    [1_000_000, 10],
    [20_000, 5000],
  ]) {
    const { data } = generate({ rows, columns: 1, k, groups: 9, spread: 3 });
    report(`One column of ${rows.toLocaleString("en")}, k = ${k.toLocaleString("en")}`, () => kcca(data, k));
  }
}
