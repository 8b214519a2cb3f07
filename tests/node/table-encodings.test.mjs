// Code pages, and stray bytes.
import assert from "node:assert/strict";
import { test } from "node:test";
import { readTable } from "kcentroids/table";
import { assertFails } from "../helpers/assert.mjs";

/** Encodes by looking each character up among all that the platform decodes. */
function encoder(encoding) {
  const decoder = new TextDecoder(encoding);
  const table = new Map();
  const isWide = !/^windows|^mac/.test(encoding);
  for (let code = isWide ? 0xfefe : 0xff; code >= 0x80; code--) {
    const bytes = code > 0xff ? [code >> 8, code & 0xff] : [code];
    table.set(decoder.decode(Uint8Array.from(bytes), { stream: true }) + decoder.decode(), bytes);
  }
  return (text) => Buffer.from([...text].flatMap((character) => table.get(character) ?? character.charCodeAt(0)));
}
const tableOf = (words) => `n;word\r\n${words.map((word, row) => `${row + 2};${word}\r\n`).join("")}`;
const wordsIn = (bytes, options) => readTable(bytes, options).original.map(({ word }) => word);

const TEXTS = {
  "windows-1252": [
    "Søren|Hélène|José|Müller",
    "João|Conceição|São Paulo",
    "Þórður|Guðrún",
    "m²|20 °C|½|µg|£5|Acme®|nº 1|“so” – so",
    ...[
      "Køge",
      "Genève",
      "España",
      "città",
      "Forlì",
      "Perù",
      "Åre",
      "œuf",
      "Straße",
      "à",
      "Ñuñoa",
      "Bjørn",
      "Næstved",
      "3ª",
      "m³",
    ],
  ],
  "windows-1250": [
    "Łódź|Kraków|Białystok",
    "Plzeň|Třebíč|Děčín",
    "Győr|Hódmezővásárhely|nő",
    "Đurđa|Kovačić",
    "Iaşi|Bacău|Constanţa",
  ],
  "windows-1251": ["Москва", "да|нет", "Київ|Львів", "ИВАНОВ|ПЕТРОВА", "Ж|М|Ж|Ж", "Пловдив|София"],
  "windows-1253": ["Αθήνα|Πάτρα", "ΝΑΙ|ΟΧΙ", "Άνδρας|Γυναίκα"],
  "windows-1254": ["İstanbul|Muğla|Şanlıurfa", "Kadın|Erkek|Hayır"],
  gbk: ["男|女|女", "北京|上海|广州", "满意|不满意"],
  big5: ["男|女|女", "台北市|高雄市", "滿意|不滿意"],
  shift_jis: ["男|女|女", "東京|大阪", "はい|いいえ", "ﾔﾏﾀﾞ ﾀﾛｳ|ｽｽﾞｷ ﾊﾅｺ"],
  "euc-kr": ["남|여|여", "서울|부산", "김민수|이영희"],
  macintosh: ["Köln|München|Zürich"],
};
for (const [encoding, texts] of Object.entries(TEXTS)) {
  test(`${encoding} needs no option`, () => {
    const encode = encoder(encoding);
    for (const words of texts.map((text) => text.split("|"))) {
      const bytes = encode(tableOf(words));
      assert.deepEqual(wordsIn(bytes), words);
      const { source, notes } = readTable(bytes);
      assert.equal(source.encoding, encoding);
      assert.ok(
        notes[0].code === "ENCODING" && notes[0].message.includes(`"${words[0].split(" ")[0]}"`),
        notes[0].message,
      );
    }
  });
}

test("all of Windows' Korean code page is read", () => {
  const bytes = Buffer.concat([Buffer.from("n;word\n2;"), Buffer.from("8141b0a18c63b9e6c652a2e6", "hex")]);
  for (const encoding of ["euc-kr", "cp949"]) assert.deepEqual(wordsIn(bytes, { encoding }), ["갂가똠방힣€"]);
});

test("readings that are as good as each other need the option", () => {
  const bytes = encoder("windows-1255")(tableOf(["יוסף גרוסמן", "נויה כהן"]));
  assertFails(() => readTable(bytes), "AMBIGUOUS_TABLE", /line 2 may have .*"יוסף" \(windows-1255\).*"encoding"/);
  assert.equal(wordsIn(bytes, { encoding: "windows-1255" })[1], "נויה כהן");
});

test("stray bytes neither refuse a file nor change the rest of it", () => {
  const bodies = [
    [["tea", "cake"], Buffer.from],
    [["Köln", "Zürich"], Buffer.from],
    [["東京", "大阪"], Buffer.from],
    [["Москва", "Тверь"], Buffer.from],
    [["Köln", "Zürich"], encoder("windows-1252")],
    [["Москва", "Тверь"], encoder("windows-1251")],
    [["東京都", "大阪府", "北海道"], encoder("shift_jis")],
  ];
  for (const [words, encode] of bodies) {
    for (const stray of ["8ce6", "ff", "fffe", "81", "9d90", "c3", "e280", "a0a0"]) {
      const bytes = Buffer.concat([encode(`${tableOf(words)}9;Why?`), Buffer.from(stray, "hex"), encode("\r\n")]);
      assert.deepEqual(wordsIn(bytes).slice(0, -1), words, stray);
      assert.match(wordsIn(bytes).at(-1), /^Why\?/);
    }
  }
});

test("an encoding that is named must be known, and must fit", () => {
  const bytes = Buffer.from(tableOf(["Köln"]), "latin1");
  assertFails(() => readTable(bytes, { encoding: "klingon" }), "INVALID_OPTION", /encoding/);
  assertFails(() => readTable(bytes, { encoding: "utf-8" }), "INVALID_TABLE", /not valid/);
});
