// A workbook stores dates, percentages and codes as plain numbers. Only the cell's format tells them apart.
import { formatDuration, formatMoment, SECONDS_PER_DAY } from "../times.js";
import type { Cell } from "../types.js";

/** A `time` is one of the day, and `elapsed` time counts past 24 hours. `decimals` are those of the seconds. */
export type NumberFormat =
  | { kind: "plain" | "percent" }
  | { kind: "date" | "time" | "elapsed"; decimals: number }
  | { kind: "padded"; digits: number }
  | { kind: "dashed"; mask: string };

/** The serial number of 1 January 1970 in the two date systems. */
const EPOCH = { from1900: 25_569, from1904: 24_107 };
const YEAR_10000 = 2_958_466;
/** Shown as a time of day, fewer days than these are a sum of hours, and more are a moment. */
const FEWEST_DAYS_OF_A_MOMENT = 366;

/** A built-in format by its id, or a custom one by its code. */
export function numberFormat(id: number, code?: string): NumberFormat {
  if (code === undefined) return builtInFormat(id);
  // Excel's formats for phone numbers and postcodes have their longest form last.
  const mask = code.slice(0, 255).replace(/^\[<=?\d+\].*;|[\\"]/g, "");
  if (/^\(?[0#][0#() ]*-[0#-]*[0#]$/.test(mask)) return { kind: "dashed", mask };
  // Quoted text, escaped characters, colours and locales are only shown. `[h]` counts hours.
  const symbols = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, "");
  if (/^0{2,}$/.test(symbols)) return { kind: "padded", digits: symbols.length };
  if (symbols.includes("%")) return { kind: "percent" };
  if (/#|0\.0/.test(symbols)) return { kind: "plain" };
  const decimals = /s\]?[.,](0+)/i.exec(symbols)?.[1].length ?? 0;
  if (symbols.includes("[")) return { kind: "elapsed", decimals };
  if (/[yd]|mmm/i.test(symbols)) return { kind: "date", decimals };
  return /[hs]/i.test(symbols) ? { kind: "time", decimals } : { kind: "plain" };
}

function builtInFormat(id: number): NumberFormat {
  const within = (first: number, last: number): boolean => id >= first && id <= last;
  if (within(9, 10)) return { kind: "percent" };
  if (id === 46) return { kind: "elapsed", decimals: 0 };
  if (within(18, 21) || within(32, 33) || within(45, 47)) return { kind: "time", decimals: id === 47 ? 1 : 0 };
  return within(14, 22) || within(27, 36) || within(50, 58) ? { kind: "date", decimals: 0 } : { kind: "plain" };
}

/** The cell as a CSV export would have it, but with dates in ISO form and no digit of a number rounded away. */
export function formatNumber(value: number, format: NumberFormat | undefined, from1904: boolean): Cell {
  if (format === undefined || Math.abs(value) > Number.MAX_SAFE_INTEGER) return value;
  if (format.kind === "percent") return `${Number((value * 100).toPrecision(15))}%`;
  if (value < 0) return value;
  if (format.kind === "padded") return Number.isInteger(value) ? String(value).padStart(format.digits, "0") : value;
  if (format.kind === "dashed") return Number.isInteger(value) ? fillMask(format.mask, value) : value;
  if (!("decimals" in format) || value >= YEAR_10000) return value;

  if (format.kind === "elapsed" || (format.kind === "time" && value < FEWEST_DAYS_OF_A_MOMENT)) {
    return formatDuration(value * SECONDS_PER_DAY, format.decimals);
  }
  // The 1900 system counts a 29 February 1900, which never was.
  const epoch = from1904 ? EPOCH.from1904 : EPOCH.from1900 - (value < 60 ? 1 : 0);
  return formatMoment((value - epoch) * SECONDS_PER_DAY, format.decimals);
}

/** Digits fill the places from the right. The first place takes all that are left over, and a `#` may stay empty. */
function fillMask(mask: string, value: number): string {
  const places = mask.replace(/[^0#]/g, "");
  const digits = [...String(value).padStart(places.replace(/^#+/, "").length, "0").padStart(places.length, "#")];
  const first = digits.splice(0, digits.length - places.length + 1).join("");
  digits.unshift(first);
  return mask.replace(/[0#]/g, () => digits.shift() ?? "").replace(/^\(#+\) ?|^#+-|#/g, "");
}
