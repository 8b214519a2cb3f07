// Numbers and lists as a report writes them. They are the same in every locale, since they are saved with a model.

/** Three digits that matter, or all of a whole number up to millions. Thousands are grouped from 10,000, so a year stays a year. */
export function figure(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e7 && size < 1e12)
    return size < 1e9 ? `${figure(value / 1e6)} million` : `${figure(value / 1e9)} billion`;
  return exactly(size >= 100 && size < 1e15 ? Math.round(value) : Number(value.toPrecision(3)));
}

export function exactly(value: number): string {
  return Math.abs(value) < 10_000 ? String(value) : grouped(value);
}

function grouped(value: number): string {
  return String(value).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

export function percent(share: number): string {
  const rounded = Math.round(100 * share);
  return rounded === 0 && share > 0 ? "under 1%" : rounded === 100 && share < 1 ? "over 99%" : `${rounded}%`;
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}

export function listed(items: readonly string[], conjunction = "and"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

export function capitalised(text: string): string {
  return text.replace(/^./u, (letter) => letter.toUpperCase());
}

/** Cut at a space where there is one near the end. */
export function shortened(text: string, most: number): string {
  const characters = [...text];
  return characters.length <= most
    ? text
    : `${characters
        .slice(0, most - 1)
        .join("")
        .replace(/[\s,;:]+\S{0,8}$/, "")}…`;
}
