/** A map by cell. Categories are often small whole numbers, which an array finds several times faster than a `Map`. */
export class CellMemo<T> {
  readonly #small: (T | undefined)[] = new Array(64).fill(undefined);
  readonly #others = new Map<unknown, T>();

  get(cell: unknown): T | undefined {
    return isSmall(cell) ? this.#small[cell | 0] : this.#others.get(cell);
  }

  set(cell: unknown, value: T): void {
    if (isSmall(cell)) this.#small[cell | 0] = value;
    else this.#others.set(cell, value);
  }
}

function isSmall(cell: unknown): cell is number {
  return typeof cell === "number" && (cell & 63) === cell;
}
