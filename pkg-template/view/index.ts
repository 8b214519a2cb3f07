export { type Imputed, type ImputeOptions, impute } from "./impute.js";
export { confidenceEllipses, convexHulls, type EllipseOptions } from "./outlines.js";
export { type ProfileOptions, profiles } from "./profiles.js";
export { type ProjectOptions, project } from "./project.js";
export type * from "./types.js";
