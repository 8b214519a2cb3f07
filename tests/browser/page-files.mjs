// Invented files for the page's tests, and a way to run the code that it writes.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readTable } from "kcentroids/table";

/** Windows-1252 with a title, semicolons, decimal commas, codes, gaps, loose spelling, a formula and markup. */
export const MESSY = Buffer.from(
  [
    "Kundenübersicht 2024",
    "",
    "Nr;Größe;Umsatz;Abo;<b>Notiz</b>",
    ...Array.from({ length: 40 }, (_, row) => {
      const isBig = row % 2 === 1;
      const size = row === 6 ? "n/a" : `${isBig ? 9 : 1},${row % 7}`;
      const answer = isBig ? ["yes", "YES "][row % 3 ? 0 : 1] : "no";
      return `0${1000 + row};${size};${isBig ? "8.1" : "1.2"}${10 + row},50;${answer};${isBig ? "=1+1" : "<img src=x>"}`;
    }),
  ].join("\r\n"),
  "latin1",
);

/** Spread like a bell from -1.5 to 1.5, and the same every time. */
export function noise(row, column) {
  const uniform = (salt) => Math.abs(Math.sin(row * 12.9898 + column * 78.233 + salt) * 43_758.5453) % 1;
  return uniform(1) + uniform(2) + uniform(3) - 1.5;
}

/** Three plain groups of members, of a half, a third and a sixth. The first has a weight of 1, and the others of 3. */
export function members(count = 240) {
  return Array.from({ length: count }, (_, row) => {
    const group = [0, 0, 0, 1, 1, 2][row % 6];
    return {
      "Member ID": `M-${7000 + row}`,
      Born: [1970, 1985, 2000][group] + Math.round(3 * noise(row, 0)),
      "Visits a year": Number(([20, 60, 40][group] + 5 * noise(row, 1)).toFixed(1)),
      "Visit length": Number(([30, 45, 90][group] + 6 * noise(row, 2)).toFixed(1)),
      Plan: ["Basic", "Plus", "Family"][row % 17 === 0 ? (group + 1) % 3 : group],
      Town: ["Graz", "Linz"][Math.floor(row / 6) % 2],
      Factor: group === 0 ? 1 : 3,
    };
  });
}

export function segmentsIn({ bytes }) {
  return readTable(bytes).original.map(({ segment }) => segment.replace(/^'/, ""));
}

export function scratchFolder(t) {
  const folder = mkdtempSync(join(tmpdir(), "kcentroids-page-"));
  t.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Runs downloaded code in a folder that holds the file, and gives the lines that it prints. */
export function runRecipe(t, code, name, content) {
  const cwd = scratchFolder(t);
  writeFileSync(join(cwd, name), content);
  const input = String(code).replace(/"(kcentroids[/\w]*)"/g, (_, entry) => JSON.stringify(import.meta.resolve(entry)));
  return execFileSync(process.execPath, ["--input-type=module"], { cwd, input, encoding: "utf8" }).trim().split("\n");
}
