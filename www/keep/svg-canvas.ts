// A stand-in for a canvas that writes what the plots draw as SVG. That prints sharply, and needs no pixels to be read
// back, which browsers that resist fingerprinting refuse. It has only what the plots use, and cannot hold an image.
import type { Canvas } from "kcentroids/plot";
import { Markup, markup } from "./markup.js";

const ANCHORS: Record<string, string> = { center: "middle", right: "end" };

let clipCount = 0;

function round(value: number): number {
  return Math.round(value * 100) / 100;
}

function initialState() {
  return {
    fillStyle: "#000000",
    strokeStyle: "#000000",
    globalAlpha: 1,
    lineWidth: 1,
    font: "",
    textAlign: "left",
    dashes: [] as number[],
    /** The number of groups that are open. */
    depth: 0,
  };
}

type State = ReturnType<typeof initialState>;

export class SvgCanvas {
  width = 1;
  height = 1;
  #parts: Markup[] = [];
  #path = "";
  #saved: State[] = [];
  readonly #ruler = new OffscreenCanvas(1, 1).getContext("2d") as OffscreenCanvasRenderingContext2D;
  readonly #context = {
    ...initialState(),
    // A plot sets the transform once, when it starts on a new picture. It must have a `pixelRatio` of 1.
    setTransform: (): void => {
      this.#parts = this.#parts.slice(-1);
    },
    save: (): number => this.#saved.push({ ...this.#context }),
    restore: (): void => {
      const state = this.#saved.pop() ?? initialState();
      this.#parts.push(new Markup("</g>".repeat(this.#context.depth - state.depth)));
      Object.assign(this.#context, state);
    },
    translate: (x: number, y: number): void => this.#group(markup`transform="translate(${round(x)} ${round(y)})"`),
    rotate: (angle: number): void => this.#group(markup`transform="rotate(${round((angle * 180) / Math.PI)})"`),
    clip: (): void => {
      const id = `clip-${++clipCount}`;
      this.#parts.push(markup`<clipPath id="${id}"><path d="${this.#path}"/></clipPath>`);
      this.#group(markup`clip-path="url(#${id})"`);
    },
    setLineDash: (dashes: number[]): void => {
      this.#context.dashes = dashes;
    },
    beginPath: (): void => {
      this.#path = "";
    },
    moveTo: (...point: number[]): void => this.#extend("M", point),
    lineTo: (...point: number[]): void => this.#extend(this.#path ? "L" : "M", point),
    bezierCurveTo: (...points: number[]): void => this.#extend("C", points),
    rect: (x: number, y: number, width: number, height: number): void =>
      this.#extend("M", [x, y, x + width, y, x + width, y + height, x, y + height]),
    // The plots draw only whole circles.
    arc: (x: number, y: number, radius: number): void => {
      this.#extend("M", [x - radius, y]);
      for (const across of [2 * radius, -2 * radius]) this.#extend("a", [radius, radius, 0, 1, 0, across, 0]);
    },
    fill: (): number => this.#parts.push(markup`<path d="${this.#path}" ${this.#filling()}/>`),
    stroke: (): number => this.#parts.push(markup`<path d="${this.#path}" ${this.#stroking()}/>`),
    fillRect: (...box: number[]): void => {
      const [x, y, width, height] = box.map(round);
      this.#parts.push(markup`<rect x="${x}" y="${y}" width="${width}" height="${height}" ${this.#filling()}/>`);
    },
    fillText: (text: string, x: number, y: number): void => this.#write(text, x, y, this.#filling()),
    strokeText: (text: string, x: number, y: number): void => this.#write(text, x, y, this.#stroking()),
    measureText: (text: string): TextMetrics =>
      Object.assign(this.#ruler, { font: this.#context.font }).measureText(text),
  };

  get asCanvas(): Canvas {
    return this as unknown as Canvas;
  }

  getContext(): object {
    return this.#context;
  }

  toMarkup(description: string, font: string): Markup {
    const { width, height } = this;
    return markup`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" role="img" aria-label="${description}" font-family="${font}" stroke-linecap="round" stroke-linejoin="round">${this.#parts}</svg>`;
  }

  #extend(command: string, values: number[]): void {
    this.#path += command + values.map(round).join(" ");
  }

  #group(attribute: Markup): void {
    this.#parts.push(markup`<g ${attribute}>`);
    this.#context.depth++;
  }

  #opacity(): Markup {
    const { globalAlpha } = this.#context;
    return globalAlpha < 1 ? markup` opacity="${round(globalAlpha)}"` : markup``;
  }

  #filling(): Markup {
    return markup`fill="${this.#context.fillStyle}"${this.#opacity()}`;
  }

  #stroking(): Markup {
    const { strokeStyle, lineWidth, dashes } = this.#context;
    const dashing = dashes.length > 0 && markup` stroke-dasharray="${dashes.join(" ")}"`;
    return markup`fill="none" stroke="${strokeStyle}" stroke-width="${round(lineWidth)}"${dashing}${this.#opacity()}`;
  }

  #write(text: string, x: number, y: number, paint: Markup): void {
    const [weight, size] = this.#context.font.split(" ");
    const anchor = ANCHORS[this.#context.textAlign] ?? "start";
    this.#parts.push(
      markup`<text x="${round(x)}" y="${round(y)}" font-size="${size}" font-weight="${weight}" text-anchor="${anchor}" ${paint}>${text}</text>`,
    );
  }
}
