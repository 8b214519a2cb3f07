// The charts of the results, which the table's worker draws.
import type { ChartName, Look } from "../study/charts.js";
import { MOST_DRAWN_ROWS } from "../study/limits.js";
import { describeAxes, projectionFor, projectionsOf, suitedView } from "../study/map-view.js";
import type { MapView, Naming } from "../study/types.js";
import { byId, type Choice, fillSelect } from "../ui/dom.js";
import { Figure } from "../ui/figure.js";
import { counted } from "../ui/format.js";
import { currentTheme } from "../ui/theme.js";
import { startInspector } from "./inspector.js";
import type { Shown } from "./open-table.js";

const EXPORT_WIDTH = 1100;

export class Charts {
  /** In the order in which they are drawn. The profiles read every row, so they come last. */
  readonly #figures: Record<ChartName, Figure> = {
    map: new Figure(byId("map"), "the map", (width) => Math.round(Math.min(Math.max(width * 0.5, 320), 480))),
    choice: new Figure(byId("choice"), "each number of segments"),
    stability: new Figure(byId("stability"), "the stability"),
    stripes: new Figure(byId("stripes"), "the separation", () => 250),
    profiles: new Figure(byId("profiles"), "the profiles"),
  };
  #state?: { shown: Shown; naming: Naming };
  #highlight?: number;
  /** What the analyst has chosen for the map. The rest is what suits the result. */
  chosenView: Partial<MapView> = {};
  view: MapView = { projection: "pca", overlay: "ellipses" };

  constructor(chooseK: (k: number) => void) {
    const { map, choice } = this.#figures;
    for (const id of ["projection", "overlay"]) {
      const select = byId<"select">(id);
      select.addEventListener("change", () => {
        this.chosenView = { ...this.chosenView, [id]: id === "projection" ? JSON.parse(select.value) : select.value };
        this.#showView();
        map.repaint();
      });
    }
    choice.canvas.addEventListener("click", async ({ offsetX }) => {
      const shown = this.#state?.shown;
      const k = shown && (await shown.table.thread.run("kAt", shown.id, offsetX).catch(() => undefined));
      if (k !== undefined && shown === this.#state?.shown) chooseK(k);
    });
    startInspector(map, () => {
      if (!this.#state) return undefined;
      const { table, id } = this.#state.shown;
      const { header } = table.overview.source;
      return { find: (where) => table.thread.run("inspect", id, where), header, names: this.#state.naming.names };
    });
  }

  show(shown: Shown, naming: Naming): void {
    const { findings, table, id } = shown;
    [this.#state, this.#highlight] = [{ shown, naming }, undefined];
    this.#showView();
    byId("choice").hidden = findings.candidates.length < 2;
    byId("stability").hidden = findings.segments[0].recoveries.length === 0;
    for (const [chart, figure] of Object.entries(this.#figures) as [ChartName, Figure][]) {
      const { hidden } = byId(chart);
      figure.show(
        hidden ? undefined : (size) => table.thread.run("picture", id, chart, { ...this.#look(naming), ...size }),
      );
    }
  }

  #showView(): void {
    if (!this.#state) return;
    const { findings } = this.#state.shown;
    const view = { ...suitedView(findings), ...this.chosenView };
    const choices = projectionsOf(findings).map(([projection, name]): Choice => [JSON.stringify(projection), name]);
    const isThinned = findings.labels.reduce((count, label) => count + Number(label >= 0), 0) > MOST_DRAWN_ROWS;
    this.view = view;
    fillSelect(byId<"select">("projection"), choices, JSON.stringify(projectionFor(findings, view)));
    byId("projection").hidden = choices.length < 2;
    byId<"select">("overlay").value = view.overlay;
    byId("map-hint").textContent = [
      describeAxes(findings, view),
      "The thicker a line, the more two segments blend.",
      isThinned ? `Drawn from ${counted(MOST_DRAWN_ROWS, "row")}.` : "",
    ].join(" ");
  }

  rename(naming: Naming): void {
    if (!this.#state) return;
    this.#state.naming = naming;
    for (const figure of Object.values(this.#figures)) figure.repaint();
  }

  highlight(label: number | undefined): void {
    this.#highlight = label;
    this.#figures.map.repaint();
  }

  /** At a size of its own, whatever the screen's. */
  picture(chart: ChartName, { table, id }: Shown, naming: Naming, title: string): Promise<Blob> {
    const size = { width: EXPORT_WIDTH, height: "auto", pixelRatio: 2, highlight: undefined, title } as const;
    return table.thread.run("savePicture", id, chart, { ...this.#look(naming), ...size });
  }

  #look(first: Naming): Look {
    return { naming: this.#state?.naming ?? first, view: this.view, theme: currentTheme(), highlight: this.#highlight };
  }
}
