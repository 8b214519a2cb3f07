import type { PresetName } from "kcentroids";
import type { Point } from "kcentroids/plot";
import { make } from "../ui/dom.js";
import { counted, formatNumber } from "../ui/format.js";
import { Numbers } from "../ui/numbers.js";
import { currentTheme, onLookChange } from "../ui/theme.js";
import { isCancellation, type TaskError, Thread } from "../work/thread.js";
import type { Painting, Scenario } from "./paint.js";

export interface PanelEvents {
  painted(): void;
  clicked(point: Point): void;
}

/** One family's picture, fitted and drawn by a worker of its own. */
export class Panel {
  readonly element: HTMLElement;
  /** The length of the fit that is shown. */
  iterations = 0;
  /** Gets each failure, and `undefined` after each success. */
  report = (error?: TaskError): void => {
    if (error) this.#status.textContent = error.message;
  };

  readonly #canvas = make("canvas", { role: "img", "aria-label": "A picture is being drawn." });
  readonly #status = make("p", { class: "hint status" }, "Fitting…");
  readonly #cancel = make("button", { type: "button" }, "Cancel");
  readonly #numbers: Numbers;
  readonly #events: PanelEvents;
  #thread = new Thread();
  #family: PresetName | "own" = "kmeans";
  #scenario?: Scenario;
  #corners?: [Point, Point];
  #isBusy = false;
  #isStale = false;

  constructor(heading: HTMLElement, subject: string, events: PanelEvents) {
    [this.#numbers, this.#events] = [new Numbers(subject), events];
    const wait = make("div", { class: "wait" }, make("progress", { "aria-label": `Fitting ${subject}` }), this.#cancel);
    const frame = make("div", { class: "frame" }, this.#canvas, wait);
    this.element = make("section", { class: "card panel" }, heading, frame, this.#status, this.#numbers.element);
    this.#canvas.addEventListener("click", (event) => this.#click(event));
    this.#cancel.addEventListener("click", () => {
      this.#isStale = false;
      this.#thread.stop();
      this.#status.textContent = "Cancelled. This is the last finished picture.";
    });
    onLookChange(frame, () => this.#repaint());
  }

  get isBusy(): boolean {
    return this.#isBusy;
  }

  show(scenario: Scenario): void {
    this.#scenario = scenario;
    this.#repaint();
  }

  useFamily(family: PresetName): void {
    this.#family = family;
    this.#repaint();
  }

  /** `code` declares a function `distance`. It shares the script's first line, so that errors give its own lines. */
  useCode(code: string): void {
    this.#thread.close();
    this.#thread = new Thread(
      `self.ownDistance = (() => {${code}\n;return typeof distance === "function" && distance})();`,
    );
    this.#family = "own";
    this.#repaint();
  }

  /** Changes that come while the worker is busy are drawn together, once it is free. */
  async #repaint(): Promise<void> {
    this.#isStale = true;
    if (this.#isBusy) return;
    this.#setBusy(true);
    while (this.#isStale && this.#scenario && this.#canvas.clientWidth > 0) {
      this.#isStale = false;
      const { clientWidth: width, clientHeight: height } = this.#canvas;
      const look = { ...this.#scenario.look, width, height, pixelRatio: devicePixelRatio, theme: currentTheme() };
      try {
        this.#present(await this.#thread.run("paint", this.#family, { ...this.#scenario, look }), this.#scenario.step);
      } catch (error) {
        if (isCancellation(error)) continue;
        this.#status.textContent = "This is the last picture that worked.";
        this.report(error as TaskError);
      }
    }
    this.#setBusy(false);
  }

  #setBusy(isBusy: boolean): void {
    this.#isBusy = isBusy;
    this.element.setAttribute("aria-busy", String(isBusy));
  }

  #present({ bitmap, description, table, iterations, converged, objective, corners }: Painting, step: number): void {
    Object.assign(this.#canvas, { width: bitmap.width, height: bitmap.height, ariaLabel: description });
    this.#canvas.getContext("2d")?.drawImage(bitmap, 0, 0);
    bitmap.close();
    [this.iterations, this.#corners] = [iterations, corners];
    const ending = `${converged ? "Settled" : "Stopped"} after ${counted(iterations, "iteration")}`;
    const progress = step < iterations ? `Iteration ${step} of ${iterations}` : ending;
    this.#status.textContent = `${progress} · objective ${formatNumber(objective)}`;
    this.#numbers.show(table);
    this.report();
    this.#events.painted();
  }

  #click({ offsetX, offsetY }: MouseEvent): void {
    if (!this.#corners) return;
    const [[left, top], [right, bottom]] = this.#corners;
    const [across, down] = [offsetX / this.#canvas.clientWidth, offsetY / this.#canvas.clientHeight];
    this.#events.clicked([left + across * (right - left), top + down * (bottom - top)]);
  }
}
