// Titles and notes above a table.
import { isSplitSentence, type Sample } from "./sample.js";

const MOST_TITLE_ROWS = 100;
/** Notes such as `Wave,3,Year,2024` can pass for data, but not many of them. */
const MOST_NOTES_LIKE_DATA = 2;
const NOTE_OPENING = /^(notes?|source|export(ed)?|generated|prepared|printed|created|report|confidential|draft)( |$)/i;

/** `namesByNumber` tells whether a row is a header of years or the like. */
export function countTitleRows(
  sample: Sample,
  header: boolean | undefined,
  namesByNumber: (row: number) => boolean,
): number {
  const last = Math.min(MOST_TITLE_ROWS, sample.rows.length - 2);
  let first = 0;
  while (first < last && looksLikeTitle(sample, first)) first++;

  // In a table of two or three columns, details such as `Exported:,2024-05-01` are as wide as the data.
  const isDetail = (row: number): boolean => sample.filled(row) <= 2;
  const opensTable = (row: number): boolean =>
    sample.hasLabels(row) && !sample.hasValues(row) && !looksLikeTitle(sample, row) && sample.fitting(row + 1) > 0;
  for (let row = first; row < last && isDetail(row) && !opensTable(row); row++) {
    const endsDetails = sample.followsGap(row + 1) || String(sample.rows[row].cells[0]).trim().endsWith(":");
    if (endsDetails && opensTable(row + 1)) return row + 1;
  }
  if (first === 0 || (header !== false && (sample.hasLabels(first) || namesByNumber(first)))) return first;

  // With no evident header below them, short rows may be sparse data, or a header that names few columns.
  const isLoneText = (row: number): boolean => sample.filled(row) === 1 && !sample.hasValues(row);
  const isSetApart = sample.followsGap(first) && (isLoneText(0) || sample.typed.size === 0);
  let titles = 0;
  while (titles < first && (isLoneText(titles) || (isSetApart && isDetail(titles)))) titles++;
  return titles;
}

/** A comment, or a row that fills too few cells to name the columns. */
function looksLikeTitle(sample: Sample, row: number): boolean {
  const { cells } = sample.rows[row];
  const filled = sample.filled(row);
  const precedesNames = sample.hasLabels(row + 1);
  if (sample.width > 1 && /^(#|\/\/) /.test(String(cells[0])) && precedesNames) return true;
  if (sample.width === 2) return filled === 1 && (cells.length === 1 || precedesNames);
  return filled * 2 <= sample.width || (filled === 2 && precedesNames && !sample.hasLabels(row));
}

/**
 * The row that names the columns, if what was taken for the header is a note as wide as a header. `top` and
 * `dataStart` are the rows that were taken for the table's first and for its first of data.
 */
export function findHeaderBelowNotes(sample: Sample, top: number, dataStart: number): number | undefined {
  const isSound = (row: number): boolean => sample.isFull(row) && !sample.hasValues(row) && !readsAsNote(sample, row);
  let likeData = 0;
  let found: number | undefined;
  for (let row = dataStart; row < Math.min(MOST_TITLE_ROWS, sample.rows.length - 1); row++) {
    if (sample.looksLikeData(row)) {
      if (found !== undefined || ++likeData > MOST_NOTES_LIKE_DATA) break;
    } else if (row > top && sample.namesColumns(row)) {
      const isSetApart = sample.followsGap(row) && !sample.followsGap(row + 1);
      const isLongerThanNotes = sample.rows.length - row > 2 * (row - top);
      const isBelowNotes =
        isSetApart || !isSound(top) || dataStart === top || (row > dataStart && sample.typed.size > 1);
      const fitsBetter =
        sample.typed.size > 2 && sample.filled(top) > sample.width && sample.variety(row) >= sample.width;
      if (likeData > 0 ? !((isSetApart || fitsBetter) && isLongerThanNotes) : !isBelowNotes) continue;
      if (isSound(row) && !sample.followsGap(row + 1)) return row;
      found = row;
    }
  }
  return found;
}

/** A sentence that was split at its commas, details such as `Author: Ann`, or more cells than the table has. */
export function readsAsNote(sample: Sample, row: number): boolean {
  const cells = sample.rows[row].cells.map((cell) => String(cell ?? ""));
  if (isSplitSentence(cells) && !isSplitSentence(sample.rows[row + 1]?.cells ?? [])) return true;
  if (cells.length > sample.reach) return true;
  const details = cells.filter((text) => /\p{L}:( |$)/u.test(text)).length;
  return (
    details * 3 >= cells.length ||
    (NOTE_OPENING.test(cells[0]) && cells[0].split(" ").length > 1) ||
    /^\S+( \S+){3,}(?<![?\])])$/.test(cells[0].slice(0, 200))
  );
}
