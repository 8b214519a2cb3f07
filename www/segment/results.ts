import {
  type ChooseKPlotOptions,
  type ClusterPlotOptions,
  type PartitionOptions,
  type PartitionPlot,
  type PlotOptions,
  type ProfilePlotOptions,
  plotChooseK,
  plotPartition,
  plotProfiles,
  plotShadows,
  plotStability,
} from "kcentroids/plot";
import { byId, download, fillList } from "../ui/dom.js";
import { Figure } from "../ui/figure.js";
import { counted } from "../ui/format.js";
import { FAMILIES } from "./advice.js";
import type { Analysis } from "./analysis.js";
import { recipe, rowsAsCsv } from "./exports.js";
import { startInspector } from "./inspector.js";
import { SegmentList } from "./segments.js";

const MOST_PROFILED_COLUMNS = 30;
const ARROWS = 6;

/** The last finished analysis: its pictures, its segments and its downloads. */
export class Results {
  analysis?: Analysis;
  readonly #map = new Figure<PartitionOptions, PartitionPlot>(byId("map"), "the map");
  readonly #profiles = new Figure<ProfilePlotOptions>(byId("profiles"), "the profiles");
  readonly #choice = new Figure<ChooseKPlotOptions>(byId("choice"), "the scores");
  readonly #stability = new Figure<PlotOptions>(byId("stability"), "the stability");
  readonly #shadows = new Figure<ClusterPlotOptions>(byId("shadows"), "the separation");
  readonly #segments = new SegmentList({
    renamed: () => this.#rename(),
    pointed: (highlight) => this.#map.update({ highlight }),
  });

  constructor() {
    // It scrolls on a narrow screen, so the keyboard must reach it.
    byId("recipe").tabIndex = 0;
    startInspector(this.#map, () => ({ analysis: this.analysis, names: this.#segments.names }));
    byId("overlay").addEventListener("change", () => this.#map.update(overlay()));
    const text = (type: string, content: string): Blob => new Blob([content], { type });
    this.#offer("rows", "segments.csv", (analysis, names) => text("text/csv", rowsAsCsv(analysis, names)));
    this.#offer("model", "model.json", ({ model }) => text("application/json", JSON.stringify(model)));
    this.#offer("code", "segments.mjs", (analysis, names) => text("text/javascript", recipe(analysis, names)));
    this.#offer("map", "map.png", (analysis) =>
      this.#map.toPng({ title: headline(analysis), legend: true, highlight: undefined }),
    );
    this.#offer("profiles", "profiles.png", (analysis) => this.#profiles.toPng({ title: headline(analysis) }));
  }

  show(analysis: Analysis): void {
    const { sheet, model, projection, choice, stabilities, k } = analysis;
    const { rows } = sheet.table;
    this.#segments.show(analysis);
    this.analysis = analysis;
    byId("results").hidden = false;
    byId("projection").hidden = !projection;
    byId("headline").textContent = headline(analysis);
    const sizes = [counted(rows.length, "row"), counted(model.columns.length, "column")];
    byId("summary").textContent = [...sizes, FAMILIES[analysis.options.family].name].join(" · ");
    byId("announcement").textContent = `Found ${headline(analysis)}.`;
    fillList(byId("warnings"), remarks(analysis));

    const naming = { names: this.#segments.names, numberFrom: 1 };
    this.#map.show((canvas, options) => plotPartition(canvas, model, rows, options), {
      ...naming,
      ...overlay(),
      projection,
      legend: false,
      // A projection has no geometry to keep true, so it may fill the card.
      equalScales: projection ? false : undefined,
    });
    this.#profiles.show((canvas, options) => plotProfiles(canvas, model, rows, options), {
      ...naming,
      height: "auto",
      maxColumns: MOST_PROFILED_COLUMNS,
    });
    this.#choice.show((canvas, options) => plotChooseK(canvas, choice, options), { k });
    this.#stability.show((canvas, options) => plotStability(canvas, stabilities, options), {});
    this.#shadows.show((canvas, options) => plotShadows(canvas, model, options), naming);
    byId("recipe").textContent = recipe(analysis, naming.names);
  }

  #rename(): void {
    const { names } = this.#segments;
    for (const figure of [this.#map, this.#profiles, this.#shadows]) figure.update({ names });
    if (this.analysis) byId("recipe").textContent = recipe(this.analysis, names);
  }

  #offer(what: string, ending: string, content: (analysis: Analysis, names: string[]) => Blob | Promise<Blob>): void {
    byId(`save-${what}`).addEventListener("click", async () => {
      if (!this.analysis) return;
      const stem = this.analysis.sheet.source.name.replace(/\.\w+$/, "");
      download(`${stem}-${ending}`, await content(this.analysis, this.#segments.names));
    });
  }
}

function headline({ model, sheet }: Analysis): string {
  return `${counted(model.k, "segment")} in ${sheet.source.name}`;
}

function overlay(): PartitionOptions {
  const { value } = byId<"select">("overlay");
  return {
    outlines: value === "hulls" || value === "ellipses" ? value : "none",
    arrows: value === "arrows" ? ARROWS : 0,
  };
}

function remarks({ model, sheet, studiedRows }: Analysis): string[] {
  const isThinned = studiedRows < sheet.table.rows.length;
  const thinning = `Every row has its segment. The number of segments and their stability were judged on ${counted(studiedRows, "row")}.`;
  return [...model.warnings.map(({ message }) => message), ...(isThinned ? [thinning] : [])];
}
