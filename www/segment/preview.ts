// The table itself, a page at a time: all of it under its histograms, or one segment with its typical rows first.
import type { SegmentColumn } from "kcentroids";
import { colorsOf } from "../study/colors.js";
import { MOST_LISTED_COLUMNS, ROWS_IN_A_PAGE } from "../study/limits.js";
import type { ListedRow } from "../study/listing.js";
import { decisionsOf } from "../study/options.js";
import type { Naming } from "../study/types.js";
import { inShownOrder } from "../study/words.js";
import { byId, type Choice, fillSelect, make } from "../ui/dom.js";
import { formatNumber, percent } from "../ui/format.js";
import { histogram, inScaleOrder } from "../ui/histogram.js";
import { currentTheme, onThemeChange } from "../ui/theme.js";
import type { OpenTable } from "./open-table.js";

/** The segments to show beside the rows. */
export interface Labelling {
  of: number | "scores";
  naming: Naming;
  /** What was done to the columns, if the segments were found in this table. */
  columns?: SegmentColumn[];
}

export class Preview {
  readonly #select = byId<"select">("listed");
  #table?: OpenTable;
  #labelling?: Labelling;
  #start = 0;
  #total = 0;
  #lastRequest = 0;

  constructor() {
    byId("rows").tabIndex = 0;
    this.#select.addEventListener("change", () => this.#turnTo(0));
    byId("rows-back").addEventListener("click", () => this.#start > 0 && this.#turnTo(this.#start - ROWS_IN_A_PAGE));
    byId("rows-on").addEventListener("click", () => {
      if (this.#start + ROWS_IN_A_PAGE < this.#total) this.#turnTo(this.#start + ROWS_IN_A_PAGE);
    });
    onThemeChange(() => this.#turnTo(this.#start));
  }

  show(table: OpenTable, labelling?: Labelling): void {
    const isSame = table === this.#table && labelling?.of === this.#labelling?.of;
    [this.#table, this.#labelling] = [table, labelling];
    const { names = [], identities = [] } = labelling?.naming ?? {};
    const order = labelling ? inShownOrder(labelling.naming) : [];
    const segments = order.map((label): Choice => [String(label), `${identities[label].number}. ${names[label]}`]);
    fillSelect(this.#select, [["", "The whole table"], ...segments], isSame ? this.#select.value : "");
    byId("preview").hidden = false;
    this.#turnTo(isSame ? this.#start : 0);
  }

  list(label: number): void {
    this.#select.value = String(label);
    this.#turnTo(0);
    byId("preview").scrollIntoView({ block: "start" });
    this.#select.focus({ preventScroll: true });
  }

  async #turnTo(start: number): Promise<void> {
    const [table, labelling, request] = [this.#table, this.#labelling, ++this.#lastRequest];
    if (!table) return;
    const label = this.#select.value === "" ? undefined : Number(this.#select.value);
    byId("rows").setAttribute("aria-busy", "true");
    // It fails only if another table or result has taken this one's place, and that is listed next.
    const listing = await table.thread.run("list", start, labelling?.of, label).catch(() => undefined);
    if (request !== this.#lastRequest) return;
    byId("rows").setAttribute("aria-busy", "false");
    if (!listing) return;
    const { rows, total } = listing;
    [this.#start, this.#total] = [start, total];
    byId("rows").replaceChildren(tableOf(table, rows, labelling));
    byId("rows-shown").textContent =
      `${formatNumber(Math.min(start + 1, total))}–${formatNumber(start + rows.length)} of ${formatNumber(total)}`;
    byId("rows-back").setAttribute("aria-disabled", String(start === 0));
    byId("rows-on").setAttribute("aria-disabled", String(start + rows.length >= total));
    const width = table.overview.source.header.length;
    const cut =
      width > MOST_LISTED_COLUMNS ? ` The first ${MOST_LISTED_COLUMNS} of ${formatNumber(width)} columns.` : "";
    byId("preview-hint").textContent =
      (label === undefined ? "The cells as they came." : "The most typical first.") + cut;
  }
}

function tableOf({ overview }: OpenTable, rows: ListedRow[], labelling?: Labelling): HTMLElement {
  const [naming, decisions] = [labelling?.naming, decisionsOf(labelling?.columns ?? [])];
  const summaries = new Map(overview.columns.map((column) => [column.name, column]));
  const header = overview.source.header.slice(0, MOST_LISTED_COLUMNS);
  const alignments = header.map((name) => ({ class: summaries.get(name)?.type === "numeric" ? "number" : "" }));
  const hasConfidence = rows.some(({ confidence }) => confidence !== undefined);
  const heads = header.map((name, at) => {
    const { label = name || "Label", histogram: bars } = summaries.get(name) ?? {};
    return make(
      "th",
      { scope: "col", ...alignments[at] },
      make("span", { class: "title", title: label }, label),
      bars ? histogram(inScaleOrder(bars, decisions.get(name))) : "",
    );
  });
  const leading = ["Row", ...(naming ? ["Segment"] : []), ...(hasConfidence ? ["Confidence"] : [])];
  const colors = naming ? colorsOf(naming.identities, currentTheme()) : [];
  const lines = rows.map(({ row, cells, label = -1, confidence }) => {
    const segment = make("td", label < 0 ? {} : { class: "dotted" }, naming?.names[label] ?? "–");
    segment.style.setProperty("--color", colors[label] ?? "");
    return make(
      "tr",
      {},
      make("th", { scope: "row" }, formatNumber(row + 1)),
      naming ? segment : "",
      hasConfidence ? make("td", {}, label < 0 ? "–" : percent(confidence ?? 0)) : "",
      ...cells.map((cell, at) => make("td", alignments[at], cell)),
    );
  });
  const top = make("tr", {}, ...leading.map((name) => make("th", { scope: "col" }, name)), ...heads);
  return make("table", {}, make("thead", {}, top), make("tbody", {}, ...lines));
}
