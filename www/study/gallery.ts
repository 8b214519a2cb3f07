// The charts on the page. They are kept, so that another size, theme or name does not read the rows again.
import type { PlotTable, Point } from "kcentroids/plot";
import { type ChartName, drawChart, drawnPlaces, type Look, optionsFor, type Plots } from "./charts.js";
import type { Sheet, Solution } from "./types.js";

export interface Picture {
  bitmap: ImageBitmap;
  description: string;
  table: PlotTable;
}

/** A row's point on the map. */
export interface Spot {
  /** Among the rows that are drawn. */
  index: number;
  /** In the table. */
  row: number;
  position: Point;
}

export class Gallery {
  readonly #sheet: Sheet;
  readonly #solution: Solution;
  readonly #places: number[];
  readonly #plots: Partial<Plots> = {};
  readonly #canvas = new OffscreenCanvas(1, 1);

  constructor(sheet: Sheet, solution: Solution) {
    [this.#sheet, this.#solution, this.#places] = [sheet, solution, drawnPlaces(solution)];
  }

  picture(chart: ChartName, look: Look): Picture {
    const options = optionsFor(chart, this.#sheet, this.#solution, look);
    const kept = this.#plots[chart];
    kept?.update(options);
    const plot = kept ?? drawChart(chart, this.#canvas, this.#sheet, this.#solution, options);
    Object.assign(this.#plots, { [chart]: plot });
    return { bitmap: this.#canvas.transferToImageBitmap(), description: plot.description, table: plot.table };
  }

  kAt(x: number): number | undefined {
    return this.#plots.choice?.kAt(x);
  }

  spotAt(x: number, y: number): Spot | undefined {
    return this.#spot(this.#plots.map?.rowAt(x, y) ?? -1);
  }

  /** The next point that is drawn, going from `index` by steps of 1 or -1. */
  spotAfter(index: number, step: number): Spot | undefined {
    const count = this.#places.length;
    for (let taken = 1; taken <= count; taken++) {
      const spot = this.#spot((index + taken * step + 2 * count) % count);
      if (spot) return spot;
    }
    return undefined;
  }

  #spot(index: number): Spot | undefined {
    const position = this.#plots.map?.positionOf(index);
    return position ? { index, row: this.#places[index], position } : undefined;
  }
}
