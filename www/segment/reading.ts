// What was guessed in reading a file, and the controls that overrule it.
import type { ReadTableOptions, Table } from "kcentroids/table";
import { byId, fillList, fillSelect, make } from "../ui/dom.js";
import type { Source } from "./sheet.js";

type Choices = [label: string, value: unknown][];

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

/** `table` is absent if the source could not be read. */
export function showReading(source: Source, table: Table | undefined, reread: (source: Source) => void): void {
  byId("reading-title").textContent = `Change how ${source.name} is read`;
  fillList(byId("notes"), table?.notes.map(({ message }) => message) ?? []);

  // Other options may give other columns, so the types that were set for these no longer apply.
  const change = (option: string, value: unknown): void =>
    reread({ ...source, options: { ...source.options, columns: undefined, [option]: value } });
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

  const focused = document.activeElement?.id;
  byId("reading-options").replaceChildren(...fields, field("Also missing", missing));
  if (focused) document.getElementById(focused)?.focus();
}

function field(label: string, control: HTMLElement): HTMLElement {
  return make("div", { class: "field" }, make("label", { for: control.id }, label), control);
}
