import type { PlotOptions, ThemeName } from "kcentroids/plot";
import type { Picture } from "../study/gallery.js";
import { isCancellation } from "../work/thread.js";
import { make } from "./dom.js";
import { messageOf } from "./format.js";
import { Numbers } from "./numbers.js";
import { currentTheme, onLookChange } from "./theme.js";

export type Painter = (size: PlotOptions & { theme: ThemeName }) => Promise<Picture>;

/** A chart that a worker draws, with its numbers. It follows the page's width and theme. */
export class Figure {
  readonly canvas = make("canvas", { role: "img", "aria-label": "A chart is being drawn." });
  readonly frame = make("div", { class: "frame" }, this.canvas);
  readonly #failure = make("p", { class: "alert", role: "alert" });
  readonly #numbers: Numbers;
  readonly #heightFor: (width: number) => number | "auto";
  #paint?: Painter;
  #isBusy = false;
  #isStale = false;

  constructor(parent: HTMLElement, subject: string, heightFor: (width: number) => number | "auto" = () => "auto") {
    [this.#numbers, this.#heightFor] = [new Numbers(subject), heightFor];
    parent.append(this.frame, this.#failure, this.#numbers.element);
    onLookChange(this.frame, () => this.repaint());
  }

  /** The picture before it is dimmed until the new one is drawn. Without a painter, nothing more is drawn. */
  show(paint?: Painter): void {
    this.#paint = paint;
    this.frame.classList.add("outdated");
    this.repaint();
  }

  /** Changes that come while the worker is drawing are drawn together, once it is free. */
  async repaint(): Promise<void> {
    this.#isStale = true;
    if (this.#isBusy) return;
    this.#setBusy(true);
    // While its view is hidden, it has no width to be drawn at.
    while (this.#isStale && this.#paint && this.frame.clientWidth > 0) {
      this.#isStale = false;
      const [paint, width] = [this.#paint, this.frame.clientWidth];
      // Without a height of its own, a plot lowers its resolution as far as a phone needs.
      const size = { width, height: this.#heightFor(width), pixelRatio: devicePixelRatio, theme: currentTheme() };
      try {
        const picture = await paint(size);
        if (paint === this.#paint) this.#present(picture);
        picture.bitmap.close();
      } catch (error) {
        if (paint === this.#paint && !isCancellation(error)) {
          this.#failure.textContent = `This chart could not be drawn. ${messageOf(error)}`;
        }
      }
    }
    this.#setBusy(false);
  }

  #setBusy(isBusy: boolean): void {
    this.#isBusy = isBusy;
    this.frame.setAttribute("aria-busy", String(isBusy));
  }

  #present({ bitmap, description, table }: Picture): void {
    Object.assign(this.canvas, { width: bitmap.width, height: bitmap.height });
    this.canvas.setAttribute("aria-label", description);
    this.canvas.getContext("2d")?.drawImage(bitmap, 0, 0);
    this.frame.classList.remove("outdated");
    this.#failure.textContent = "";
    this.#numbers.show(table);
  }
}
