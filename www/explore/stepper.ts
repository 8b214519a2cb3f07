import { byId } from "../ui/dom.js";

const FRAME_TIME = 380;

/** The slider and buttons that move through the iterations. */
export class Stepper {
  /** `Infinity` at the end, so that it stays there when a fit gets longer. */
  step = Infinity;
  readonly #slider = byId<"input">("step");
  readonly #play = byId<"button">("play");
  readonly #changed: () => void;
  #last = 1;
  #timer?: number;

  /** Playing waits for as long as `isBusy`. */
  constructor(changed: () => void, isBusy: () => boolean) {
    this.#changed = changed;
    const moveByHand = (step: number): void => {
      this.#pause();
      this.#moveTo(step);
    };
    this.#slider.addEventListener("input", () => moveByHand(this.#slider.valueAsNumber));
    byId("step-back").addEventListener("click", () => moveByHand(this.#shown - 1));
    byId("step-on").addEventListener("click", () => moveByHand(this.#shown + 1));
    this.#play.addEventListener("click", () => {
      if (this.#timer !== undefined) return this.#pause();
      this.#play.textContent = "Pause";
      this.#timer = window.setInterval(() => isBusy() || this.#moveTo(this.#shown + 1), FRAME_TIME);
      if (this.step === Infinity) this.#moveTo(0);
    });
  }

  setLast(last: number): void {
    this.#last = Math.max(last, 1);
    this.#display();
  }

  get #shown(): number {
    return Math.min(this.step, this.#last);
  }

  #moveTo(step: number): void {
    this.step = step >= this.#last ? Infinity : Math.max(step, 0);
    if (this.step === Infinity) this.#pause();
    this.#display();
    this.#changed();
  }

  #pause(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.#play.textContent = "Play";
  }

  #display(): void {
    Object.assign(this.#slider, { max: this.#last, value: this.#shown });
    byId("step-shown").textContent = `${this.#shown} of ${this.#last}`;
  }
}
