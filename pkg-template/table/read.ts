import { describe, KCentroidsError } from "../errors.js";
import { startsWith } from "./bytes.js";
import { readDelimited } from "./csv.js";
import { decodeText } from "./encoding/decode.js";
import type { Grid } from "./grid.js";
import { looksLikeJson, readJson } from "./json.js";
import { findLayout } from "./layout/layout.js";
import { checkLimit, withinEngineLimits } from "./limits.js";
import { invalidTable } from "./messages.js";
import { checkReadOptions } from "./options.js";
import { buildTable } from "./records.js";
import { readSav } from "./spss/sav.js";
import type { ReadTableOptions, Table, TableNote } from "./types.js";
import { COMPOUND_FILE_SIGNATURE } from "./workbook/compound-file.js";
import { readWorkbook } from "./workbook/workbook.js";

/**
 * Reads CSV, TSV, JSON, JSON Lines, a workbook (.xlsx, .xls, .ods) or an SPSS file into records for `kcca`. Each guess
 * is listed in `notes`, with the option that overrides it.
 *
 * @param input The content of the file, not its name. Prefer bytes, whose encoding is detected.
 * @throws `KCentroidsError` with the code `AMBIGUOUS_TABLE` if an option has to settle how to read the file,
 * `INVALID_TABLE` if it is damaged or no table, and `LIMIT_EXCEEDED` if it is too large.
 * @example
 * const { rows, notes } = readTable(await file.arrayBuffer());
 * const model = kcca(rows, 3);
 */
export function readTable(input: string | ArrayBuffer | ArrayBufferView, options?: ReadTableOptions): Table {
  const checked = checkReadOptions(options);
  const notes: TableNote[] = [];
  const content = typeof input === "string" ? input : toBytes(input);
  return withinEngineLimits(() => {
    const grid = readGrid(content, checked, notes);
    return buildTable(grid, findLayout(grid, checked, notes), checked, notes);
  });
}

function toBytes(input: unknown): Uint8Array {
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  const tag = Object.prototype.toString.call(input);
  if (tag.endsWith("ArrayBuffer]")) return new Uint8Array(input as ArrayBuffer);
  const cure = /File|Blob|Response/.test(tag) ? " Pass the result of its arrayBuffer()." : "";
  throw new KCentroidsError("INVALID_DATA", `readTable takes a string or bytes, but got ${describe(input)}.${cure}`);
}

/** The formats that are no text, by their first bytes. */
const BINARY_FORMATS = [
  { signature: "PK\x03\x04", formats: ["xlsx", "ods"], name: "a workbook", read: readWorkbook },
  { signature: COMPOUND_FILE_SIGNATURE, formats: ["xls"], name: "a workbook", read: readWorkbook },
  { signature: "$FL2@", formats: ["sav"], name: "an SPSS file", read: readSav },
  { signature: "$FL3@", formats: ["sav"], name: "an SPSS file", read: readSav },
];

function readGrid(input: string | Uint8Array, options: ReadTableOptions, notes: TableNote[]): Grid {
  checkLimit("bytes", input.length);
  const { format = "" } = options;
  const binary =
    BINARY_FORMATS.find(({ signature }) =>
      typeof input === "string" ? input.startsWith(signature) : startsWith(input, signature),
    ) ?? BINARY_FORMATS.find(({ formats }) => formats.includes(format));
  if (binary) {
    if (typeof input === "string") throw invalidTable(`Pass ${binary.name} as bytes, not as a string.`);
    if (format && !binary.formats.includes(format))
      throw invalidTable(`The file is ${binary.name}. Leave out "format".`);
    return binary.read(input, options, notes);
  }
  if (typeof input === "string") return readText(input, options, notes);
  const { text, encoding } = decodeText(input, options.encoding, notes);
  const grid = readText(text, options, notes);
  return { ...grid, source: { ...grid.source, encoding } };
}

function readText(whole: string, options: ReadTableOptions, notes: TableNote[]): Grid {
  const text = withoutCodeFence(whole.replace(/^\ufeff+/, ""));
  if (!options.format && /^\s*<(\?xml|!doctype|html|table)[\s>]/i.test(text)) {
    throw invalidTable("The file is HTML or XML. Open it in a spreadsheet, and save it as .xlsx or CSV.");
  }
  const isJson = options.format ? options.format === "json" : looksLikeJson(text);
  return isJson ? readJson(text, options, notes) : readDelimited(text, options, notes);
}

/** Text that is pasted from Markdown. The first line stays, so that the others keep their numbers. */
function withoutCodeFence(text: string): string {
  const opening = /^\s*```\w*(?=[\r\n])/.exec(text);
  if (!opening) return text;
  const inner = text.slice(opening[0].length).trimEnd();
  return inner.endsWith("```") ? inner.slice(0, -3) : inner;
}
