// The platform's decoders, mended where Node's differ from those of browsers.
import { invalid } from "../../check.js";

export const WESTERN = "windows-1252";
export const USUAL_CODE_PAGES =
  '"windows-1252" (Western), "windows-1250" (Central European), "windows-1251" (Cyrillic), "gbk", "big5", ' +
  '"shift_jis" or "euc-kr"';

/** Bytes that mean nothing in the encoding become U+FFFD. */
export type Decoder = (bytes: Uint8Array) => string;

/** Windows' names for encodings that `TextDecoder` knows by other names. */
const NUMBERED = new Map([
  [932, "shift_jis"],
  [936, "gbk"],
  [949, "euc-kr"],
  [950, "big5"],
  [10000, "macintosh"],
  [28592, "iso-8859-2"],
  [28605, "iso-8859-15"],
  [32768, "macintosh"],
  [65001, "utf-8"],
]);

export function encodingOfCodePage(number: number): string | undefined {
  return NUMBERED.get(number) ?? standardName(`windows-${number}`);
}

/** Undefined if the platform has no decoder for the label. It also takes Windows' numbers, as in `cp949`. */
export function standardName(label: string): string | undefined {
  try {
    return new TextDecoder(NUMBERED.get(Number(/^(?:cp|windows-)(\d+)$/i.exec(label)?.[1])) ?? label).encoding;
  } catch {
    return undefined;
  }
}

export function decoderFor(label: string): Decoder {
  const encoding = standardName(label);
  if (!encoding)
    throw invalid("encoding", `a label that TextDecoder knows, such as "utf-8", ${USUAL_CODE_PAGES}`, label);
  // Browsers read GBK with the decoder of its superset.
  const decoder = new TextDecoder(encoding === "gbk" ? "gb18030" : encoding);
  if (encoding === "euc-kr" && decoder.decode(Uint8Array.of(0x81, 0x41)) !== "갂") return decodeKorean;
  // Unless it streams, Node 20 reads Windows-1252 as Latin-1, which has no euro sign.
  if (encoding === WESTERN) return (bytes) => decoder.decode(bytes, { stream: true });
  return (bytes) => decoder.decode(bytes);
}

const REPLACEMENT = 0xfffd;
let koreanPairs: Uint16Array | undefined;

function decodeKorean(bytes: Uint8Array): string {
  koreanPairs ??= tabulateKorean();
  const utf16 = new DataView(new ArrayBuffer(2 * bytes.length));
  let length = 0;
  for (let at = 0; at < bytes.length; at++, length += 2) {
    const pair = bytes[at] < 0x80 ? 0 : koreanPairs[(bytes[at] << 8) | bytes[at + 1]];
    utf16.setUint16(length, pair || (bytes[at] < 0x80 ? bytes[at] : REPLACEMENT), true);
    if (pair) at++;
  }
  return new TextDecoder("utf-16le").decode(new Uint8Array(utf16.buffer, 0, length));
}

/**
 * The character of each pair of bytes in Windows' code page 949, or 0. Node knows only its core, EUC-KR. The rest is
 * the other syllables of Hangul, which fill the free pairs in the order of Unicode.
 */
function tabulateKorean(): Uint16Array {
  const pairs = new Uint16Array(2 ** 16);
  const core = new TextDecoder("euc-kr");
  for (let lead = 0xa1; lead < 0xff; lead++) {
    for (let trail = 0xa1; trail < 0xff; trail++) {
      const unit = core.decode(Uint8Array.of(lead, trail)).charCodeAt(0);
      if (unit !== REPLACEMENT) pairs[(lead << 8) | trail] = unit;
    }
  }
  const taken = new Set(pairs);
  const [first, last] = ["가".charCodeAt(0), "힣".charCodeAt(0)];
  let pair = 0x8100;
  const isFree = (lead: number, trail: number): boolean =>
    /[A-Za-z]/.test(String.fromCharCode(trail)) || (trail > 0x80 && trail < (lead < 0xa1 ? 0xff : 0xa1));
  for (let syllable = first; syllable <= last; syllable++) {
    if (taken.has(syllable)) continue;
    while (!isFree(pair >> 8, pair & 0xff)) pair++;
    pairs[pair++] = syllable;
  }
  pairs.set(["€".charCodeAt(0), "®".charCodeAt(0)], 0xa2e6);
  return pairs;
}
