// `kcentroids/plot`: pictures of a clustering, on any canvas.
export { type ChooseKPlotOptions, plotChooseK } from "./choose-k.js";
export { plotPartition } from "./partition/plot.js";
export type { OwnProjection, PartitionOptions, PartitionPlot, Point } from "./partition/types.js";
export { type ProfilePlotOptions, plotProfiles } from "./profiles/plot.js";
export { plotShadows, plotSilhouette } from "./row-values.js";
export { type AcrossKOptions, type AcrossKPlot, plotSegmentsAcrossK } from "./segments/across-k.js";
export { plotSegmentStability } from "./segments/within-k.js";
export { plotStability } from "./stability.js";
export { plotStripes, type StripesOptions } from "./stripes.js";
export { clusterColors } from "./theme.js";
export type { Canvas, ClusterPlotOptions, Plot, PlotOptions, PlotTable, ThemeName } from "./types.js";
