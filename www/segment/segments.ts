import { clusterColors } from "kcentroids/plot";
import { byId, make } from "../ui/dom.js";
import { counted, percent } from "../ui/format.js";
import { currentTheme, onThemeChange } from "../ui/theme.js";
import type { Analysis } from "./analysis.js";
import { traitsOf } from "./traits.js";

export interface SegmentEvents {
  renamed(): void;
  pointed(cluster: number | undefined): void;
}

/** A card for each segment, where it can be named. */
export class SegmentList {
  readonly #list = byId("segments");
  readonly #events: SegmentEvents;
  #fields: HTMLInputElement[] = [];
  #last?: Analysis;

  constructor(events: SegmentEvents) {
    this.#events = events;
    onThemeChange(() => this.#paint());
  }

  get names(): string[] {
    return this.#fields.map((field) => field.value.trim() || field.placeholder);
  }

  show(analysis: Analysis): void {
    const { model, sheet, profiles, persistence } = analysis;
    const { rows } = sheet.table;
    const typed = this.#last && hasSameSegments(this.#last, analysis) ? this.#fields.map(({ value }) => value) : [];

    this.#fields = model.clusters.map((_, cluster) => {
      const placeholder = `Segment ${cluster + 1}`;
      const field = make("input", { placeholder, "aria-label": `Name of segment ${cluster + 1}`, maxlength: "60" });
      field.value = typed[cluster] ?? "";
      field.addEventListener("input", this.#events.renamed);
      return field;
    });
    const cards = model.clusters.map(({ size }, cluster) => {
      const facts = [counted(size, "row"), percent(size / rows.length), ...verdict(persistence[cluster])];
      const traits = traitsOf(profiles, cluster);
      const card = make(
        "li",
        {},
        make("div", { class: "row" }, make("span", { class: "badge" }, String(cluster + 1)), this.#fields[cluster]),
        make("p", { class: "hint" }, facts.join(" · ")),
        make("ul", {}, ...(traits.length > 0 ? traits : ["Close to the average"]).map((text) => make("li", {}, text))),
      );
      for (const type of ["pointerenter", "focusin"]) card.addEventListener(type, () => this.#events.pointed(cluster));
      for (const type of ["pointerleave", "focusout"])
        card.addEventListener(type, () => this.#events.pointed(undefined));
      return card;
    });
    this.#list.replaceChildren(...cards);
    this.#last = analysis;
    this.#paint();
  }

  #paint(): void {
    const colors = clusterColors(this.#fields.length, currentTheme());
    for (const [cluster, badge] of this.#list.querySelectorAll<HTMLElement>(".badge").entries()) {
      badge.style.setProperty("--color", colors[cluster]);
    }
  }
}

function hasSameSegments({ model: before }: Analysis, { model: after }: Analysis): boolean {
  return (
    before.labels.length === after.labels.length && before.labels.every((label, row) => label === after.labels[row])
  );
}

function verdict(similarity: number | undefined): string[] {
  if (similarity === undefined) return [];
  return [similarity > 0.75 ? "stable" : similarity >= 0.5 ? "fairly stable" : "unstable"];
}
