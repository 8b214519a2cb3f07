// The frame of a plot: ticks, grid lines and the titles of the axes.
import { drawText, fillBox, textWidth, widest } from "./draw.js";
import { linear, type Range, type Scale, type Tick, ticks } from "./scale.js";
import { type Box, inset, type Surface, snap } from "./surface.js";

export interface Axis {
  range: Range;
  title?: string;
  /** In place of round numbers. They get no grid lines. */
  ticks?: Tick[];
}

export interface Frame {
  area: Box;
  x: Scale;
  y: Scale;
}

const TICK_TEXT = { size: 11 };
const TITLE_ROOM = 20;
const TICK_ROOM = 20;

/** The part of `box` that the axes leave for the marks. */
export function areaWithin(surface: Surface, box: Box, x: Axis, y: Axis): Box {
  const labels = ticksDown(y, box.height - TICK_ROOM - TITLE_ROOM).map(({ label }) => label);
  // A least width keeps plots that stand side by side aligned.
  const left = labels.length > 0 ? Math.max(widest(surface, labels, TICK_TEXT), 20) + 7 : 0;
  const margins = {
    left: left + (y.title ? TITLE_ROOM : 0),
    bottom: TICK_ROOM + (x.title ? TITLE_ROOM - 2 : 0),
    top: 4,
  };
  return snap(surface, inset(box, margins));
}

export function drawAxes(surface: Surface, box: Box, area: Box, xAxis: Axis, yAxis: Axis): Frame {
  const { context, theme } = surface;
  const [right, bottom] = [area.left + area.width, area.top + area.height];
  const [x, y] = [linear(xAxis.range, [area.left, right]), linear(yAxis.range, [bottom, area.top])];
  const style = { ...TICK_TEXT, color: theme.muted };

  let taken = -Infinity;
  for (const { value, label } of xAxis.ticks ?? ticks(xAxis.range, area.width / 80)) {
    if (!xAxis.ticks) fillBox(surface, { ...area, left: x(value) - 0.5, width: 1 }, theme.grid);
    const half = textWidth(surface, label, style) / 2;
    if (x(value) - half < Math.max(taken + 6, 0) || x(value) + half > surface.width) continue;
    drawText(surface, label, x(value), bottom + 12, { ...style, align: "center" });
    taken = x(value) + half;
  }
  for (const { value, label } of ticksDown(yAxis, box.height - TICK_ROOM - TITLE_ROOM)) {
    if (!yAxis.ticks) fillBox(surface, { ...area, top: y(value) - 0.5, height: 1 }, theme.grid);
    drawText(surface, label, area.left - 7, y(value), { ...style, align: "right" });
  }

  const title = { color: theme.muted, weight: 500, align: "center" } as const;
  if (xAxis.title) {
    drawText(surface, xAxis.title, area.left + area.width / 2, bottom + 31, { ...title, maxWidth: area.width });
  }
  if (yAxis.title) {
    context.save();
    context.translate(box.left + 6, area.top + area.height / 2);
    context.rotate(-Math.PI / 2);
    drawText(surface, yAxis.title, 0, 0, { ...title, maxWidth: area.height });
    context.restore();
  }
  return { area, x, y };
}

/** Lays out and draws the axes in one step, for ranges that do not depend on the room. */
export function drawFrame(surface: Surface, box: Box, x: Axis, y: Axis): Frame {
  return drawAxes(surface, box, areaWithin(surface, box, x, y), x, y);
}

function ticksDown(axis: Axis, height: number): Tick[] {
  return axis.ticks ?? ticks(axis.range, height / 60);
}
