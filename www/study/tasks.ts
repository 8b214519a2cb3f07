// What the page can ask of the worker that holds a table. The rows never leave it, so the page never waits for them.
import { readTable } from "kcentroids/table";
import { type Download, fileFor, pictureFile } from "../keep/files.js";
import { readProject } from "../keep/project.js";
import { rowsAsCsv } from "../keep/rows.js";
import { customers } from "../samples/customers.js";
import { survey } from "../samples/survey.js";
import type { Running } from "../work/protocol.js";
import * as analysis from "./analyse.js";
import type { ChartName, Look } from "./charts.js";
import { Gallery, type Picture, type Spot } from "./gallery.js";
import { type ListedRow, type Listing, listedRow, listRows } from "./listing.js";
import { overviewOf } from "./overview.js";
import { recognise } from "./recognise.js";
import { refusal } from "./refusal.js";
import * as scoring from "./score.js";
import type {
  Assignment,
  Findings,
  MapView,
  Naming,
  Overview,
  Presentation,
  Settings,
  Sheet,
  Solution,
  Source,
} from "./types.js";

/** Findings, and the number by which the page asks about them. */
export interface Found {
  id: number;
  findings: Findings;
}

export type Opened =
  | { kind: "table"; overview: Overview }
  | { kind: "project"; overview: Overview; found: Found; presentation: Presentation }
  | { kind: "model"; model: scoring.ModelSummary };

const REHEARSED_ROWS = 1000;

let held: Sheet | undefined;
let scored: Assignment | undefined;
let lastId = 0;
const solutions = new Map<number, { solution: Solution; gallery: Gallery }>();

function sheet(): Sheet {
  if (held) return held;
  throw refusal("The table is no longer in memory. Open the file again.");
}

function kept(id: number): { solution: Solution; gallery: Gallery } {
  const entry = solutions.get(id);
  if (entry) return entry;
  throw refusal("These segments are no longer in memory. Run again.");
}

function keep(solution: Solution): Found {
  solutions.set(++lastId, { solution, gallery: new Gallery(sheet(), solution) });
  return { id: lastId, findings: solution.findings };
}

/** Rehearses on the samples while the user is still choosing a file, since code runs several times slower at first. */
export async function warmUp(): Promise<void> {
  for (const sample of [customers, survey]) {
    const table = readTable(new TextEncoder().encode(sample(REHEARSED_ROWS)));
    overviewOf({ origin: { name: "", options: {}, isFile: false }, table });
    await analysis.startedPool().segment(table.rows, { k: 2, seed: 1 });
    if (held) return;
  }
}

export function open({ content, ...origin }: Source): Opened {
  const saved = recognise(content);
  if (saved?.kind === "model") return { kind: "model", model: scoring.summariseModel(saved.text) };
  if (saved?.kind === "project") {
    const { solution, presentation, ...project } = readProject(saved.value);
    held = project.sheet;
    return { kind: "project", overview: overviewOf(held), found: keep(solution), presentation };
  }
  held = { origin, table: readTable(content, origin.options) };
  return { kind: "table", overview: overviewOf(held) };
}

/** `shown` is the id of the findings on screen, which are kept in case this run fails or is cancelled. */
export async function analyse(this: Running, settings: Settings, shown?: number): Promise<Found> {
  const solution = await analysis.analyse(sheet(), settings, this);
  this.signal.throwIfAborted();
  for (const id of solutions.keys()) if (id !== shown) solutions.delete(id);
  return keep(solution);
}

export function picture(id: number, chart: ChartName, look: Look): Picture {
  return kept(id).gallery.picture(chart, look);
}

export function kAt(id: number, x: number): number | undefined {
  return kept(id).gallery.kAt(x);
}

/** The row under the pointer, or the one that follows another. */
export function inspect(
  id: number,
  where: { x: number; y: number } | { from: number; step: number },
): (Spot & ListedRow) | undefined {
  const { gallery, solution } = kept(id);
  const spot = "x" in where ? gallery.spotAt(where.x, where.y) : gallery.spotAfter(where.from, where.step);
  return spot && { ...spot, ...listedRow(sheet().table, spot.row, solution) };
}

/** `of` is the id of findings, `"scores"` for the saved model's, or nothing for the bare table. */
export function list(start: number, of?: number | "scores", label?: number): Listing {
  return listRows(sheet().table, start, typeof of === "number" ? kept(of).solution : of && scored, label);
}

export function save(id: number, download: Download, naming: Naming, view: MapView): Blob {
  return fileFor(download, sheet(), kept(id).solution, naming, view);
}

export function savePicture(id: number, chart: ChartName, look: Look): Promise<Blob> {
  return pictureFile(chart, sheet(), kept(id).solution, look);
}

export function score(json: string): scoring.Scores {
  const [assignment, scores] = scoring.score(sheet().table, json);
  scored = assignment;
  return scores;
}

export function saveScores(names: string[]): Blob {
  if (!scored) throw refusal("No table has been scored.");
  return new Blob([rowsAsCsv(sheet().table, scored.labels, names)], { type: "text/csv" });
}
