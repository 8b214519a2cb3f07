// One cell of an OpenDocument spreadsheet, which has both a typed value and the text that shows it.
import { formatMoment, SECONDS_PER_DAY } from "../times.js";
import type { NumberFormat } from "./number-formats.js";
import type { Attributes } from "./xml.js";

export type OdsValue = string | number | boolean | { number: number; format: NumberFormat };

/** A run of spaces is stored as a count, with which a few bytes could fill the memory. */
const MOST_SPACES = 255;
const DURATION = /^(-?)P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?$/;

/** Joins a cell's paragraphs, without the comments and drawings that hang on it. */
export class CellText {
  joined = "";
  private paragraphs = 0;
  private depth = 0;
  /** The depth of the element that is being passed over. */
  private skipped = Number.POSITIVE_INFINITY;

  get isInElement(): boolean {
    return this.depth > 0;
  }

  open(tag: string, attributes: Attributes): void {
    this.depth++;
    if (this.depth > this.skipped) return;
    if (tag === "annotation" || tag === "ruby-text" || (this.depth === 1 && tag !== "p" && tag !== "h")) {
      this.skipped = this.depth;
    } else if (this.depth === 1) this.add(this.paragraphs++ > 0 ? "\n" : "");
    else if (tag === "s") this.add(" ".repeat(Math.min(Number(attributes["text:c"] ?? 1), MOST_SPACES)));
    else if (tag === "tab") this.add("\t");
    else if (tag === "line-break") this.add("\n");
  }

  add(text: string): void {
    if (this.depth > 0 && this.depth < this.skipped) this.joined += text;
  }

  close(): void {
    if (this.depth-- === this.skipped) this.skipped = Number.POSITIVE_INFINITY;
  }
}

/** `""` for an empty cell. */
export function odsValue(attributes: Attributes, shown: string): OdsValue {
  if (attributes["calcext:value-type"] === "error") return shown.startsWith("#") ? shown : "#VALUE!";
  switch (attributes["office:value-type"]) {
    case "float":
    case "currency": {
      const number = numberIn(attributes["office:value"]);
      // The result of a formula is stored as a number, even if it shows as a truth value.
      if (shown === "TRUE" || shown === "FALSE") return number !== 0;
      if (/^\(?\d[\d() ]*-[\d-]*\d$/.test(shown) && Number(shown.replace(/\D/g, "")) === number) return shown;
      return /^0\d+$/.test(shown) ? { number, format: { kind: "padded", digits: shown.length } } : number;
    }
    case "percentage":
      return { number: numberIn(attributes["office:value"]), format: { kind: "percent" } };
    case "boolean":
      return /^(true|1)$/i.test(attributes["office:boolean-value"] ?? "");
    case "date":
      return dateOf(attributes["office:date-value"] ?? shown, shown);
    case "time":
      return timeOf(attributes["office:time-value"] ?? "", shown);
    default:
      return attributes["office:string-value"] || shown;
  }
}

function numberIn(stored: string | undefined): number {
  const number = Number(stored);
  if (!Number.isFinite(number)) throw new Error(`${stored} is no number`);
  return number;
}

function decimalsShown(shown: string): number {
  return /:\d\d[.,](\d+)/.exec(shown)?.[1].length ?? 0;
}

function dateOf(stored: string, shown: string): string {
  const milliseconds = /T[\d:.]+$/.test(stored) ? Date.parse(`${stored}Z`) : Number.NaN;
  return Number.isNaN(milliseconds) ? stored : formatMoment(milliseconds / 1000, decimalsShown(shown));
}

function timeOf(stored: string, shown: string): OdsValue {
  const parts = DURATION.exec(stored);
  if (!parts) return shown;
  const [days, hours, minutes, seconds] = parts.slice(2).map((part) => Number(part ?? 0));
  const number = (days + (hours * 3600 + minutes * 60 + seconds) / SECONDS_PER_DAY) * (parts[1] ? -1 : 1);
  const showsTimeOfDay = /^\D*\d\d?\D/.test(shown);
  return { number, format: { kind: showsTimeOfDay ? "time" : "elapsed", decimals: decimalsShown(shown) } };
}
