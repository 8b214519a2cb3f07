// Points in the plane to try the families on.
import type { Point } from "kcentroids/plot";
import { iris, penguins, ruspini } from "../samples/open.js";

export interface Dataset {
  name: string;
  /** A number of clusters that shows it well. */
  k: number;
  points: Point[];
  axes?: [x: string, y: string];
}

/** The share of a normal cloud that is cut off, since a few far points would leave most of a picture empty. */
const TAIL = 0.08;

/** Normal points around each centre, the same on every visit. */
function gaussians(centers: Point[], each: number, spread: number): Point[] {
  let state = 2006;
  const uniform = (): number => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  return centers.flatMap(([x, y]) =>
    Array.from({ length: each }, (): Point => {
      const [radius, turn] = [
        spread * Math.sqrt(-2 * Math.log(TAIL + (1 - TAIL) * uniform())),
        2 * Math.PI * uniform(),
      ];
      return [x + radius * Math.cos(turn), y + radius * Math.sin(turn)];
    }),
  );
}

/** Two columns of a sample, whose cells are never quoted, without the rows that lack either. */
function columnsOf(csv: string, x: number, y: number): Point[] {
  const rows = csv.trim().split("\n").slice(1);
  return rows
    .map((row) => row.split(","))
    .map((cells): Point => [Number.parseFloat(cells[x]), Number.parseFloat(cells[y])])
    .filter((point) => point.every(Number.isFinite));
}

const FIVE_CENTERS: Point[] = [
  [-4, 3],
  [0.5, 4.5],
  [4.5, 0.5],
  [1, -4],
  [-3.5, -2.5],
];

export const DATASETS: Record<string, Dataset> = {
  cloud: { name: "One round cloud", k: 7, points: gaussians([[0, 0]], 500, 1) },
  groups: { name: "Five groups", k: 5, points: gaussians(FIVE_CENTERS, 100, 1.1) },
  iris: { name: "Iris petals", k: 3, points: columnsOf(iris, 2, 3), axes: ["Petal length (cm)", "Petal width (cm)"] },
  penguins: {
    name: "Penguin beaks",
    k: 3,
    points: columnsOf(penguins, 1, 2),
    axes: ["Beak length (mm)", "Beak depth (mm)"],
  },
  ruspini: { name: "Ruspini", k: 4, points: columnsOf(ruspini, 0, 1) },
};
