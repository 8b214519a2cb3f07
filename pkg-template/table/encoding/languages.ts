// How the languages of each code page spell, as far as it takes to tell a right reading from a wrong one.

export interface Alphabet {
  /** The letters beyond ASCII, in lower case, the commonest first. */
  letters: string;
  /** Spellings that are rare in the language. */
  odd?: RegExp;
  /** How much evidence it takes to prefer it to the other languages of its code page. */
  rarity?: number;
}

/** A language whose characters take two bytes. */
export interface CharacterSet {
  /** The first and last pair of bytes of the characters in everyday use, which the standards list first. */
  everyday: { first: number; last: number; leastSecondByte: number };
  /** The characters that are far commoner than the others. */
  frequent: RegExp;
}

export interface CodePage {
  encoding: string;
  /** What chardet calls it, or a relative with the letters in the same places. */
  aliases?: string[];
  /** How much evidence it takes to prefer it to Windows-1252, in the units of `surprise`. */
  rarity: number;
  spelling: Alphabet[] | CharacterSet;
}

const WEST: Alphabet[] = [
  { letters: "üäöß", odd: /(?<![aeiouäöü])ß/g }, // German
  { letters: "éèàçêôîâûëïœù", odd: /à.|ù.|è(?![^aeiou]{1,3}e|s$|$)|ê$|ç[^aou]|(?<![aeiou])ï|œ[^uid]|ê[^mtlnvcp]/g }, // French
  { letters: "íóáéñúü", odd: /ñ(?![aeiouáéíóú])|[áéíóú].*[áéíóú]/g }, // Spanish
  { letters: "ãçáéíóêõúâôà", odd: /ã[^oes]|(?<!ã.*)õ(?!e)|ç[^aouãõáóú]|à./g }, // Portuguese
  { letters: "àèòùìé", odd: /[àèòùì]./g }, // Italian
  { letters: "àéèóíçòúïü", odd: /ç[^aouà]|[àèò].*[àèòíéóú]|^[àèò]|[àèò][aeio]/g, rarity: 2 }, // Catalan
  { letters: "äöåé" }, // Swedish and Finnish
  { letters: "øåæé", odd: /[aiou][øæ]|[øæå][aiouáéí]|(?<=..)æ$/g }, // Danish and Norwegian
  { letters: "ëéïèö", odd: /(?<![aeiou])[ëï]|è(?![^aeiou]{1,3}e|$)/g }, // Dutch
];
const NORTH_WEST: Alphabet[] = [
  { letters: "óðáíöúéæþý", odd: /^ð|þ(?![aeiouyáéíóúýæöjrv])|[aeiou][þýæ]/g, rarity: 4 }, // Icelandic
  { letters: "äõüöšž", odd: /õ$|ž[^aeiou]/g, rarity: 4 }, // Estonian
];
const CENTRAL: Alphabet[] = [
  { letters: "łóęążśćńź", odd: /^[ąęń]|[ćśńź][aeiouy]|[aeouy][ąę]|[ąę][aeiouy]|ó$/g }, // Polish
  {
    letters: "áíéěčřýšžůúňťďó",
    odd: /[aeiou]ě|ě[aeio]|^[ěůý]|[^aeiouyáéíěůýúrln]č[^aeiouáéíůtl]|.[^aeiouyáéíůúě]ř[^aeiouáéíů]|^[^aeiouáú]ř[^aeiouáéíů]/g,
  }, // Czech
  { letters: "áíčéýšžúľťňôóďäĺŕ", odd: /[^aeiouyáéíýúôrln]č[^aeiouáéíútl]|ŕ$|[aeiou][ĺŕ]|[ĺŕ][aeiou]/g }, // Slovak
  { letters: "áéóöőíüúű" }, // Hungarian
  { letters: "čćšžđ", odd: /[^aeiourlnš]č[^aeiourl]|[^aeiouš]ć[^aeiou]/g }, // Croatian and Slovene
  { letters: "ăţşîâ", odd: /ăo|[^e]î(?!n)./g }, // Romanian
  { letters: "üäöß" }, // German
];
const CYRILLIC: Alphabet[] = [
  { letters: "оаеинртслвкмдпуяыгзбьчйхжшюцщфэъё", odd: /^[ыьъ]|[аеиоуыэюя][ыьъ]|[^аеёиоуыэюя]й|^[^аеёиоуыэюя]{2,}$/g }, // Russian
  { letters: "аоніиверткслдмупяьзгбчйхжшцюїєщфґ", odd: /^[иь]|[аеиіоуюя]ь|[^аеєиіїоуюя]й|^[^аеєиіїоуюя]{2,}$/g }, // Ukrainian
  { letters: "аиоенртсвлкдпмязгъбучцйжфшщхюјњљћђџўѓќ", odd: /[аеиоуъюя]ъ|[^аеиоуъюя]й|^[^аеиоуъюяр]{2,}$/g }, // Bulgarian and others
];
const GREEK: Alphabet = {
  letters: "αοιτνερσςκλμπηυίάγδέόήωύχφθβώζξψϊϋΐΰ",
  odd: /ς.|[άέήίόύώ].*[άέήίόύώ]|[^ςναεηιουωάέήίόύώ]$/g,
};

/** Characters of names, places, answers and headings. */
const CHINESE =
  "的一是不否有在人大中小上下男女年月日市省区县山海南北西京州天王李林黄高子文生工公司名姓性地金品新民安平明成化" +
  "周徐朱胡何郭曹梁宋唐玉秀英芳梅玲敏志建雅婷怡淑惠美俊";
const JAPANESE = /^[ぁ-ヶー男女性年月日名氏市区町村県都東京大阪山川田中本藤木野子]/;

export const CODE_PAGES: CodePage[] = [
  { encoding: "windows-1252", aliases: ["ISO-8859-1"], rarity: 0, spelling: [...WEST, ...NORTH_WEST] },
  { encoding: "windows-1250", aliases: ["ISO-8859-2"], rarity: 2, spelling: CENTRAL },
  { encoding: "windows-1251", rarity: 1, spelling: CYRILLIC },
  { encoding: "windows-1253", aliases: ["ISO-8859-7"], rarity: 3, spelling: [GREEK] },
  {
    encoding: "windows-1254",
    aliases: ["ISO-8859-9"],
    rarity: 1,
    spelling: [{ letters: "ıüşçğöiâî", odd: /^ğ|[aeiou]ı|ı[aeiou]|[áéíóú]/g }],
  },
  {
    encoding: "windows-1255",
    aliases: ["ISO-8859-8"],
    rarity: 4,
    spelling: [{ letters: "יוהלרמאתבנשדעקםסחפכןגטצזךףץ", odd: /[ךםןףץ].|.[כמנצ]$/g }],
  },
  {
    encoding: "windows-1256",
    rarity: 4,
    spelling: [{ letters: "اليمرنوةبتدعسهفكقحجأشصطزخإىغضثذئءآظؤپچکگژ", odd: /[ةى]./g }],
  },
  {
    encoding: "windows-1257",
    rarity: 3,
    spelling: [
      { letters: "ėšųžūčąįę", odd: /[aeou][ėųąę]/g }, // Lithuanian
      { letters: "āēīšūņļžķģč", odd: /[aeou][āēīū]|[āēīū][aeou]/g }, // Latvian
    ],
  },
  {
    encoding: "windows-874",
    rarity: 4,
    spelling: [{ letters: "านรอกเง่มัวิย้ลีดทสตะบปคหพแุจ์ชขูใไโ็ืำศึถณธผซษภญฟฐฉฝฮฤฏฎ๊ฑฒฬฆๆฯ๋ฌ", odd: /^[\p{M}าะ]|[เแโใไ]$/gu }],
  },
  { encoding: "iso-8859-2", rarity: 6, spelling: CENTRAL },
  { encoding: "macintosh", rarity: 6, spelling: WEST },
  { encoding: "koi8-r", aliases: ["KOI8-R"], rarity: 7, spelling: CYRILLIC },
  { encoding: "ibm866", rarity: 6, spelling: CYRILLIC },
  {
    encoding: "gbk",
    aliases: ["GB18030"],
    rarity: 1,
    spelling: {
      everyday: { first: 0xb0a1, last: 0xd7f9, leastSecondByte: 0xa1 },
      frequent: new RegExp(`[${CHINESE}国东张刘陈别龄号门员业杨赵吴孙马罗丽红华伟军]`),
    },
  },
  {
    encoding: "big5",
    aliases: ["Big5"],
    rarity: 2,
    spelling: {
      everyday: { first: 0xa440, last: 0xc67e, leastSecondByte: 0x40 },
      frequent: new RegExp(`[${CHINESE}國東張劉陳別齡號台縣區員業楊趙吳孫馬羅麗紅華偉軍]`),
    },
  },
  {
    encoding: "shift_jis",
    aliases: ["Shift_JIS"],
    rarity: 1,
    spelling: { everyday: { first: 0x889f, last: 0x9872, leastSecondByte: 0x40 }, frequent: JAPANESE },
  },
  {
    encoding: "euc-jp",
    aliases: ["EUC-JP"],
    rarity: 7,
    spelling: { everyday: { first: 0xb0a1, last: 0xcfd3, leastSecondByte: 0xa1 }, frequent: JAPANESE },
  },
  {
    encoding: "euc-kr",
    aliases: ["EUC-KR"],
    rarity: 1,
    // Taken apart: syllables of plain letters, with no final consonant or a usual one.
    spelling: {
      everyday: { first: 0xb0a1, last: 0xc8fe, leastSecondByte: 0xa1 },
      frequent: /^[ᄀᄂᄃᄅᄆᄇᄉᄋᄌᄎ-ᄒ][ᅡᅢᅥ-ᅧᅩᅪᅮᅳᅵ][ᆨᆫᆯᆷᆼ]?$/,
    },
  },
];
