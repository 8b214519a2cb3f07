export const MEBIBYTE = 2 ** 20;
/** That of `readTable`. The page checks it first, so that a huge file is never loaded. */
export const LARGEST_FILE = 256 * MEBIBYTE;
/** More points would add nothing to a map but the time to draw it. */
export const MOST_DRAWN_ROWS = 10_000;
export const ROWS_IN_A_PAGE = 10;
export const MOST_LISTED_COLUMNS = 80;
