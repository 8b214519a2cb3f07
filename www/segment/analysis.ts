// From a table and a method to segments, in the package's pool of workers.
import type { KChoice, Model, Projection, Stability } from "kcentroids";
import { createPool } from "kcentroids/worker";
import { type Advice, adviseK, type FamilyName, type Scale, thinned } from "./advice.js";
import type { Task } from "./progress.js";
import { columnsInUse, type Role, roleOf, type Sheet } from "./sheet.js";

export interface Method {
  family: FamilyName;
  scale: Scale;
  /** @default the suggested one */
  k?: number;
  projection: "pca" | "discriminant";
}

export interface FitOptions {
  family: FamilyName;
  scale: Scale;
  columns: Record<string, Role>;
  seed: number;
}

/** What is known of every candidate for k. It stays valid while only k or the projection changes. */
interface Study {
  sheet: Sheet;
  key: string;
  choice: KChoice;
  stabilities: Stability[];
}

export interface Analysis {
  sheet: Sheet;
  options: FitOptions;
  /** The number of segments that was asked for. */
  k: number;
  model: Model;
  /** Absent where the columns themselves can be the axes. */
  projection?: Projection;
  choice: KChoice;
  suggestedK: Advice<number>;
  stabilities: Stability[];
  /** The number of rows behind `choice` and `stabilities`. */
  studiedRows: number;
}

const MOST_CANDIDATES = 8;
/** The choice of k and its stability take some 150 fits, so a large table is thinned for them. */
const MOST_STUDIED_ROWS = 5000;
const FEWEST_ROWS = 3;

const pool = createPool({ workers: Math.min(navigator.hardwareConcurrency || 2, 4) });
let study: Study | undefined;

export async function analyse(sheet: Sheet, method: Method, task: Task): Promise<Analysis> {
  const { rows, columns } = sheet.table;
  const used = columnsInUse(sheet);
  if (used.length === 0) throw new Error("No column is in use. Choose a type for at least one under Columns.");
  if (rows.length < FEWEST_ROWS) throw new Error(`A table needs at least ${FEWEST_ROWS} rows to be segmented.`);
  const reading = {
    family: method.family,
    scale: method.scale,
    columns: Object.fromEntries(columns.map((column) => [column.name, roleOf(sheet, column)])),
  };
  const options = { ...reading, seed: 1 };
  const sample = thinned(rows, MOST_STUDIED_ROWS);

  const key = JSON.stringify(options);
  if (study?.sheet !== sheet || study.key !== key) {
    const filled = sample.filter((row) => used.some(({ name }) => row[name] !== null)).length;
    const range = { min: 2, max: Math.max(Math.min(MOST_CANDIDATES, Math.floor(filled / 3)), 2) };
    const choice = await pool.chooseK(sample, { ...options, ...range, ...task.stage("Comparing numbers of segments", 0, 0.2) });
    const ks = choice.candidates.map(({ k }) => k);
    const stabilities = await pool.stability(sample, ks, { ...options, ...task.stage("Testing stability", 0.2, 0.85) });
    study = { sheet, key, choice, stabilities };
  }
  const { choice, stabilities: known } = study;
  const suggestedK = adviseK(choice, known);
  const k = method.k ?? suggestedK.value;
  const stabilities = known.some((each) => each.k === k)
    ? known
    : [...known, await pool.stability(sample, k, { ...options, ...task.stage("Testing stability", 0.2, 0.85) })];

  const model = await pool.kcca(rows, k, { ...options, ...task.stage("Finding the segments", 0.85, 0.97) });
  const isPlane = model.columns.length <= 2 && model.columns.every(({ levels, type }) => !levels && type !== "binary");
  const view = model.k > 1 && method.projection !== "pca" ? { method: method.projection, labels: model.labels } : {};
  const projection = isPlane
    ? undefined
    : await pool.project(rows, { ...reading, ...view, ...task.stage("Drawing the map", 0.97, 1) });
  return { sheet, options, k, model, projection, choice, suggestedK, stabilities, studiedRows: sample.length };
}
