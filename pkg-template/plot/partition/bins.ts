// The rows counted in the cells of a honeycomb: a disc for each cell, as large as its count.
import type { Frame } from "../axes.js";
import { fillDisc } from "../draw.js";
import type { Surface } from "../surface.js";
import type { Scene } from "./scene.js";

const CELL_WIDTH = 11;
const CELL_HEIGHT = (CELL_WIDTH * Math.sqrt(3)) / 2;

interface Cell {
  x: number;
  y: number;
  total: number;
  byCluster: Map<number, number>;
}

/** A cell has the colour of the cluster that most of its rows are in. */
export function drawBins(surface: Surface, frame: Frame, { xs, ys, labels }: Scene, colors: string[]): void {
  const cells = new Map<string, Cell>();
  let fullest = 0;
  labels.forEach((label, row) => {
    if (label < 0 || Number.isNaN(xs[row] + ys[row])) return;
    const line = Math.round(frame.y(ys[row]) / CELL_HEIGHT);
    const indent = (line & 1) / 2;
    const column = Math.round(frame.x(xs[row]) / CELL_WIDTH - indent) + indent;
    const key = `${column} ${line}`;
    const cell = cells.get(key) ?? { x: column * CELL_WIDTH, y: line * CELL_HEIGHT, total: 0, byCluster: new Map() };
    cells.set(key, cell);
    cell.byCluster.set(label, (cell.byCluster.get(label) ?? 0) + 1);
    fullest = Math.max(fullest, ++cell.total);
  });
  surface.context.globalAlpha = 0.85;
  for (const { x, y, total, byCluster } of cells.values()) {
    const [cluster] = [...byCluster].reduce((most, each) => (each[1] > most[1] ? each : most));
    fillDisc(surface, x, y, 1 + (CELL_WIDTH / 2 - 1.2) * Math.sqrt(total / fullest), colors[cluster]);
  }
  surface.context.globalAlpha = 1;
}
