// Everything that `kcentroids` and `kcentroids/slim` have in common.
export * from "./assess/index.js";
export { type ErrorCode, KCentroidsError, type Warning } from "./errors.js";
export * from "./view/index.js";
