import type { Canvas, Plot, PlotOptions } from "kcentroids/plot";
import { make } from "./dom.js";
import { FONT } from "./font.js";
import { Numbers } from "./numbers.js";
import { currentTheme, onLookChange } from "./theme.js";

const EXPORT_WIDTH = 1100;

/** A plot in the page, with its numbers. It follows the page's width and theme. */
export class Figure<Options extends PlotOptions, Drawn extends Plot<Options> = Plot<Options>> {
  readonly canvas = make("canvas");
  readonly frame = make("div", { class: "frame" }, this.canvas);
  plot?: Drawn;
  readonly #numbers: Numbers;
  #draw?: (canvas: Canvas, options: Options) => Drawn;
  #options = {} as Options;

  constructor(parent: HTMLElement, subject: string) {
    this.#numbers = new Numbers(subject);
    parent.append(this.frame, this.#numbers.element);
    onLookChange(this.frame, () => this.update());
  }

  show(draw: (canvas: Canvas, options: Options) => Drawn, options: Options): void {
    [this.#draw, this.#options, this.plot] = [draw, options, undefined];
    this.update();
  }

  update(changes?: Options): void {
    this.#options = { ...this.#options, ...changes };
    // While its view is hidden, it has no size to be drawn at.
    if (!this.#draw || this.frame.clientWidth === 0) return;
    if (this.plot) this.plot.update(this.#options);
    else this.plot = this.#draw(this.canvas, this.#options);
    this.#numbers.show(this.plot.table);
  }

  /** At a size of its own, whatever the screen's. */
  toPng(changes: Options): Promise<Blob> {
    const canvas = new OffscreenCanvas(1, 1);
    const look = { width: EXPORT_WIDTH, height: "auto", pixelRatio: 2, theme: currentTheme(), font: FONT };
    this.#draw?.(canvas, { ...this.#options, ...look, ...changes });
    return canvas.convertToBlob();
  }
}
