export { KCentroidsError } from "../errors.js";
export { readTable } from "./read.js";
export type * from "./types.js";
export { writeCsv } from "./write.js";
