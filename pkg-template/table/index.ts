export { splitAnswers } from "../data/several-answers.js";
export { KCentroidsError } from "../errors.js";
export { readTable } from "./read.js";
export type * from "./types.js";
export { withColumns } from "./with-columns.js";
export { writeCsv } from "./write/csv.js";
export { writeXlsx } from "./write/xlsx.js";
