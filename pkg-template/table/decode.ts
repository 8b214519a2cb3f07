// Bytes to text.
import { invalid } from "../check.js";
import { describe } from "../errors.js";
import { ambiguousTable, invalidTable } from "./messages.js";
import type { TableNote } from "./types.js";

const WESTERN = "windows-1252";
const OTHER_CODE_PAGES =
  '"windows-1252" (Western), "windows-1250" (Central European), "windows-1251" (Cyrillic), "gbk", "big5", ' +
  '"shift_jis" or "euc-kr"';

/** Other kinds of file that people take for tables, by their first bytes. */
const FOREIGN_FORMATS: [signature: string, name: string][] = [
  ["\xd0\xcf\x11\xe0", "an .xls workbook, or a workbook with a password"],
  ["\x1f\x8b", "compressed with gzip"],
  ["%PDF-", "a PDF document"],
  ["PAR1\x15", "a Parquet file"],
  ["$FL2@", "an SPSS file"],
  ["\xff\xfe\0\0", "UTF-32 text"],
  ["\0\0\xfe\xff", "UTF-32 text"],
];

export function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((character, index) => bytes[index] === character.charCodeAt(0));
}

export function decodeText(
  bytes: Uint8Array,
  given: string | undefined,
  notes: TableNote[],
): { text: string; encoding: string } {
  const foreign = FOREIGN_FORMATS.find(([signature]) => startsWith(bytes, signature));
  if (foreign) throw invalidTable(`The file is ${foreign[1]}. Save it as CSV in UTF-8, or as a plain .xlsx workbook.`);

  const marked = markedEncoding(bytes);
  const encoding = given ?? marked ?? unmarkedUtf16(bytes) ?? "utf-8";
  if (!given && !marked && encoding === "utf-8" && looksBinary(bytes))
    throw invalidTable("The file is neither text nor an .xlsx workbook.");
  const text = decodeStrictly(bytes, encoding);
  if (text !== undefined) {
    if (!given && !marked && encoding !== "utf-8") notes.push(encodingNote(`Read the text as ${encoding}.`));
    return { text, encoding };
  }
  if (given || encoding !== "utf-8") {
    throw invalidTable(`The file is not valid ${encoding}. It is damaged, or needs another value for "encoding".`);
  }
  return decodeLegacy(bytes, notes);
}

export function markedEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, "\xef\xbb\xbf")) return "utf-8";
  if (startsWith(bytes, "\xff\xfe")) return "utf-16le";
  return startsWith(bytes, "\xfe\xff") ? "utf-16be" : undefined;
}

/** Digits and separators leave a zero in every other byte. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const start = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  for (const [index, byte] of start.entries()) if (byte === 0) zeros[index % 2]++;
  if (Math.max(...zeros) <= start.length / 4 || Math.min(...zeros) > start.length / 20) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    throw invalid("encoding", `a label that TextDecoder knows, such as "utf-8", ${OTHER_CODE_PAGES}`, encoding);
  }
  try {
    // Unless it streams, Node 20 reads Windows-1252 as Latin-1, which has no euro sign.
    return decoder.decode(bytes, { stream: decoder.encoding === WESTERN }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** Reads Windows-1252, also where it was appended to UTF-8, and refuses what looks like another script. */
function decodeLegacy(bytes: Uint8Array, notes: TableNote[]): { text: string; encoding: string } {
  const western = decodeStrictly(bytes, WESTERN) ?? "";
  const asUtf8 = new Map<string, string | undefined>();
  const runs = { utf8: 0, western: 0, foreign: 0 };
  let first: number | undefined;

  // Windows-1252 has one character for each byte, so that the offsets agree.
  const repaired = western.replace(/[^\0-\x7f]+/g, (run: string, at: number) => {
    if (!asUtf8.has(run)) asUtf8.set(run, decodeStrictly(bytes.subarray(at, at + run.length), "utf-8"));
    const decoded = asUtf8.get(run);
    if (decoded !== undefined) runs.utf8++;
    else runs[looksWestern(run, (western[at - 1] ?? "") + (western[at + run.length] ?? "")) ? "western" : "foreign"]++;
    if (decoded === undefined) first ??= at;
    return decoded ?? run;
  });

  const { line, word } = wordAt(western, first ?? 0);
  if (runs.foreign * 4 > runs.western) {
    throw ambiguousTable(
      `The file is not UTF-8, and line ${line} does not look like Western European text (${describe(word)}). ` +
        `Save it as UTF-8, or set the option "encoding", such as ${OTHER_CODE_PAGES}.`,
    );
  }
  const mixed = runs.utf8 * 20 > runs.western;
  const part = mixed ? "Parts of the text are not UTF-8" : "The text is not UTF-8";
  notes.push(encodingNote(`${part}; read as Windows-1252, which gives ${describe(word)} in line ${line}.`));
  return mixed ? { text: repaired, encoding: "utf-8" } : { text: western, encoding: WESTERN };
}

/** Western text has its accents one or two at a time, within words. Other scripts fill whole words. */
function looksWestern(run: string, neighbours: string): boolean {
  if (/[\x80-\x9fƒ‚†‡ˆ‹›˜]/.test(run)) return false;
  const rest = run.replace(/[\xa0\xad€£«»“”„‘’´–—…·°²]/g, "");
  const letters = neighbours.replace(/[^a-z]/gi, "").length;
  if (/^[À-ÿŠšŽžŒœ]{1,3}$/.test(rest)) return rest.length === 1 || letters > 0;
  return rest.length === 0 || (rest.length === 1 && letters < 2);
}

function looksBinary(bytes: Uint8Array): boolean {
  const start = bytes.subarray(0, 4096);
  // Zeros do not count, as fixed-width exports pad text with them.
  const controls = start.filter((byte) => (byte > 0 && byte < 9) || (byte > 13 && byte < 26)).length;
  return controls > start.length / 50 || (start.length > 0 && start.every((byte) => byte === 0));
}

function wordAt(text: string, at: number): { line: number; word: string } {
  let line = 1;
  for (let index = 0; index < at; index++) if (text[index] === "\n") line++;
  const before = /[^\s,;|"]*$/.exec(text.slice(Math.max(0, at - 20), at));
  const after = /^[^\t\r\n ,;|"]*/.exec(text.slice(at, at + 20));
  return { line, word: `${before?.[0]}${after?.[0]}` };
}

function encodingNote(message: string): TableNote {
  return { code: "ENCODING", option: "encoding", message };
}
