// Which part of the plane is shown.
import { type Axis, areaWithin, drawAxes, type Frame } from "../axes.js";
import { extent, padded, type Range } from "../scale.js";
import type { Box, Surface } from "../surface.js";
import type { Scene } from "./scene.js";
import type { PartitionOptions, Point } from "./types.js";

const MARGIN = 0.06;
/** By default, equal scales may widen a range up to this many times. */
const MOST_WIDENING = 2.2;

export function drawPlane(
  surface: Surface,
  box: Box,
  scene: Scene,
  outlines: Point[][],
  options: PartitionOptions,
): Frame {
  const extras = [...scene.nodes.filter((node) => node !== null), ...outlines.flat()];
  const [xRange, yRange] = [scene.xs, scene.ys].map((values, axis) =>
    padded(
      extent(
        values,
        extras.map((point) => point[axis]),
      ),
      MARGIN,
    ),
  );
  const x: Axis = { range: options.xRange ?? xRange, title: options.xLabel ?? scene.titles[0] };
  const y: Axis = scene.isStrip
    ? { range: [-1.6, 1.6], ticks: [] }
    : { range: options.yRange ?? yRange, title: options.yLabel ?? scene.titles[1] };

  const unitRatio = (area: Box): number => length(x.range) / area.width / (length(y.range) / area.height);
  let area = areaWithin(surface, box, x, y);
  const isSimilar = Math.max(unitRatio(area), 1 / unitRatio(area)) <= MOST_WIDENING;
  if (!scene.isStrip && (options.equalScales ?? (isSimilar && !options.xRange && !options.yRange))) {
    // A wider y range may have longer ticks, which take room from x.
    y.range = widened(y.range, unitRatio(area));
    area = areaWithin(surface, box, x, y);
    [x.range, y.range] = [widened(x.range, 1 / unitRatio(area)), widened(y.range, unitRatio(area))];
  }
  return drawAxes(surface, box, area, x, y);
}

function length([from, to]: Range): number {
  return to - from;
}

function widened(range: Range, factor: number): Range {
  return factor > 1 ? padded(range, (factor - 1) / 2) : range;
}
