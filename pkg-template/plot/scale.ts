// From values to pixels, and to text.

export type Range = readonly [from: number, to: number];

export interface Scale {
  (value: number): number;
  invert(pixel: number): number;
}

export interface Tick {
  value: number;
  label: string;
}

export function linear([from, to]: Range, [start, end]: Range): Scale {
  const slope = (end - start) / (to - from);
  return Object.assign((value: number) => start + (value - from) * slope, {
    invert: (pixel: number) => from + (pixel - start) / slope,
  });
}

/** The least and the greatest finite value, or 0 and 1 if there is none. */
export function extent(...lists: ArrayLike<number>[]): Range {
  let [least, most] = [Infinity, -Infinity];
  for (const values of lists) {
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (value < least && value > -Infinity) least = value;
      if (value > most && value < Infinity) most = value;
    }
  }
  return least <= most ? [least, most] : [0, 1];
}

/** The range with a share of its length added at each end. A single value gets room around it. */
export function padded([from, to]: Range, share: number): Range {
  const isPoint = to - from <= 1e-14 * Math.abs(to);
  const margin = isPoint ? Math.abs(to) * 0.1 || 1 : (to - from) * share;
  return [from - margin, to + margin];
}

/** About `count` round values within the range. */
export function ticks([from, to]: Range, count: number): Tick[] {
  const rough = (to - from) / Math.max(count, 2);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => rough / power < factor * 1.5) ?? 10);
  const first = Math.ceil(from / step - 1e-9);
  const length = Math.floor(to / step + 1e-9) - first + 1;
  const [magnitude, unit] = [Math.max(Math.abs(from), Math.abs(to)), step].map((value) =>
    Math.floor(Math.log10(value) + 1e-9),
  );
  const label = (value: number): string => {
    if (value === 0) return unit < 0 && magnitude >= -4 ? (0).toFixed(Math.min(-unit, 20)) : "0";
    if (magnitude < -4 || unit > 5) return value.toExponential(Math.min(Math.max(magnitude - unit, 0), 15));
    const digits = Math.min(Math.max(-unit, 0), 20);
    const useGrouping = !looksLikeYears([Math.ceil(from), Math.floor(to)]);
    return value.toLocaleString("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits, useGrouping });
  };
  return Array.from({ length: length > 0 && length < 1000 ? length : 0 }, (_, index) => {
    const value = (first + index) * step;
    return { value, label: label(value).replace(/^-/, "−") };
  });
}

/** Whether a column's values could all be years, which are written with no separator. */
export function looksLikeYears([least, most]: Range): boolean {
  return Number.isInteger(least) && Number.isInteger(most) && least >= 1800 && most <= 2200;
}

/** To three digits, or all those before the point. */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  const text =
    size >= 1e9 || (size < 1e-4 && size > 0)
      ? value.toExponential(1)
      : (value + 0).toLocaleString(
          "en-US",
          size >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 },
        );
  return text.replace(/^-/, "−");
}

export function formatShare(share: number): string {
  return `${Math.round(share * 100)}%`;
}

export function counted(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}
