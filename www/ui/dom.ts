// Small helpers for the page's elements. Text only ever goes in as text.

type Tags = HTMLElementTagNameMap;

export function byId<Tag extends keyof Tags = "div">(id: string): Tags[Tag] {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no element "${id}".`);
  return element as Tags[Tag];
}

export function make<Tag extends keyof Tags>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): Tags[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

export type Choice = readonly [value: string, label: string];

export function fillSelect(select: HTMLSelectElement, choices: readonly Choice[], chosen = choices[0]?.[0]): void {
  select.replaceChildren(...choices.map(([value, label]) => new Option(label, value)));
  select.value = chosen;
}

export function fillList(list: HTMLElement, texts: readonly string[]): void {
  list.replaceChildren(...texts.map((text) => make("li", {}, text)));
}

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
