// Everything that `kcentroids` and `kcentroids/slim` have in common.
export * from "./assess/index.js";
export type * from "./data/types.js";
export { type ErrorCode, KCentroidsError, type Warning } from "./errors.js";
export type * from "./family/types.js";
export { type DistanceMatrixOptions, distanceMatrix } from "./fit/distance-matrix.js";
export { clusterItems, type ItemClusters, type ItemOptions } from "./fit/items.js";
export { kcca } from "./fit/kcca.js";
export { type AdaptiveOptions, adaptiveCluster, type QtOptions, qtCluster } from "./fit/open-k.js";
export { createStream, type Stream, type StreamOptions } from "./fit/stream.js";
export type * from "./fit/types.js";
export { type LoadOptions, loadModel } from "./model/load.js";
export type * from "./model/types.js";
export { type CoClusterOptions, type CoClusters, coCluster } from "./prototypes/co-cluster.js";
export { type FuzzyOptions, fuzzy } from "./prototypes/fuzzy.js";
export type { FuzzyModel } from "./prototypes/fuzzy-model.js";
export * from "./segment/index.js";
export * from "./view/index.js";
