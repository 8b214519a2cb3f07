// The plots, which need a canvas.
import { chooseK, compareFamilies, kcca, project, silhouette, stability } from "kcentroids";
import {
  type Canvas,
  type ChooseKPlotOptions,
  type ClusterPlotOptions,
  clusterColors,
  type OwnProjection,
  type PartitionOptions,
  type PartitionPlot,
  type Plot,
  type PlotOptions,
  type PlotTable,
  type Point,
  type ProfilePlotOptions,
  plotChooseK,
  plotPartition,
  plotProfiles,
  plotShadows,
  plotSilhouette,
  plotStability,
  type ThemeName,
} from "kcentroids/plot";
import { plane, rows, weights } from "./data.js";
import * as is from "./expect.js";
import { check, has, same } from "./expect.js";

const themes: ThemeName[] = ["light", "dark"];
const look: PlotOptions = {
  width: 480,
  height: 360,
  pixelRatio: 2,
  theme: themes[1],
  background: "#101010",
  font: "serif",
  title: "A title",
};
const byCluster: ClusterPlotOptions = { ...look, names: ["a", "b", "c"], numberFrom: 1, colors: clusterColors(3) };

function usePlot(plot: Plot): void {
  has(plot, { description: is.text });
  const table: PlotTable = plot.table;
  has(table, { columns: is.list(is.text), rows: is.list(is.list(is.nullable<string | number>(is.category))) });
  plot.update();
  plot.update({ height: "auto", theme: "auto" });
}

function usePartition(canvas: Canvas): void {
  const model = kcca(rows, 3, { seed: 1 });
  const options: PartitionOptions = {
    ...byCluster,
    projection: "pca",
    regions: true,
    points: true,
    pointSize: 3,
    outlines: "hulls",
    graph: true,
    centroids: true,
    arrows: 2,
    legend: true,
    highlight: 0,
    xLabel: "x",
    yLabel: "y",
    xRange: [-40, 40],
    yRange: [-40, 40],
    equalScales: false,
  };
  const plot: PartitionPlot = plotPartition(canvas, model, rows, options);
  const position: Point | null = plot.positionOf(0);
  check(position !== null, "a row is drawn");
  same(model.labels[plot.rowAt(...position, 5)], model.labels[0]);
  check(is.point(plot.toCanvas(...plot.toData(...position))), "positions convert both ways");
  for (const outlines of ["ellipses", "none"] as const) plot.update({ outlines });
  usePlot(plot);

  const flatten = (data: unknown): number[][] => (data as number[][]).map(([x, y]) => [x, y]);
  const own: OwnProjection[] = [flatten, (data: number[][]) => data, { transform: flatten }, { points: plane }];
  const projections: NonNullable<PartitionOptions["projection"]>[] = [[0, "1"], project(rows), ...own];
  for (const projection of projections) usePlot(plotPartition(canvas, model, rows, { projection }));
}

function useCharts(canvas: Canvas): void {
  const model = kcca(rows, 3, { seed: 1 });
  for (const order of ["importance", "data"] as const) {
    const options: ProfilePlotOptions = { ...byCluster, weights, clusters: [0, 1], order, maxColumns: 2 };
    usePlot(plotProfiles(canvas, model, rows, options));
  }
  usePlot(plotShadows(canvas, model, byCluster));
  usePlot(plotSilhouette(canvas, silhouette(rows, model.labels), model.labels, byCluster));

  const choice = chooseK(rows, { max: 4, references: 3, seed: 1 });
  for (const score of ["objective", "pham", "silhouette", "calinskiHarabasz", "daviesBouldin", "gap"] as const) {
    const options: ChooseKPlotOptions = { ...look, score, k: 2 };
    usePlot(plotChooseK(canvas, choice, options));
  }
  usePlot(plotStability(canvas, stability(rows, 3, { samples: 3 }), look));
  usePlot(plotStability(canvas, stability(rows, [2, 3], { samples: 3 })));
  usePlot(plotStability(canvas, compareFamilies(rows, 3, ["kmeans", "kmedians"], { samples: 3 })));
}

export function run(): void {
  for (const canvas of [document.body.appendChild(document.createElement("canvas")), new OffscreenCanvas(480, 360)]) {
    usePartition(canvas);
    useCharts(canvas);
  }
  for (const theme of themes) check(is.list(is.text)(clusterColors(3, theme)), "each theme has colours");
}
