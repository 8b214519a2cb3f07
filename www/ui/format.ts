const NUMBER = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 4 });
const WHOLE = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });

export function formatNumber(value: number): string {
  return (Math.abs(value) >= 1000 ? WHOLE : NUMBER).format(value);
}

/** A number from a column with this range. If the column could hold years, 1970 is not written "1,970". */
export function formatValue(value: number, [least, most]: readonly number[]): string {
  return least >= 1800 && most <= 2200 ? value.toFixed(0) : formatNumber(value);
}

/** A number of unknown meaning. With four digits it may be a year, so it has no comma. */
export function formatFigure(value: number): string {
  return Math.abs(value) < 10_000 ? formatNumber(value).replace(",", "") : formatNumber(value);
}

export function formatCell(cell: string | number | boolean | null): string {
  if (typeof cell === "boolean") return cell ? "Yes" : "No";
  return String(cell ?? "");
}

export function percent(share: number): string {
  return share > 0 && share < 0.005 ? "<1%" : `${Math.round(share * 100)}%`;
}

export function counted(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** The first few of the texts in quotes, and how many more there are. */
export function quotedList(texts: readonly unknown[], most = 6): string {
  const more = texts.length > most ? ` and ${formatNumber(texts.length - most)} more` : "";
  const shown = texts.slice(0, most).map((text) => `“${text}”`);
  return shown.join(", ") + more;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
