// Which k each criterion of chooseK picks on labelled data, and on data without clusters.
//   npx tsx bench/criteria.ts [FOLDER or FILE]...
// Reads every CSV file whose last column is named `class`. The argument `none` adds the data without clusters.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { type ChooseKOptions, type Criterion, chooseK, comparePartitions, type Data } from "kcentroids";

/** `undefined` is the default rule. */
const CRITERIA: (Criterion | undefined)[] = [
  undefined,
  "calinskiHarabasz",
  "silhouette",
  "gap",
  "daviesBouldin",
  "pham",
];

interface Problem {
  name: string;
  data: Data;
  classes: unknown[];
  options: ChooseKOptions;
}

function readProblem(file: string): Problem[] {
  const [header, ...lines] = readFileSync(file, "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  if (header.at(-1) !== "class") return [];
  const name = basename(file, ".csv");
  const data = lines.map((line) => line.slice(0, -1).map((cell) => (cell === "?" ? null : cell)));
  // Two columns are a map in one unit; more are measurements in several. Soybean's numbers are codes.
  const options: ChooseKOptions =
    name === "soybean" ? { family: "kmodes" } : header.length > 3 ? { scale: "standard" } : {};
  return [{ name, data, classes: lines.map((line) => line.at(-1)), options }];
}

function withoutClusters(): Problem[] {
  let state = 1;
  const uniform = (): number => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const normal = (): number => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return Object.entries({ uniform, normal }).flatMap(([name, draw]) =>
    [2, 10].map((width) => {
      const data = Array.from({ length: 500 }, () => Array.from({ length: width }, draw));
      return { name: `${name}, ${width} columns`, data, classes: data.map(() => 0), options: {} };
    }),
  );
}

function printRow(cells: (string | number)[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

function problemsAt(path: string): Problem[] {
  if (path === "none") return withoutClusters();
  if (path.endsWith(".csv")) return readProblem(path);
  const files = readdirSync(path, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".csv"));
  return files.sort().flatMap((file) => readProblem(join(path, file)));
}

const paths = process.argv.slice(2);
const problems = (paths.length > 0 ? paths : ["data", "none"]).flatMap(problemsAt);
const totals = CRITERIA.map(() => ({ hits: 0, agreement: 0 }));

printRow(["Data", "Classes", ...CRITERIA.map((criterion) => (criterion ? `\`${criterion}\`` : "Default"))]);
printRow(Array(CRITERIA.length + 2).fill("---"));
for (const { name, data, classes, options } of problems) {
  const classCount = new Set(classes).size;
  const max = Math.max(10, classCount + 5);
  const choices = CRITERIA.map((criterion, index) => {
    // A silhouette that does not decide is not worth its time here.
    const sample = criterion === "silhouette" ? undefined : 2;
    const { k, model } = chooseK(data, { ...options, criterion, max, sample, restarts: 1, seed: 1 });
    totals[index].hits += Number(k === classCount);
    totals[index].agreement += comparePartitions(model.labels, classes).adjustedRand / problems.length;
    return k === classCount ? `**${k}**` : k;
  });
  printRow([name, classCount, ...choices]);
}
printRow([`Right, of ${problems.length}`, "", ...totals.map(({ hits }) => hits)]);
printRow(["Mean adjusted Rand index", "", ...totals.map(({ agreement }) => agreement.toFixed(2))]);
