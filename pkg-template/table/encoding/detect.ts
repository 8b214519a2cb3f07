// The code page of text that is not Unicode. chardet knows running text, but a table may have only a few names beyond
// ASCII, so its verdict is weighed with how each reading is spelled.
import { analyse } from "chardet";
import { joinBytes } from "../bytes.js";
import { decoderFor, standardName, WESTERN } from "./decoders.js";
import { CODE_PAGES, type CodePage } from "./languages.js";
import { surpriseInAlphabets, surpriseInCharacters } from "./surprise.js";

export interface Detection {
  encoding: string;
  /** Another encoding that gives other words, just as likely ones. */
  rival?: string;
}

const MOST_WORDS = 500;
const LONGEST_WORD = 60;
/** So few bytes beyond ASCII are more often damage than a language. */
const MOST_STRAY_BYTES = 3;
/** How much surprise a point of chardet's confidence, from 0 to 100, makes up for. */
const WORTH_OF_CONFIDENCE = 0.04;
/** Readings that are closer than this are as good as each other. */
const LEAST_LEAD = 0.7;
/** Bytes are seldom valid UTF-8 by chance. */
const SURPRISE_OF_UTF8_BYTE = 2;
/** Two bytes that are a word by themselves are as often a character of Chinese or Korean. */
const SURPRISE_OF_LONE_LETTER = 4;
/** Stray bytes in UTF-8 need not spell anything. */
const SURPRISE_OF_DAMAGE = 14;

/** Windows-1252 also stands for UTF-8 with some bytes of Windows-1252 in it. */
export function detectCodePage(bytes: Uint8Array): Detection {
  const words = distinctWords(bytes);
  const sample = joinBytes(words.flatMap((word) => [word, Uint8Array.of(0x20)]));
  const verdicts = analyse(sample);
  const readings = CODE_PAGES.filter(({ encoding }) => standardName(encoding)).map((page) => {
    const { encoding, aliases = [], rarity } = page;
    const confidence = verdicts.find(({ name }) => name === encoding || aliases.includes(name))?.confidence ?? 0;
    const surprise = rarity + surpriseOf(words, page) - WORTH_OF_CONFIDENCE * confidence;
    return { encoding, surprise, text: decoderFor(encoding)(sample) };
  });
  const western = readings[0];
  const [best, ...others] = readings.sort((a, b) => a.surprise - b.surprise);
  if (best.text === western.text || western.surprise < best.surprise + LEAST_LEAD) return { encoding: WESTERN };

  const rival = others.find(({ text, surprise }) => text !== best.text && surprise < best.surprise + LEAST_LEAD);
  const isLatin = !/[^\P{L}\p{sc=Latin}]/u.test(best.text);
  const strays = rival ? MOST_STRAY_BYTES : isLatin ? 0 : MOST_STRAY_BYTES - 1;
  if (hasAtMost(strays, bytes)) return { encoding: WESTERN };
  return { encoding: best.encoding, rival: rival?.encoding };
}

function surpriseOf(words: Uint8Array[], { encoding, spelling }: CodePage): number {
  const decode = decoderFor(encoding);
  if (!Array.isArray(spelling)) return surpriseInCharacters(words, spelling, decode);
  const asUtf8 = decoderFor("utf-8");
  const unicode = new Set(encoding === WESTERN ? words.filter((word) => !asUtf8(word).includes("\ufffd")) : []);
  const unicodeBytes = joinBytes([...unicode]).filter(isBeyondAscii).length;
  const others = words.filter((word) => !unicode.has(word));
  const loneLetters = [...unicode].filter((word) => word.length === 2).length;
  const isDamagedUtf8 = unicode.size > loneLetters && hasAtMost(MOST_STRAY_BYTES, joinBytes(others));
  return (
    SURPRISE_OF_UTF8_BYTE * unicodeBytes +
    SURPRISE_OF_LONE_LETTER * loneLetters +
    Math.min(surpriseInAlphabets(others.map(decode), spelling), isDamagedUtf8 ? SURPRISE_OF_DAMAGE : Infinity)
  );
}

function isBeyondAscii(byte: number): boolean {
  return byte >= 0x80;
}

/** Those with a byte beyond ASCII. No code page has a digit, a space or a usual separator as a second byte. */
function distinctWords(bytes: Uint8Array): Uint8Array[] {
  const words = new Map<string, Uint8Array>();
  let [start, isWanted] = [0, false];
  for (let at = 0; at <= bytes.length && words.size < MOST_WORDS; at++) {
    if (bytes[at] >= 0x40) isWanted ||= isBeyondAscii(bytes[at]);
    else {
      const word = isWanted ? bytes.subarray(start, Math.min(at, start + LONGEST_WORD)) : undefined;
      if (word) words.set(word.join(), word);
      [start, isWanted] = [at + 1, false];
    }
  }
  return [...words.values()];
}

/** Counts the bytes beyond ASCII. */
function hasAtMost(most: number, bytes: Uint8Array): boolean {
  let count = 0;
  for (let at = 0; at < bytes.length && count <= most; at++) if (isBeyondAscii(bytes[at])) count++;
  return count <= most;
}
