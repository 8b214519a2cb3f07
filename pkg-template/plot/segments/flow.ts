// Where the segments of each k stand, and the ribbons of rows between them. Lengths are shares of the plot's height.
import type { SegmentCandidate } from "../../segment/types.js";

export interface FlowNode {
  top: number;
  height: number;
  /** The segment of the marked k that it shares most rows with. */
  kin: number;
}

export interface Ribbon {
  /** The place among the candidates of its right end. */
  column: number;
  leftTop: number;
  rightTop: number;
  height: number;
  kin: number;
}

const GAP = 0.022;
/** Thinner ribbons would only be clutter. */
const THINNEST = 0.002;

/** `marked` is the place among the candidates of the one whose segments colour the rest. */
export function layOutFlow(
  candidates: readonly SegmentCandidate[],
  marked: number,
): { nodes: FlowNode[][]; ribbons: Ribbon[] } {
  const most = Math.max(...candidates.map(({ shares }) => shares.length));
  const gap = Math.min(GAP, 0.35 / most);
  const filled = 1 - gap * (most - 1);
  const kin = kinOf(candidates, marked);
  const nodes: FlowNode[][] = [];
  const ribbons: Ribbon[] = [];
  for (const [column, { shares, flows }] of candidates.entries()) {
    const before = nodes[column - 1] ?? [];
    const flow = (from: number, to: number): number => flows[from]?.[to] ?? 0;
    // A segment stands at the mean height of the places that its rows come from, so that few ribbons cross.
    const pull = shares.map((share, to) =>
      before.reduce((sum, { top, height }, from) => sum + ((top + height / 2) * flow(from, to)) / (share || 1), 0),
    );
    const order = [...shares.keys()].sort((a, b) => pull[a] - pull[b]);
    const here: FlowNode[] = [];
    let top = (gap * (most - shares.length)) / 2;
    for (const segment of order) {
      here[segment] = { top, height: shares[segment] * filled, kin: kin[column][segment] };
      top += here[segment].height + gap;
    }
    nodes.push(here);

    const arrivals = here.map((node) => node.top);
    for (const from of [...before.keys()].sort((a, b) => before[a].top - before[b].top)) {
      let leftTop = before[from].top;
      for (const to of order) {
        const height = flow(from, to) * filled;
        const nearer = column <= marked ? here[to] : before[from];
        if (height >= THINNEST) ribbons.push({ column, leftTop, rightTop: arrivals[to], height, kin: nearer.kin });
        leftTop += height;
        arrivals[to] += height;
      }
    }
  }
  return { nodes, ribbons };
}

/** Follows the largest flow outward from the marked candidate, in both directions. */
function kinOf(candidates: readonly SegmentCandidate[], marked: number): number[][] {
  const kin = candidates.map(({ shares }) => [...shares.keys()]);
  const largest = (values: readonly number[]): number => Math.max(values.indexOf(Math.max(...values)), 0);
  for (let column = marked + 1; column < candidates.length; column++) {
    const { flows } = candidates[column];
    kin[column] = kin[column].map((to) => kin[column - 1][largest(flows.map((from) => from[to]))]);
  }
  for (let column = marked - 1; column >= 0; column--) {
    const { flows } = candidates[column + 1];
    kin[column] = kin[column].map((from) => kin[column + 1][largest(flows[from] ?? [])]);
  }
  return kin;
}
