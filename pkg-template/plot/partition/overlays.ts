// What is drawn over the points: outlines, the neighborhood graph, its nodes, and the arrows of columns.
import { confidenceEllipses, convexHulls, type Edge } from "../../api.js";
import type { Frame } from "../axes.js";
import { drawText, fillDisc, strokePath, textWidth } from "../draw.js";
import type { Box, Surface } from "../surface.js";
import { inkOn } from "../theme.js";
import type { Arrow } from "./layout.js";
import type { Scene } from "./scene.js";
import type { Point } from "./types.js";

const ELLIPSE_CORNERS = 96;

/** A polygon for each cluster, in the units of the axes. */
export function outlinesOf({ xs, ys, labels }: Scene, kind: "hulls" | "ellipses"): Point[][] {
  if (xs.every((value, row) => Number.isNaN(value + ys[row]))) return [];
  const data = new Float64Array(2 * xs.length).map((_, at) => (at % 2 === 0 ? xs : ys)[at >> 1]);
  const points = { data, shape: [xs.length, 2] };
  if (kind === "hulls") return convexHulls(points, labels);
  return confidenceEllipses(points, labels).map((ellipse) => {
    if (!ellipse) return [];
    const { center, radii, angle } = ellipse;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return Array.from({ length: ELLIPSE_CORNERS }, (_, corner) => {
      const turn = (2 * Math.PI * corner) / ELLIPSE_CORNERS;
      const [along, aside] = [radii[0] * Math.cos(turn), radii[1] * Math.sin(turn)];
      return [center[0] + along * cos - aside * sin, center[1] + along * sin + aside * cos];
    });
  });
}

export function drawOutlines(surface: Surface, { x, y }: Frame, outlines: Point[][], colors: string[]): void {
  const { context } = surface;
  for (const [cluster, corners] of outlines.entries()) {
    if (corners.length < 2) continue;
    const path = [...corners, corners[0]].map((corner) => [x(corner[0]), y(corner[1])]);
    strokePath(surface, path, colors[cluster], 1.25);
    Object.assign(context, { globalAlpha: 0.08, fillStyle: colors[cluster] });
    context.fill();
    context.globalAlpha = 1;
  }
}

/** Nodes shrink as they crowd the area. */
export function nodeRadius({ width, height }: Box, k: number): number {
  return Math.min(Math.max(Math.sqrt((width * height) / k) / 8, 2.5), 11);
}

export function drawEdges(surface: Surface, { area, x, y }: Frame, { nodes }: Scene, edges: readonly Edge[]): void {
  const thickest = nodeRadius(area, nodes.length) * 0.7;
  const { context, theme } = surface;
  // A pale casing keeps the lines in sight over dense points.
  for (const [color, opacity, casing] of [
    [theme.background, 0.5, 2],
    [theme.ink, 0.75, 0],
  ] as const) {
    context.globalAlpha = opacity;
    for (const { source, target, weight } of edges) {
      const ends = [nodes[source], nodes[target]].flatMap((node) => (node ? [[x(node[0]), y(node[1])]] : []));
      if (ends.length === 2) strokePath(surface, ends, color, 0.4 + thickest * Math.min(weight, 1) + casing);
    }
  }
  context.globalAlpha = 1;
}

export function drawNodes(surface: Surface, frame: Frame, { nodes }: Scene, colors: string[], numbers: number[]): void {
  const radius = nodeRadius(frame.area, nodes.length);
  for (const [cluster, node] of nodes.entries()) {
    if (!node) continue;
    const [x, y, number] = [frame.x(node[0]), frame.y(node[1]), String(numbers[cluster])];
    fillDisc(surface, x, y, radius * 1.18, surface.theme.background);
    fillDisc(surface, x, y, radius, colors[cluster]);
    const size = radius * (number.length > 2 ? 0.85 : 1.1);
    if (size >= 7)
      drawText(surface, number, x, y, { size, weight: 600, align: "center", color: inkOn(colors[cluster]) });
  }
}

/** From the middle of the area, toward where each column rises. */
export function drawArrows(surface: Surface, { area, x, y }: Frame, arrows: readonly Arrow[]): void {
  const { muted } = surface.theme;
  const [middleX, middleY] = [area.left + area.width / 2, area.top + area.height / 2];
  const steps = arrows.map(({ direction }) => [x(direction[0]) - x(0), y(direction[1]) - y(0)]);
  const longest = steps.reduce((most, step) => Math.max(most, Math.hypot(...step)), 0);
  const stretch = (0.38 * Math.min(area.width, area.height)) / longest;
  const taken: Box[] = [];
  for (const [index, [across, down]] of steps.entries()) {
    const [tipX, tipY, angle] = [middleX + across * stretch, middleY + down * stretch, Math.atan2(down, across)];
    const barb = (turn: number): number[] => [tipX - 7 * Math.cos(angle + turn), tipY - 7 * Math.sin(angle + turn)];
    strokePath(surface, [[middleX, middleY], [tipX, tipY], barb(0.4), [tipX, tipY], barb(-0.4)], muted, 1);

    const style = { size: 11, weight: 500, halo: true, maxWidth: area.width / 2.5 };
    const width = Math.min(textWidth(surface, arrows[index].name, style), style.maxWidth);
    const wanted = tipX + 5 * Math.cos(angle) - (width * (1 - Math.cos(angle))) / 2;
    const left = Math.min(Math.max(wanted, area.left + 2), area.left + area.width - width - 2);
    const label = freePlace({ left, top: tipY + 10 * Math.sin(angle), width, height: 13 }, taken, area);
    taken.push(label);
    drawText(surface, arrows[index].name, label.left, label.top, style);
  }
}

/** The label moved up or down, as little as it takes to clear the others within the area. */
function freePlace(label: Box, taken: readonly Box[], area: Box): Box {
  for (let shift = 0; shift < area.height / 2; shift += 3) {
    for (const top of [label.top - shift, label.top + shift]) {
      const isInside = top > area.top + label.height / 2 && top < area.top + area.height - label.height / 2;
      if (isInside && !taken.some((other) => overlap({ ...label, top }, other))) return { ...label, top };
    }
  }
  return label;
}

function overlap(a: Box, b: Box): boolean {
  return a.left < b.left + b.width && b.left < a.left + a.width && Math.abs(a.top - b.top) < a.height;
}
