// From a table and a method to segments, in the package's pool of workers.
import type { KChoice, Model, Profiles, Projection, Stability } from "kcentroids";
import type { TableRow } from "kcentroids/table";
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
  sample: TableRow[];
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
  profiles: Profiles;
  choice: KChoice;
  suggestedK: Advice<number>;
  stabilities: Stability[];
  /** For each segment, its mean Jaccard similarity to the best match in a bootstrap sample, if that is known. */
  persistence: (number | undefined)[];
  /** The number of rows behind `choice` and `stabilities`. */
  studiedRows: number;
}

const FEWEST_ROWS = 3;
const MOST_CANDIDATES = 8;
/** The study takes about a hundred fits, so they are plain ones, and a large table is thinned for them. */
const QUICK = { restarts: 3, improve: false } as const;
const MOST_STUDIED_ROWS = 3000;
const BOOTSTRAP_SAMPLES = 12;

const pool = createPool({ workers: Math.min(navigator.hardwareConcurrency || 2, 4) });
let lastStudy: Study | undefined;

export async function analyse(sheet: Sheet, method: Method, task: Task): Promise<Analysis> {
  const { rows, columns } = sheet.table;
  if (rows.length < FEWEST_ROWS) throw new Error(`A table needs at least ${FEWEST_ROWS} rows to be segmented.`);
  if (columnsInUse(sheet).length === 0) throw new Error("No column is in use. Give one a type under Columns.");
  const roles = Object.fromEntries(columns.map((column) => [column.name, roleOf(sheet, column)]));
  const reading = { family: method.family, scale: method.scale, columns: roles };
  const options = { ...reading, seed: 1 };

  const { sample, choice, stabilities: known } = await study(sheet, options, task);
  const suggestedK = adviseK(choice, known);
  const k = method.k ?? suggestedK.value;
  const stability = known.find((each) => each.k === k) ?? (await testStability(sample, [k], options, task))[0];
  const stabilities = known.includes(stability) ? known : [...known, stability];
  const reference = await pool.kcca(sample, k, { ...options, ...QUICK, signal: task.signal });

  const model = await pool.kcca(rows, k, { ...options, ...task.stage("Finding the segments", 0.8, 0.94) });
  const persistence = bestMatches(model, reference).map((match) => stability.byCluster[match]);
  const profiles = await pool.profiles(model, rows, task.stage("Describing the segments", 0.94, 0.97));
  const isPlane = model.columns.length <= 2 && model.columns.every(({ levels, type }) => !levels && type !== "binary");
  const view = model.k > 1 && method.projection !== "pca" ? { method: method.projection, labels: model.labels } : {};
  const projection = isPlane
    ? undefined
    : await pool.project(rows, { ...reading, ...view, ...task.stage("Drawing the map", 0.97, 1) });
  const studied = { choice, suggestedK, stabilities, persistence, studiedRows: sample.length };
  return { sheet, options, k, model, projection, profiles, ...studied };
}

async function study(sheet: Sheet, options: FitOptions, task: Task): Promise<Study> {
  const key = JSON.stringify(options);
  if (lastStudy?.sheet === sheet && lastStudy.key === key) return lastStudy;
  const [sample, used] = [thinned(sheet.table.rows, MOST_STUDIED_ROWS), columnsInUse(sheet)];
  const filled = sample.filter((row) => used.some(({ name }) => row[name] !== null)).length;
  const range = { min: 2, max: Math.max(Math.min(MOST_CANDIDATES, Math.floor(filled / 3)), 2) };
  const stage = task.stage("Comparing numbers of segments", 0, 0.2);
  const choice = await pool.chooseK(sample, { ...options, ...QUICK, restarts: 6, ...range, ...stage });
  const ks = choice.candidates.map(({ k }) => k);
  lastStudy = { sheet, key, sample, choice, stabilities: await testStability(sample, ks, options, task) };
  return lastStudy;
}

function testStability(sample: TableRow[], ks: number[], options: FitOptions, task: Task): Promise<Stability[]> {
  const stage = task.stage("Testing stability", 0.2, 0.8);
  return pool.stability(sample, ks, { ...options, ...QUICK, samples: BOOTSTRAP_SAMPLES, ...stage });
}

/** For each segment, the cluster of the study's own fit that holds most of its studied rows, or -1 if none does. */
function bestMatches(model: Model, reference: Model): number[] {
  const overlaps = model.clusters.map(() => reference.clusters.map(() => 0));
  for (const [row, label] of thinned([...model.labels], MOST_STUDIED_ROWS).entries()) {
    if (label >= 0 && reference.labels[row] >= 0) overlaps[label][reference.labels[row]]++;
  }
  return overlaps.map((counts) => {
    const total = counts.reduce((sum, count) => sum + count, 0);
    return counts.findIndex((count) => count > total / 2);
  });
}
