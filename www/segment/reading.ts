// What was guessed in reading a file, and the controls that overrule it.
import type { ReadTableOptions } from "kcentroids/table";
import type { Overview, Source } from "../study/types.js";
import { byId, field, fillList, fillSelect, keepingFocus, make } from "../ui/dom.js";

type Choices = [label: string, value: unknown][];

const NOTES_IN_SIGHT = 2;

const CONTROLS: [option: keyof ReadTableOptions, label: string, choices: Choices][] = [
  ["delimiter", "Separator", Object.entries({ Comma: ",", Semicolon: ";", Tab: "\t", Bar: "|", Spaces: " " })],
  ["decimal", "Decimal mark", Object.entries({ "Point (1.5)": ".", "Comma (1,5)": "," })],
  ["header", "First row", Object.entries({ "Column names": true, Data: false })],
  ["rowLabels", "First column", Object.entries({ "Row labels": true, Data: false })],
  ["skipLines", "Lines above the table", Array.from({ length: 11 }, (_, count) => [String(count), count])],
  ["skipFooter", "Rows of totals", Array.from({ length: 6 }, (_, count) => [String(count), count])],
  [
    "encoding",
    "Encoding",
    Object.entries({
      "UTF-8": "utf-8",
      "UTF-16": "utf-16le",
      Western: "windows-1252",
      "Western (Mac)": "macintosh",
      "Central European": "windows-1250",
      Cyrillic: "windows-1251",
      Greek: "windows-1253",
      Turkish: "windows-1254",
      Hebrew: "windows-1255",
      Arabic: "windows-1256",
      Baltic: "windows-1257",
      Japanese: "shift_jis",
      Chinese: "gb18030",
      "Chinese (Big5)": "big5",
      Korean: "euc-kr",
    }),
  ],
];

/** There is no `table` if the source could not be read, and no `source` for a project, whose table has been read. */
export function showReading(
  source: Source | undefined,
  table: Overview | undefined,
  reread: (source: Source) => void,
): void {
  const notes = table?.notes.map(({ message }) => message) ?? [];
  fillList(byId("notes"), notes.slice(0, NOTES_IN_SIGHT));
  fillList(byId("more-notes-list"), notes.slice(NOTES_IN_SIGHT));
  byId("more-notes").hidden = notes.length <= NOTES_IN_SIGHT;
  byId("reading").hidden = !source;
  if (!source) return;
  byId("reading-title").textContent = `Change how ${source.name} is read`;

  const change = (option: string, value: unknown): void =>
    reread({ ...source, options: { ...source.options, [option]: value } });
  const sheets: Choices = table?.source.sheets?.map((name) => [name, name]) ?? [];
  const controls = sheets.length > 1 ? [["sheet", "Sheet", sheets] as const, ...CONTROLS] : CONTROLS;
  const fields = controls.map(([option, label, listed]) => {
    const choices: Choices = [["Automatic", undefined], ...listed];
    const select = make("select", { id: `read-${option}` });
    const current = choices.findIndex(([, value]) => value === source.options[option]);
    fillSelect(
      select,
      choices.map(([name], index) => [String(index), name]),
      String(current),
    );
    select.addEventListener("change", () => change(option, choices[select.selectedIndex][1]));
    return field(label, select);
  });

  const missing = make("input", { id: "read-missing", placeholder: "-99, refused" });
  missing.value = source.options.missing?.join(", ") ?? "";
  missing.addEventListener("change", () => {
    const words = missing.value.split(",").flatMap((word) => word.trim() || []);
    change("missing", words.length > 0 ? words : undefined);
  });

  keepingFocus(() => byId("reading-options").replaceChildren(...fields, field("Also missing", missing)));
}
