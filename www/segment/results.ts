// The last finished analysis: its summary, cards, charts and downloads.
import type { SegmentColumn } from "kcentroids";
import type { Download } from "../keep/files.js";
import { recipe } from "../keep/recipe.js";
import { demographicsInUse } from "../study/demographics.js";
import type { Naming, Presentation } from "../study/types.js";
import { basisOf, STRUCTURES } from "../study/words.js";
import { byId, fillList } from "../ui/dom.js";
import { counted, messageOf, quotedList } from "../ui/format.js";
import { isCancellation } from "../work/thread.js";
import { Cards } from "./cards.js";
import { Charts } from "./charts.js";
import { Identities } from "./identities.js";
import { type Shown, saveAs } from "./open-table.js";

export interface ResultEvents {
  choseK(k: number): void;
  /** The names or numbers have changed. */
  renamed(): void;
  listed(label: number): void;
  /** These columns are only to describe. */
  described(names: string[]): void;
}

const ENDINGS: Record<Download, string> = {
  report: "report.html",
  workbook: "segments.xlsx",
  rows: "segments.csv",
  model: "model.json",
  project: "project.json",
};

export class Results {
  shown?: Shown;
  readonly #identities = new Identities();
  readonly #title = byId<"input">("title");
  readonly #events: ResultEvents;
  readonly #charts: Charts;
  readonly #cards: Cards;

  constructor(events: ResultEvents) {
    this.#events = events;
    this.#charts = new Charts(events.choseK);
    this.#cards = new Cards({
      renamed: (label, name) => {
        this.#identities.rename(label, name);
        this.#showNames();
      },
      pointed: (label) => this.#charts.highlight(label),
      listed: events.listed,
    });
    byId("renumber").addEventListener("click", () => {
      this.#identities.renumber();
      if (this.shown) this.#present(this.shown);
      this.#showNames();
      byId("k").focus();
    });
    byId("take-tip").addEventListener("click", () => {
      if (this.shown) events.described(demographicsOf(this.shown).map(({ name }) => name));
      byId("k").focus();
    });
    // It scrolls on a narrow screen, so the keyboard must reach it.
    byId("recipe").tabIndex = 0;

    for (const [download, ending] of Object.entries(ENDINGS) as [Download, string][]) {
      this.#offer(download, ending, ({ table, id }, naming) =>
        table.thread.run("save", id, download, naming, this.#charts.view),
      );
    }
    this.#offer(
      "code",
      "segments.mjs",
      async (shown, naming) => new Blob([codeFor(shown, naming)], { type: "text/javascript" }),
    );
    for (const chart of ["map", "profiles"] as const) {
      this.#offer(chart, `${chart}.png`, (shown, naming) =>
        this.#charts.picture(chart, shown, naming, headline(shown)),
      );
    }
  }

  get naming(): Naming | undefined {
    return (
      this.shown && { ...this.#identities.naming(this.shown.findings), title: this.#title.value.trim() || undefined }
    );
  }

  /** `isSameTable` says whether the segments can be followed from those on screen. */
  show(shown: Shown, isSameTable: boolean): void {
    if (!isSameTable) {
      this.#identities.forget();
      this.#charts.chosenView = {};
      this.#title.value = "";
    }
    this.#identities.follow(shown.findings.labels, shown.findings.segments.length);
    this.#present(shown);
  }

  restore(shown: Shown, { identities, view, title = "" }: Presentation): void {
    this.#title.value = title;
    this.#identities.restore(shown.findings.labels, identities);
    this.#charts.chosenView = view;
    this.#present(shown);
  }

  #present(shown: Shown): void {
    const { findings } = shown;
    const naming = this.#identities.naming(findings);
    const { waiting, hasGaps } = this.#identities;
    this.shown = shown;
    byId("results").hidden = false;
    byId("headline").textContent = headline(shown);
    byId("summary").textContent = basisOf(findings);
    byId("structure").textContent = findings.structure ? STRUCTURES[findings.structure] : "";
    byId("verdict").textContent = findings.summary;
    byId("announcement").textContent = `Found ${headline(shown)}.`;
    byId("renumber").hidden = !hasGaps;
    byId("save-error").textContent = "";
    const kept = `Kept until a segment like it comes back: ${quotedList(waiting)}.`;
    fillList(byId("warnings"), [...findings.remarks, ...(waiting.length > 0 ? [kept] : [])]);
    byId("recipe").textContent = codeFor(shown, naming);
    showTip(shown);
    this.#cards.show(findings, naming, shown.table.overview.columns);
    this.#charts.show(shown, naming);
  }

  #showNames(): void {
    const { shown, naming } = this;
    if (!shown || !naming) return;
    this.#charts.rename(naming);
    byId("recipe").textContent = codeFor(shown, naming);
    this.#events.renamed();
  }

  #offer(what: string, ending: string, content: (shown: Shown, naming: Naming) => Promise<Blob>): void {
    const button = byId(`save-${what}`);
    button.addEventListener("click", async () => {
      const { shown, naming } = this;
      if (!shown || !naming || button.getAttribute("aria-busy") === "true") return;
      button.setAttribute("aria-busy", "true");
      byId("save-error").textContent = "";
      try {
        const file = await content(shown, naming);
        saveAs(shown.table, file.type === "image/svg+xml" ? `${what}.svg` : ending, file);
      } catch (error) {
        const why = isCancellation(error) ? "Another table took its place first." : messageOf(error);
        byId("save-error").textContent = `The file could not be made. ${why}`;
      } finally {
        button.removeAttribute("aria-busy");
      }
    });
  }
}

function demographicsOf({ table, findings }: Shown): SegmentColumn[] {
  return demographicsInUse(table.overview.columns, findings);
}

function showTip(shown: Shown): void {
  const labels = demographicsOf(shown).map(({ label }) => label);
  byId("tip").hidden = labels.length === 0;
  byId("tip-text").textContent =
    `Segments are often more useful if made only from what people do or think. These also rest on who they are: ${quotedList(labels)}.`;
  byId("take-tip").textContent = `Let ${labels.length > 1 ? "them" : "it"} only describe`;
}

function headline({ findings, table }: Shown): string {
  return `${counted(findings.segments.length, "segment")} in ${table.overview.origin.name}`;
}

function codeFor({ table, findings }: Shown, { names }: Naming): string {
  return recipe(table.overview, findings, names);
}
