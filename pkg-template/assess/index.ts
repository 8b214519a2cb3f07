export { type ChooseKOptions, chooseK } from "./choose-k.js";
export { type CompareFamiliesOptions, compareFamilies } from "./compare-families.js";
export { comparePartitions } from "./compare-partitions.js";
export { type GraphOptions, neighborhoodGraph, shadows } from "./graph.js";
export { type SilhouetteOptions, silhouette } from "./silhouette.js";
export { type StabilityOptions, stability } from "./stability.js";
export type * from "./types.js";
