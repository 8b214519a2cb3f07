// The rows as dots: a path each for a few, and stamped into an image for many.
import type { Frame } from "../axes.js";
import { contextOf, type Surface } from "../surface.js";
import { toRgb } from "../theme.js";
import type { Scene } from "./scene.js";

const MOST_PATHS = 3000;

export interface PointStyle {
  colors: string[];
  radius?: number;
  /** The cluster to draw on top of the others. */
  highlight?: number;
}

export function drawPoints(surface: Surface, frame: Frame, scene: Scene, style: PointStyle): void {
  const rows = scene.labels.length;
  const roomForEach = (frame.area.width * frame.area.height) / rows;
  const { radius = Math.min(Math.max(0.55 * roomForEach ** 0.27, 0.7), 4), highlight, colors } = style;
  const layers =
    highlight === undefined
      ? [() => true]
      : [(label: number) => label !== highlight, (label: number) => label === highlight];
  for (const includes of layers) (rows > MOST_PATHS ? stamp : trace)(surface, frame, scene, colors, radius, includes);
}

type Painter = (
  surface: Surface,
  frame: Frame,
  scene: Scene,
  colors: string[],
  radius: number,
  includes: (label: number) => boolean,
) => void;

const trace: Painter = ({ context, theme }, { x, y }, { xs, ys, labels }, colors, radius, includes) => {
  Object.assign(context, { globalAlpha: 0.82, strokeStyle: theme.neutral, lineWidth: 1.25 });
  labels.forEach((label, row) => {
    if (!includes(label)) return;
    context.beginPath();
    context.arc(x(xs[row]), y(ys[row]), radius, 0, 2 * Math.PI);
    context.fillStyle = colors[label] ?? theme.background;
    context.fill();
    if (label < 0) context.stroke();
  });
  context.globalAlpha = 1;
};

const stamp: Painter = ({ context, ratio, theme }, { area, x, y }, { xs, ys, labels }, colors, radius, includes) => {
  const [left, top, width, height] = [area.left, area.top, area.width, area.height].map((length) =>
    Math.round(length * ratio),
  );
  // The dots get a clear layer of their own, since browsers that resist fingerprinting refuse to read a canvas.
  const image = new ImageData(width, height);
  const pixels = image.data;
  const channels = new Uint8Array([theme.neutral, ...colors].flatMap(toRgb));
  const opacity = Math.max(0.8 - 0.2 * Math.log10(labels.length / MOST_PATHS), 0.35);
  const dot = dotOf(radius * ratio, opacity);
  const reach = Math.ceil(radius * ratio);
  for (let row = 0; row < labels.length; row++) {
    const across = Math.floor(x(xs[row]) * ratio) - left;
    const down = Math.floor(y(ys[row]) * ratio) - top;
    const isInSight = across >= -reach && across < width + reach && down >= -reach && down < height + reach;
    if (!isInSight || !includes(labels[row])) continue;
    const color = 3 * (labels[row] + 1);
    for (let part = 0; part < dot.length; part += 3) {
      const column = across + dot[part];
      const line = down + dot[part + 1];
      if (column < 0 || column >= width || line < 0 || line >= height) continue;
      const at = 4 * (line * width + column);
      const cover = dot[part + 2];
      const together = cover + (((256 - cover) * pixels[at + 3]) >> 8);
      const share = cover / together;
      for (let channel = 0; channel < 3; channel++) {
        pixels[at + channel] += (channels[color + channel] - pixels[at + channel]) * share;
      }
      pixels[at + 3] = together;
    }
  }
  context.drawImage(toCanvas(image), left / ratio, top / ratio, width / ratio, height / ratio);
};

function toCanvas(image: ImageData): HTMLCanvasElement | OffscreenCanvas {
  const { width, height } = image;
  const canvas = globalThis.OffscreenCanvas
    ? new OffscreenCanvas(width, height)
    : Object.assign(document.createElement("canvas"), { width, height });
  contextOf(canvas).putImageData(image, 0, 0);
  return canvas;
}

/** A disc with a soft edge, as triples of x, y and cover out of 256. */
function dotOf(radius: number, opacity: number): Int32Array {
  const parts: number[] = [];
  const reach = Math.ceil(radius);
  for (let down = -reach; down <= reach; down++) {
    for (let across = -reach; across <= reach; across++) {
      const cover = Math.min(radius + 0.5 - Math.hypot(across, down), 1);
      if (cover > 0.05) parts.push(across, down, Math.round(cover * opacity * 256));
    }
  }
  return new Int32Array(parts);
}
