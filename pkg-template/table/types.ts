/** One cell. `null` is missing. */
export type Cell = string | number | boolean | null;

/** One row, by column name. */
export type TableRow = Record<string, Cell>;

/**
 * What a column holds.
 * - `"numeric"`: numbers.
 * - `"binary"`: booleans for yes and no, or the numbers 0 and 1.
 * - `"nominal"`: categories, as strings.
 * - `"identifier"`: names, codes or free text that tell rows apart. Not a variable.
 * - `"date"`: dates or times, as strings. Not a variable.
 * - `"mixed"`: numbers with stray words among them, each kept as it is until you choose a type.
 * - `"empty"`: no value at all. Not a variable.
 */
export type TableColumnType = "numeric" | "binary" | "nominal" | "identifier" | "date" | "mixed" | "empty";

/** The types that the option `columns` can give to a column. */
export type ChosenColumnType = Exclude<TableColumnType, "mixed" | "empty">;

export type TableFormat = "csv" | "json" | "xlsx" | "xls" | "ods" | "sav";

export type DecimalMark = "." | ",";

/** One member of the records in `rows`. */
export interface TableColumn {
  /** Unique in the table. */
  name: string;
  type: TableColumnType;
  /**
   * The type as `kcca`'s option `columns` takes it. It is `"ignore"` for identifiers, dates, empty columns, and the
   * columns that a survey tool keeps for itself.
   */
  role: "numeric" | "binary" | "nominal" | "ignore";
  /** How many rows have no value. */
  missing: number;
  /** How many different values the other rows have. */
  distinct: number;
  /** The sign or unit that stood beside the numbers, such as `"%"`, `"€"` or `"kg"`. */
  unit?: string;
  /** The text of the question, or the variable's label, where the file has one. */
  label?: string;
  /** The same for all columns of one question, such as its tick boxes or the rows of a grid. */
  question?: string;
  /** For cells that list several answers: the choices, commonest first. `splitAnswers` takes a cell apart. */
  choices?: string[];
  /** What stands between the answers of one cell. It is set whenever `choices` is. */
  separator?: string;
  /** The categories from low to high, where the file gives them an order. */
  levels?: string[];
}

/** A guess that `readTable` made, or something that it left out. */
export interface TableNote {
  /** Stable, such as `"DECIMAL_COMMA"`. Later releases may add codes. */
  code: string;
  message: string;
  /** The option that overrides the guess, if there is one. */
  option?: keyof ReadTableOptions;
  /** The column, if the note is about just one. */
  column?: string;
}

/** How the input was read. */
export interface TableSource {
  /** `"csv"` is any separated text, and `"json"` includes JSON Lines. */
  format: TableFormat;
  /** For text that came as bytes, and for an SPSS file. */
  encoding?: string;
  /** For separated text, unless it is one column with commas in its cells. */
  delimiter?: string;
  /** The decimal mark of numbers that came as text. */
  decimal: DecimalMark;
  /** The sheet of a workbook, or the list in a JSON object, that was read. */
  sheet?: string;
  /** All that there are to choose from. */
  sheets?: string[];
  /** The names in `original`, in the file's order. Row labels are named `""`. */
  header: string[];
}

/** The result of `readTable`. It is plain data, so it can be posted to or from a worker. */
export interface Table {
  /** Records ready for `kcca`: numbers, booleans for yes and no, strings, and `null` for missing. */
  rows: TableRow[];
  /** The members of each record, in the file's order. */
  columns: TableColumn[];
  /** Every guess, and everything that was left out. */
  notes: TableNote[];
  /** The same rows with their cells as they came, row labels included, for `writeCsv`. */
  original: TableRow[];
  source: TableSource;
}

/** Each option replaces a guess. Lines, and the rows of a sheet, count from 1 as in an editor. */
export interface ReadTableOptions {
  /** `"csv"` is any separated text, and `"json"` includes JSON Lines. Default: by the content. */
  format?: TableFormat;
  /** A label that `TextDecoder` knows, such as `"windows-1251"`. Default: detected. */
  encoding?: string;
  /** What separates cells; `" "` is any run of spaces. Default: comma, semicolon, tab, `|` or spaces. */
  delimiter?: string;
  /** The decimal mark; the other mark then groups thousands. Default: as the numbers show. */
  decimal?: DecimalMark;
  /** Whether `12%` is 0.12 or 12. Default: `"fraction"`, unless the column's name says percent. */
  percent?: "fraction" | "number";
  /** A workbook's sheet, or a list in a JSON object, by name or index from 0. Default: the first with a table. */
  sheet?: string | number;
  /** How many lines stand above the table, blank ones included. Default: those that look like titles. */
  skipLines?: number;
  /** How many rows to drop at the end, not counting empty ones. Default: totals and footnotes. */
  skipFooter?: number;
  /** Whether the first row, and only that, names the columns. Default: unless it looks like data. */
  header?: boolean;
  /** Whether the first column labels the rows, and so stays out of `rows`. Default: if it has no name. */
  rowLabels?: boolean;
  /** More spellings of a missing value, such as `["-99", "refused"]`. */
  missing?: readonly (string | number)[];
  /** Usual spellings of a missing value that are real values here, such as `["NA"]`. */
  notMissing?: readonly string[];
  /** Whether categories that differ only in letter case, spacing or a final period are one. Default: `true`. */
  mergeSpellings?: boolean;
  /** Types by column name. Under `"numeric"`, a cell that is no number becomes missing. Default: inferred. */
  columns?: Readonly<Record<string, ChosenColumnType>>;
}

/** One sheet for `writeXlsx`. */
export interface WorkbookSheet {
  /** At most 31 characters, and none of `\ / ? * [ ] :`. Default: `"Sheet1"`, `"Sheet2"` and so on. */
  name?: string;
  /** Records of strings, numbers, booleans, dates and `null`. */
  rows: readonly object[];
  /** The columns to write, in order. Default: every member of any record, in order of appearance. */
  columns?: readonly string[];
  /** How to show numbers and dates, by column name, as a spreadsheet's format code such as `"0.0%"`. */
  formats?: Readonly<Record<string, string>>;
  /** Whether text that is wider than its column goes on in further lines. Default: `false`. */
  wrap?: boolean;
}

export interface WriteCsvOptions {
  /** The columns to write, in order. Default: every member of any record, in order of appearance. */
  columns?: readonly string[];
  /** What separates cells. Default: `","`. */
  delimiter?: string;
  /** The decimal mark for values of type number. Default: `"."`. */
  decimal?: DecimalMark;
  /** Starts the text with the mark by which Excel recognises UTF-8. Default: `false`. */
  byteOrderMark?: boolean;
}
