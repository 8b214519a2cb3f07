// A card for each segment, where it can be named.
import type { Segment, Trait } from "kcentroids";
import type { TableColumn } from "kcentroids/table";
import { colorsOf } from "../study/colors.js";
import type { Findings, Naming } from "../study/types.js";
import {
  inShownOrder,
  questionsBehind,
  rowCounts,
  ruleQuality,
  stabilityFigure,
  stabilityWord,
  traitsByRole,
} from "../study/words.js";
import { button, byId, make } from "../ui/dom.js";
import { counted, percent } from "../ui/format.js";
import { currentTheme, onThemeChange } from "../ui/theme.js";

export interface CardEvents {
  renamed(label: number, name: string): void;
  pointed(label: number | undefined): void;
  listed(label: number): void;
}

export class Cards {
  readonly #events: CardEvents;
  #cards: HTMLElement[] = [];
  #naming?: Naming;

  constructor(events: CardEvents) {
    this.#events = events;
    onThemeChange(() => this.#paint());
  }

  show(findings: Findings, naming: Naming, columns: readonly TableColumn[]): void {
    const { segments, labels } = findings;
    const counts = rowCounts(labels, segments.length);
    this.#naming = naming;
    this.#cards = segments.map((segment, label) => {
      const [own, described] = traitsByRole(segment, label, counts);
      const traits = [...own.slice(0, 4), ...described.slice(0, 2)];
      const items = questionsBehind(traits, columns, findings).map((question, at) => traitItem(traits[at], question));
      return this.#card(segment, label, counts[label], items, naming);
    });
    byId("segments").replaceChildren(...inShownOrder(naming).map((label) => this.#cards[label]));
    this.#paint();
  }

  #card(segment: Segment, label: number, rows: number, traits: HTMLElement[], { identities }: Naming): HTMLElement {
    const { number, name } = identities[label];
    const word = stabilityWord(segment);
    const facts = make(
      "p",
      { class: "facts" },
      make("strong", {}, percent(segment.share)),
      ` ${counted(rows, "row")} `,
      word ? make("span", { class: `tag ${word}`, title: `Stability ${stabilityFigure(segment)}` }, word) : "",
    );
    const list = button("Typical members", () => this.#events.listed(label), {
      class: "link",
      "aria-label": `Typical members of segment ${number}`,
    });
    const card = make(
      "li",
      {},
      make(
        "div",
        { class: "row" },
        make("span", { class: "badge" }, String(number)),
        this.#name(segment, label, number, name),
      ),
      facts,
      make("ul", { class: "traits" }, ...traits),
      ruleOf(segment),
      list,
    );
    card.style.setProperty("--share", percent(Math.max(segment.share, 0.01)));
    for (const type of ["pointerenter", "focusin"]) card.addEventListener(type, () => this.#events.pointed(label));
    for (const type of ["pointerleave", "focusout"]) card.addEventListener(type, () => this.#events.pointed(undefined));
    return card;
  }

  /** A field cannot wrap a long name, so the name also stands behind it as text, which shows until it has the focus. */
  #name({ name: suggested }: Segment, label: number, number: number, typed = suggested): HTMLElement {
    const input = make("input", {
      placeholder: suggested,
      "aria-label": `Name of segment ${number}`,
      maxlength: "120",
    });
    const text = make("span", { "aria-hidden": "true" }, typed);
    input.value = typed;
    input.addEventListener("input", () => {
      text.textContent = input.value.trim() || suggested;
      this.#events.renamed(label, input.value);
    });
    input.addEventListener("blur", () => {
      input.value = input.value.trim() || suggested;
    });
    input.addEventListener("keydown", ({ key }) => key === "Enter" && input.blur());
    return make("div", { class: "name" }, text, input);
  }

  #paint(): void {
    if (!this.#naming) return;
    const colors = colorsOf(this.#naming.identities, currentTheme());
    for (const [label, card] of this.#cards.entries()) card.style.setProperty("--color", colors[label]);
  }
}

function traitItem({ phrase, detail, described }: Trait, question?: string): HTMLElement {
  const figures = make("small", {}, described ? `${detail} · described only` : detail);
  return make(
    "li",
    described ? { class: "described" } : {},
    phrase,
    " ",
    question ? make("small", { class: "asked" }, `${question} `) : "",
    figures,
  );
}

function ruleOf({ rule }: Segment): HTMLElement {
  if (rule.conditions.length === 0) return make("p", { class: "rule" }, "No short rule picks it out.");
  return make(
    "p",
    { class: "rule" },
    make("strong", {}, "Rule: "),
    `${rule.text}. `,
    make("small", {}, ruleQuality(rule)),
  );
}
