// Bytes to text.
import { describe } from "../../errors.js";
import { startsWith } from "../bytes.js";
import { occurrences } from "../limits.js";
import { ambiguousTable, counted, invalidTable } from "../messages.js";
import type { TableNote } from "../types.js";
import { decoderFor, USUAL_CODE_PAGES, WESTERN } from "./decoders.js";
import { detectCodePage } from "./detect.js";

interface Decoded {
  text: string;
  encoding: string;
}

const REPLACEMENT = "\ufffd";
/** Beside this many sound characters beyond ASCII, one that cannot be read is damage, not another encoding. */
const SOUND_PER_STRAY = 10;
/** So few doubtful characters never refuse a file, unless its encoding was named. */
const MOST_STRAYS = 2;

/** Other kinds of file that people take for tables, by their first bytes. */
const FOREIGN_FORMATS: [signature: string, name: string][] = [
  ["\x09\0\x04\0", "a workbook of Excel 2"],
  ["\x09\x02\x06\0", "a workbook of Excel 3"],
  ["\x09\x04\x06\0", "a workbook of Excel 4"],
  ["\x1f\x8b", "compressed with gzip"],
  ["%PDF-", "a PDF document"],
  ["PAR1\x15", "a Parquet file"],
  ["<stata_dta>", "a Stata file"],
  ["\x1c\0\0\0\0\0\0\0ENCRYPTED", "an SPSS file with a password"],
  ["\xff\xfe\0\0", "UTF-32 text"],
  ["\0\0\xfe\xff", "UTF-32 text"],
];

export function decodeText(bytes: Uint8Array, given: string | undefined, notes: TableNote[]): Decoded {
  const foreign = FOREIGN_FORMATS.find(([signature]) => startsWith(bytes, signature));
  if (foreign) throw invalidTable(`The file is ${foreign[1]}. Save it as CSV in UTF-8, or as a plain .xlsx workbook.`);

  const stated = given ?? markedEncoding(bytes);
  const encoding = stated ?? unmarkedUtf16(bytes) ?? "utf-8";
  if (!stated && encoding === "utf-8" && looksBinary(bytes)) {
    throw invalidTable("The file is neither text, nor a workbook, nor an SPSS file.");
  }
  const text = decoderFor(encoding)(bytes);
  if (!stated && encoding !== "utf-8") notes.push(encodingNote(`Read the text as ${encoding}.`));
  if (!text.includes(REPLACEMENT) || isValid(bytes, encoding)) return { text, encoding };

  const strays = occurrences(text, REPLACEMENT);
  const areFew = strays * SOUND_PER_STRAY <= countBeyondAscii(text) - strays;
  if (!given && encoding === "utf-8") return stated || areFew ? mendUtf8(bytes, notes) : decodeCodePage(bytes, notes);
  if (!areFew && (given || strays > MOST_STRAYS)) {
    throw invalidTable(`The file is not valid ${encoding}. It is damaged, or needs another value for "encoding".`);
  }
  const { line, word } = wordAt(text, text.indexOf(REPLACEMENT));
  notes.push(
    encodingNote(
      `Could not read ${counted(strays, "character")} as ${encoding}, as in ${describe(word)} in line ${line}.`,
    ),
  );
  return { text, encoding };
}

/** The likeliest encoding of text in a file that does not state one. */
export function guessEncoding(bytes: Uint8Array): string {
  return isValid(bytes, "utf-8") && bytes.some((byte) => byte >= 0x80) ? "utf-8" : detectCodePage(bytes).encoding;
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

/** Unicode text may hold the replacement character itself. */
function isValid(bytes: Uint8Array, encoding: string): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

function countBeyondAscii(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) >= 0x80) count++;
  return count;
}

function decodeCodePage(bytes: Uint8Array, notes: TableNote[]): Decoded {
  const { encoding, rival } = detectCodePage(bytes);
  const text = decoderFor(encoding)(bytes);
  if (encoding === WESTERN && hasUtf8Parts(bytes)) return mendUtf8(bytes, notes);
  const other = rival ? decoderFor(rival)(bytes) : text;
  const differences = firstDifferences(text, other, MOST_STRAYS + 1);
  if (differences.length > MOST_STRAYS) {
    const [at] = differences;
    const { line, word } = wordAt(text, at);
    throw ambiguousTable(
      `The file is not UTF-8, and line ${line} may have ${describe(word)} (${encoding}) or ` +
        `${describe(wordAt(other, at).word)} (${rival}). Save it as UTF-8, or set the option "encoding", such as ${USUAL_CODE_PAGES}.`,
    );
  }
  const { line, word } = wordAt(text, text.search(/[^\0-\x7f]/));
  notes.push(
    encodingNote(`The text is not UTF-8; read as ${encoding}, which gives ${describe(word)} in line ${line}.`),
  );
  return { text, encoding };
}

function firstDifferences(text: string, other: string, most: number): number[] {
  const places: number[] = [];
  for (let at = 0; at < text.length && places.length < most; at++) if (text[at] !== other[at]) places.push(at);
  return places;
}

/** Whether Windows-1252 was appended to UTF-8, or the other way round. A few bytes may be UTF-8 by chance. */
function hasUtf8Parts(bytes: Uint8Array): boolean {
  const characters = { utf8: 0, western: 0 };
  for (let at = 0; at < bytes.length; at += sequenceLength(bytes, at) || 1) {
    if (bytes[at] >= 0x80) characters[sequenceLength(bytes, at) > 0 ? "utf8" : "western"]++;
  }
  return characters.utf8 * 20 > characters.western;
}

/** Reads UTF-8, and as Windows-1252 the bytes that are none. */
function mendUtf8(bytes: Uint8Array, notes: TableNote[]): Decoded {
  const western = decoderFor(WESTERN)(bytes);
  const asUtf8 = decoderFor("utf-8");
  const pieces: string[] = [];
  let [start, first] = [0, -1];
  for (let at = 0; at < bytes.length; ) {
    const length = sequenceLength(bytes, at);
    if (length === 0) {
      pieces.push(asUtf8(bytes.subarray(start, at)), western[at]);
      start = at + 1;
      if (first < 0) first = at;
    }
    at += length || 1;
  }
  const text = pieces.join("") + asUtf8(bytes.subarray(start));
  const { line, word } = wordAt(text, first < 0 ? text.indexOf(REPLACEMENT) : pieces[0].length);
  notes.push(
    encodingNote(`Parts of the text are not UTF-8; read as ${WESTERN}, which gives ${describe(word)} in line ${line}.`),
  );
  return { text, encoding: "utf-8" };
}

/** How many bytes the character of UTF-8 at a place has, or 0 if there is none. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  // The first byte starts with as many ones as there are bytes, and each of the others with the bits 10.
  const length = Math.clz32(~lead << 24);
  for (let next = at + 1; next < at + length; next++) if (bytes[next] >> 6 !== 0b10) return 0;
  return length;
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
