import type { PlotTable } from "kcentroids/plot";
import { make } from "./dom.js";
import { formatFigure } from "./format.js";

/** A chart's numbers as a table, folded away under the chart. */
export class Numbers {
  readonly element: HTMLDetailsElement;
  readonly #region: HTMLElement;
  #table: PlotTable = { columns: [], rows: [] };

  constructor(subject: string) {
    this.#region = make("div", {
      class: "scroller",
      tabindex: "0",
      role: "group",
      "aria-label": `Numbers of ${subject}`,
    });
    const summary = make("summary", {}, "Numbers", make("span", { class: "unseen" }, ` of ${subject}`));
    this.element = make("details", { class: "numbers" }, summary, this.#region);
    this.element.addEventListener("toggle", () => this.show(this.#table));
  }

  show(table: PlotTable): void {
    this.#table = table;
    // A table can be long, so it is built only while it is open.
    this.#region.replaceChildren(this.element.open ? toElement(table) : "");
  }
}

function toElement({ columns, rows }: PlotTable): HTMLTableElement {
  const isNumeric = columns.map((_, at) => at > 0 && rows.some((row) => typeof row[at] === "number"));
  const cell = (value: string | number | null, at: number, scope?: string): HTMLElement =>
    make(
      scope ? "th" : "td",
      { ...(scope && { scope }), ...(isNumeric[at] && { class: "number" }) },
      typeof value === "number" ? formatFigure(value) : (value ?? "–"),
    );
  const body = make("tbody");
  for (const row of rows)
    body.append(make("tr", {}, ...row.map((value, at) => cell(value, at, at ? undefined : "row"))));
  return make(
    "table",
    {},
    make("thead", {}, make("tr", {}, ...columns.map((name, at) => cell(name, at, "col")))),
    body,
  );
}
