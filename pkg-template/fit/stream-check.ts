// Refuses a chunk that a fit of the whole stream would refuse, while the stream can still do without it.
import { isMissing } from "../data/cell.js";
import { StrayWordError } from "../data/infer.js";
import { checkColumns } from "../data/options.js";
import { readAs } from "../data/read.js";
import { asData, type Source } from "../data/source.js";
import { KCentroidsError } from "../errors.js";
import { preprocessRows } from "../family/preprocess.js";
import { type Prepared, prepare, prepareTable } from "./input.js";
import type { CheckedFitOptions } from "./request.js";
import { stack, withAwaited } from "./stream-columns.js";

/** Among no more rows than this, text that looks like numbers may yet turn out to be categories, such as "1" and "3+". */
const FEWEST_ROWS_TO_TELL = 32;

/** How the rows so far are read. */
export interface Reading extends Pick<Prepared, "setup" | "functions"> {
  /** The columns that have had no value. */
  blank: number[];
  /** Those whose levels the options list in full. */
  closed: Set<number>;
}

/**
 * Gives the reading with this chunk in, or `undefined` if the rows so far are too few to have one. Most chunks suit the
 * `last` reading. Any other is read together with the `sample` of earlier rows, as a fit would read them.
 */
export function checkChunk(
  chunk: Source,
  sample: Source,
  last: Reading | undefined,
  options: CheckedFitOptions,
): Reading | undefined {
  const padded = withAwaited(chunk, options);
  if (last && suits(padded, last)) return last;
  const all = stack(padded, sample);
  const columns = Array.from({ length: all.width }, (_, column) => column);
  const blank = columns.filter((column) => isBlank(all, column));
  try {
    const prepared = prepare(asData(all), options);
    checkDomain(prepared);
    const given = checkColumns(options.columns, all.names ?? columns.map(String));
    const closed = new Set(columns.filter((column) => given.get(column)?.levels));
    return { setup: prepared.setup, functions: prepared.functions, blank, closed };
  } catch (error) {
    if (mayBeCuredByMoreRows(error, all, blank.length > 0)) return undefined;
    throw error;
  }
}

function suits(chunk: Source, { setup, functions, blank, closed }: Reading): boolean {
  const { schema } = setup;
  const isAsBefore = ({ name, index }: (typeof schema.columns)[number]): boolean =>
    (chunk.names?.[index] ?? name) === name;
  if (chunk.width !== schema.width || !schema.columns.every(isAsBefore)) return false;
  if (!blank.every((column) => isBlank(chunk, column))) return false;
  try {
    const { unseen, ...table } = readAs(asData(chunk), schema, "extend");
    if (schema.columns.some(({ index }, at) => closed.has(index) && unseen[at].length > 0)) return false;
    const rows = functions.preprocess ? preprocessRows(table, functions.preprocess, setup.columns.length) : table;
    checkDomain(prepareTable(rows, setup, functions));
    return true;
  } catch (error) {
    if (error instanceof KCentroidsError) return false;
    throw error;
  }
}

function checkDomain({ guard, input }: Prepared): void {
  guard.run((engine) => engine.checkRows({ ...input, scale: undefined }));
}

function isBlank(source: Source, column: number): boolean {
  for (let row = 0; row < source.rows; row++) if (!isMissing(source.cell(row, column))) return false;
  return true;
}

/** A fault in a cell stays one. Too few columns or categories, or nothing but identifiers, may be a matter of the first rows. */
function mayBeCuredByMoreRows(error: unknown, rows: Source, hasBlankColumn: boolean): boolean {
  if (!(error instanceof KCentroidsError)) return hasBlankColumn;
  if (error instanceof StrayWordError) return rows.rows <= FEWEST_ROWS_TO_TELL && isAllText(rows, error.column);
  if (error.message.startsWith("Row ")) return false;
  const counts = /^family\.losses has a matrix of (\d+) rows .* has (\d+) categories/s.exec(error.message);
  if (counts) return Number(counts[2]) < Number(counts[1]);
  return (
    hasBlankColumn || error.code === "INVALID_DATA" || (rows.names !== undefined && error.code === "OUT_OF_DOMAIN")
  );
}

function isAllText(source: Source, column: number): boolean {
  const cells = Array.from({ length: source.rows }, (_, row) => source.cell(row, column));
  return cells.every((cell) => typeof cell === "string" || isMissing(cell));
}
