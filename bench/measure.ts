// Timing, and tables of the results.

export interface Timed<T> {
  milliseconds: number;
  result: T;
}

/** Slow work is not begun again after this long. */
export const REPEAT_MILLISECONDS = 3000;

/** The best of up to `most` runs, from the call to the result. */
export function time<T>(work: () => T, most = 5): Timed<T> {
  const deadline = performance.now() + REPEAT_MILLISECONDS;
  let best: Timed<T> | undefined;
  for (let run = 0; !best || (run < most && performance.now() < deadline); run++) {
    const start = performance.now();
    const result = work();
    const milliseconds = performance.now() - start;
    if (!best || milliseconds < best.milliseconds) best = { milliseconds, result };
  }
  return best;
}

/** The best time of each work. They take turns, so that a slow spell of the machine falls on all of them. */
export function timeInTurn(works: (() => unknown)[], rounds: number): number[] {
  const [best, deadline] = [works.map(() => Infinity), performance.now() + 20_000];
  for (let turn = 0; turn < rounds && performance.now() < deadline; turn++) {
    works.forEach((work, index) => {
      best[index] = Math.min(best[index], time(work, 1).milliseconds);
    });
  }
  return best;
}

export function round(value: number): string {
  return value >= 100 ? value.toFixed(0) : value.toPrecision(value >= 10 ? 3 : 2);
}

/** A peer's time, and how many times longer that is than ours. */
export function against(ours: number, theirs: number | undefined): string {
  return theirs === undefined ? "not run" : `${round(theirs)} (${round(theirs / ours)}×)`;
}

/** Starts a Markdown table, and returns the function that prints a row. */
export function table(title: string, ...header: string[]): (...cells: (string | number)[]) => void {
  const row = (...cells: (string | number)[]): void => {
    console.log(`| ${cells.map((cell) => (typeof cell === "number" ? round(cell) : cell)).join(" | ")} |`);
  };
  console.log(`\n${title}\n`);
  row(...header);
  row(...header.map(() => "---"));
  return row;
}
