export { type DescribeSegmentsOptions, describeSegments } from "./describe.js";
export { segment } from "./segment.js";
export type * from "./types.js";
