// A workbook stores dates, percentages and codes as plain numbers. Only the cell's format tells them apart.
import type { Cell } from "./types.js";

export type NumberFormat = { kind: "plain" | "date" | "time" | "percent" } | { kind: "padded"; digits: number };

const SECONDS_PER_DAY = 86_400;
/** The serial number of 1 January 1970 in the two date systems. */
const EPOCH = { from1900: 25_569, from1904: 24_107 };
const YEAR_10000 = 2_958_466;

/** A built-in format by its id, or a custom one by its code. */
export function numberFormat(id: number, code?: string): NumberFormat {
  if (code === undefined) {
    const within = (first: number, last: number): boolean => id >= first && id <= last;
    if (within(9, 10)) return { kind: "percent" };
    if (within(18, 21) || within(45, 47)) return { kind: "time" };
    return { kind: within(14, 22) || within(27, 36) || within(50, 58) ? "date" : "plain" };
  }
  // Quoted text, escaped characters, colours and locales are only shown. `[h]` counts hours.
  const symbols = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, "");
  if (/^0{2,}$/.test(symbols)) return { kind: "padded", digits: symbols.length };
  if (symbols.includes("%")) return { kind: "percent" };
  if (/#|0\.0/.test(symbols)) return { kind: "plain" };
  if (/[yd]|mmm/i.test(symbols)) return { kind: "date" };
  return { kind: /[hs]/i.test(symbols) ? "time" : "plain" };
}

/** The cell as a CSV export would have it, but with dates in ISO form and no digit rounded away. */
export function formatNumber(value: number, format: NumberFormat | undefined, from1904: boolean): Cell {
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER) return value;
  if (format?.kind === "percent") return `${Number((value * 100).toPrecision(15))}%`;
  if (format === undefined || format.kind === "plain" || value < 0) return value;
  if (format.kind === "padded") return Number.isInteger(value) ? String(value).padStart(format.digits, "0") : value;
  if (value >= YEAR_10000) return value;

  const seconds = Math.round(value * SECONDS_PER_DAY);
  if (format.kind === "time") {
    const parts = [seconds / 3600, (seconds / 60) % 60, seconds % 60];
    return parts.map((part) => String(Math.floor(part)).padStart(2, "0")).join(":");
  }
  // The 1900 system counts a 29 February 1900, which never was.
  const epoch = from1904 ? EPOCH.from1904 : EPOCH.from1900 - (value < 60 ? 1 : 0);
  const stamp = new Date((seconds - epoch * SECONDS_PER_DAY) * 1000).toISOString();
  return stamp.replace(/(T00:00:00)?\.000Z$/, "");
}
