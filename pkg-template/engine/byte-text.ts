// Bytes as ASCII text that compresses as well as they do. Base64 spells the same bytes in three ways, depending on
// their position, which hides repeats from gzip and makes the download 27% larger. Here a byte has one spelling:
// one character for the commonest bytes, and two for the others.

export interface PackedBytes {
  length: number;
  /** All 256 values, the commonest first. The text holds ranks in this list. */
  byRank: number[];
  text: string;
}

/** The digits are the characters from `#` to `~`. */
const FIRST_DIGIT = 35;
const DIGITS = 92;
/** The ranks that take one digit. Either of the two remaining digits starts a pair. */
const SHORT = 90;

export function toText(bytes: Uint8Array): PackedBytes {
  const counts = new Array<number>(256).fill(0);
  for (const byte of bytes) counts[byte]++;
  const byRank = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const spellings = counts.map((_, byte) => {
    const rank = byRank.indexOf(byte);
    const digits = rank < SHORT ? [rank] : [SHORT + Math.floor((rank - SHORT) / DIGITS), (rank - SHORT) % DIGITS];
    return String.fromCharCode(...digits.map((digit) => FIRST_DIGIT + digit));
  });
  return { length: bytes.length, byRank, text: Array.from(bytes, (byte) => spellings[byte]).join("") };
}

export function fromText({ length, byRank, text }: PackedBytes): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  for (let index = 0, at = 0; index < length; index++) {
    let rank = text.charCodeAt(at++) - FIRST_DIGIT;
    if (rank >= SHORT) rank = SHORT + (rank - SHORT) * DIGITS + text.charCodeAt(at++) - FIRST_DIGIT;
    bytes[index] = byRank[rank];
  }
  return bytes;
}
