// Sixty rows in three plain groups, in the forms that the families need.

export const groups: number[] = Array.from({ length: 60 }, (_, row) => row % 3);

const CENTRES = [
  [2, 20, 10],
  [20, 2, 10],
  [30, 30, 2],
];
const noise = (row: number, column: number): number => ((row * row * (column + 3) + row * 7) % 61) / 61;

export const rows: number[][] = groups.map((group, row) => CENTRES[group].map((at, column) => at + noise(row, column)));
export const plane: number[][] = rows.map(([x, y]) => [x, y]);
export const counts: number[][] = rows.map((row) => row.map(Math.round));
export const shares: number[][] = rows.map((row) => row.map((value) => value / 32));
export const answers: number[][] = groups.map((group, row) =>
  [0, 1, 2, 3, 4, 5].map((column) => Number(column % 3 === group || noise(row, column) > 0.9)),
);
export const weights: number[] = groups.map((_, row) => 1 + (row % 2));

export const people = rows.map(([income, spending], row) => ({
  id: `person ${row}`,
  income,
  spending,
  town: ["Oslo", "Lima", "Pune"][groups[row]],
  size: ["S", "M", "L"][groups[row]],
  member: groups[row] === 0,
  hour: (8 * groups[row] + (row % 2)) % 24,
}));
