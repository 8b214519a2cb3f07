// How unlikely words are as a reading of their bytes. The unit is the natural logarithm of odds, so surprises add up.
import type { Decoder } from "./decoders.js";
import type { Alphabet, CharacterSet } from "./languages.js";

export const SURPRISE = {
  noCharacter: 14,
  foreignLetter: 8,
  usualSign: 3,
  rareSign: 8,
  signWithinWord: 6,
  oddSpelling: 5,
  capitalWithinWord: 5,
  mixedScripts: 6,
  /** A word from another language of the same code page, as names often are. */
  otherLanguage: 2.5,
  /** For each accented letter after another, and for a Latin word without a plain letter. */
  crowdedAccents: 2,
  crowdedSigns: 5,
  frequentCharacter: 5.5,
  everydayCharacter: 8.3,
  rareCharacter: 12,
  halfWidthKana: 5,
  asciiLetter: 3,
};

const USUAL_SIGNS = /[\xa0\xad€£¥¢§©®™°±²³µ½¼¾×·•«»“”„‘’´–—…№ºª¿¡،؟、。「」・！-～\u3000]/;
const SIGN_WITHIN_WORD =
  /(?<=\p{L})[^\p{L}\p{M}\0-\x7f\xa0\xad’´·–—…]+(?=\p{L})|[¹³¼½¾±£¥§©®ºª¤¨¯¸¦¬¶](?=\p{L})|(?<=\p{L}{3})[¹³¼½¾±ºª]/gu;

/** Under the language that suits the words best. */
export function surpriseInAlphabets(words: string[], alphabets: Alphabet[]): number {
  const totals = alphabets.map(({ rarity = 0 }) => rarity);
  for (const word of words) {
    const shape = surpriseOfShape(word);
    const each = alphabets.map((alphabet) => surpriseOfLetters(word, alphabet));
    const borrowed = Math.min(...each.map((own, at) => own + (alphabets[at].rarity ?? 0))) + SURPRISE.otherLanguage;
    for (const [at, own] of each.entries()) totals[at] += shape + Math.min(own, borrowed);
  }
  return Math.min(...totals);
}

function surpriseOfLetters(word: string, { letters, odd }: Alphabet): number {
  let surprise = 0;
  for (const letter of word.match(/(?![a-zµºª])[\p{L}\p{M}]/giu) ?? []) {
    const rank = letters.indexOf(letter.toLowerCase()[0]);
    // The frequency of a letter falls with its rank, roughly as this does.
    const spread = Math.max(1.5, letters.length / 4);
    surprise +=
      rank < 0 ? SURPRISE.foreignLetter : Math.min(Math.log(spread + 0.5) + rank / spread, SURPRISE.foreignLetter);
  }
  // A capital sigma has two small forms, which toLowerCase chooses rightly.
  for (const part of odd ? word.toLowerCase().split(/[^\p{L}\p{M}]+/u) : [])
    surprise += SURPRISE.oddSpelling * count(part, odd);
  return surprise;
}

/** What is odd in any language with an alphabet. */
function surpriseOfShape(word: string): number {
  let surprise = 0;
  for (const sign of word.match(/[^\p{L}\p{M}\0-\x7f]|[µºª]/gu) ?? []) surprise += surpriseOfSign(sign);
  const isLatin = /(?![\0-\x7fµºª])\p{sc=Latin}/u.test(word);
  const crowding = isLatin ? count(word, /[^\0-\x7f](?=[^\0-\x7f])|[^\0-\x7f](?=[^\0-\x7f]{2})|^[^a-z]+$/gi) : 0;
  return (
    surprise +
    SURPRISE.crowdedAccents * crowding +
    SURPRISE.crowdedSigns * count(word, /[^\p{L}\p{M}\0-\x7f\xa0]{2}/gu) +
    SURPRISE.signWithinWord * count(word, SIGN_WITHIN_WORD) +
    SURPRISE.capitalWithinWord *
      count(word, /\p{Ll}(?![A-Z])\p{Lu}|(?![a-zµß])\p{Ll}\p{Lu}|\p{Lu}{2}(?![a-zß])\p{Ll}/gu) +
    SURPRISE.mixedScripts * count(word, /[a-zA-Z][^\P{L}\p{sc=Latin}µ]|[^\P{L}\p{sc=Latin}µ][a-zA-Z]/gu)
  );
}

function surpriseOfSign(sign: string): number {
  if (USUAL_SIGNS.test(sign)) return SURPRISE.usualSign;
  return /[\p{C}\ufffd]/u.test(sign) ? SURPRISE.noCharacter : SURPRISE.rareSign;
}

export function surpriseInCharacters(
  words: Uint8Array[],
  { everyday, frequent }: CharacterSet,
  decode: Decoder,
): number {
  const known = charactersBetween(everyday, decode);
  const surpriseOf = (character: string): number => {
    if (/[ｦ-ﾟ]/.test(character)) return SURPRISE.halfWidthKana;
    if (!/\p{L}/u.test(character)) return surpriseOfSign(character) + SURPRISE.usualSign;
    if (frequent.test(character.normalize("NFD"))) return SURPRISE.frequentCharacter;
    return known.has(character) ? SURPRISE.everydayCharacter : SURPRISE.rareCharacter;
  };
  let surprise = 0;
  for (const bytes of words) {
    const word = decode(bytes);
    // A second byte may look like ASCII, for which the alphabets are not charged.
    surprise -= SURPRISE.asciiLetter * (bytes.filter((byte) => byte < 0x80).length - count(word, /[\0-\x7f]/g));
    for (const character of word.match(/[^\0-\x7f]/gu) ?? []) surprise += surpriseOf(character);
    surprise += SURPRISE.mixedScripts * count(word, /[a-z][^\0-\x7f]|[^\0-\x7f][a-z]/gu);
  }
  return surprise;
}

function charactersBetween({ first, last, leastSecondByte }: CharacterSet["everyday"], decode: Decoder): Set<string> {
  const bytes: number[] = [];
  for (let pair = first; pair <= last; pair++) {
    // A line end after each pair keeps one that means nothing from swallowing the next.
    if ((pair & 0xff) >= leastSecondByte) bytes.push(pair >> 8, pair & 0xff, 0x0a);
  }
  return new Set(decode(Uint8Array.from(bytes)));
}

function count(text: string, pattern: RegExp | undefined): number {
  return (pattern && text.match(pattern)?.length) ?? 0;
}
