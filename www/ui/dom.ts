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

/** A name such as `CASH_ADVANCE_FREQUENCY`, which may then wrap after an underscore and not within a word. */
export function breakable(name: string): (Node | string)[] {
  return name.split(/(?<=_)/).flatMap((part, at) => (at > 0 ? [make("wbr"), part] : [part]));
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

export function field(label: string, control: HTMLElement): HTMLElement {
  return make("div", { class: "field" }, make("label", { for: control.id }, label), control);
}

export function button(text: string, pressed: () => void, attributes: Record<string, string> = {}): HTMLButtonElement {
  const element = make("button", { type: "button", ...attributes }, text);
  element.addEventListener("click", pressed);
  return element;
}

export function selectOf(
  attributes: Record<string, string>,
  choices: readonly Choice[],
  chosen: string,
  changed: (value: string) => void,
): HTMLSelectElement {
  const select = make("select", attributes);
  fillSelect(select, choices, chosen);
  select.addEventListener("change", () => changed(select.value));
  return select;
}

/** Runs `rebuild`, and gives the focus back to the element that then has the same id. */
export function keepingFocus(rebuild: () => void): void {
  const focused = document.activeElement?.id;
  rebuild();
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}
