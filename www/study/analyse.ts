// From a table and the analyst's settings to segments. The searches run in a pool, where they can be cancelled.
import { describeSegments, type Segmentation } from "kcentroids";
import { createPool } from "kcentroids/worker";
import { counted } from "../ui/format.js";
import type { Running } from "../work/protocol.js";
import { familyOptions, segmentOptions } from "./options.js";
import { refusal } from "./refusal.js";
import { type Selection, selectRows, withoutStrays } from "./select.js";
import type { Findings, Settings, Sheet, Solution } from "./types.js";

/** The search over k. It stays valid while only k or the family changes. */
interface Search extends Selection {
  key: string;
  result: Segmentation;
}

const FEWEST_ROWS = 3;
const MOST_WORKERS = 4;

let pool: ReturnType<typeof createPool> | undefined;
let lastSearch: Search | undefined;

export function startedPool(): NonNullable<typeof pool> {
  pool ??= createPool({ workers: Math.min(navigator.hardwareConcurrency || 2, MOST_WORKERS) });
  return pool;
}

export async function analyse(sheet: Sheet, settings: Settings, running: Running): Promise<Solution> {
  const search = await searchFor(sheet, settings, running);
  const { places, weights } = search;
  const rows = settings.family ? withoutStrays(search.rows, search.result.columns, sheet.table) : search.rows;
  const model = await chosenFrom({ ...search, rows }, sheet, settings, running);

  const labels = new Int32Array(sheet.table.rows.length).fill(-1);
  const confidence = new Float64Array(labels.length);
  places.forEach((place, row) => {
    labels[place] = model.labels[row];
    confidence[place] = Math.round(model.confidence[row] * 1000) / 1000;
  });
  const unplaced = model.labels.reduce((count, label) => count + Number(label < 0), 0);
  const findings: Findings = {
    settings,
    suggestedK: search.result.k,
    summary: model.summary,
    structure: settings.family ? undefined : model.structure,
    segments: model.segments.map((each) => ({ ...each, typicalRow: places[each.typicalRow] ?? -1 })),
    columns: model.columns,
    candidates: settings.family ? [] : search.result.candidates,
    remarks: [
      ...search.remarks,
      ...(unplaced > 0 ? [`No segment, for want of any value in the columns used: ${counted(unplaced, "row")}.`] : []),
      ...model.warnings.map(({ message }) => message),
    ],
    labels,
  };
  return { model, findings, labels, confidence, rows, places, weights };
}

async function searchFor({ table }: Sheet, settings: Settings, running: Running): Promise<Search> {
  const options = segmentOptions(settings);
  const key = JSON.stringify([options, settings.filters, settings.weights]);
  if (lastSearch?.key === key) return lastSearch;
  const selection = selectRows(table, settings);
  if (selection.rows.length < FEWEST_ROWS) {
    throw refusal([`A table needs at least ${FEWEST_ROWS} rows to be segmented.`, ...selection.remarks].join(" "));
  }
  const result = await startedPool().segment(selection.rows, { ...options, weights: selection.weights, ...running });
  lastSearch = { ...selection, key, result };
  return lastSearch;
}

async function chosenFrom(search: Search, sheet: Sheet, settings: Settings, running: Running): Promise<Segmentation> {
  const { rows, weights, result } = search;
  const { k = result.k } = settings;
  const options = { ...segmentOptions(settings), weights };
  if (settings.family) {
    const given = familyOptions(settings, result.columns, sheet.table.columns);
    const model = await startedPool().kcca(rows, k, { ...given, weights, ...running });
    return describeSegments(model, rows, { columns: options.columns, describe: options.describe, weights });
  }
  if (k === result.k) return result;
  if (result.candidates.some((candidate) => candidate.k === k)) return result.withK(k);
  return startedPool().segment(rows, { ...options, k, ...running });
}
