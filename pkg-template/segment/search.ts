// Reads a table, and has the engine decide on its columns and search it.

import { checkOptions } from "../check.js";
import { checkWeights } from "../data/per-row.js";
import type { Schema } from "../data/read.js";
import { invalidData, toSource } from "../data/source.js";
import type { Coding, Segments, Treatment } from "../engine/generated/bindings.js";
import { Guard } from "../family/guard.js";
import { commonChecks, seedOf } from "../fit/request.js";
import { checkColumnOptions, segmentChecks } from "./options.js";
import { namesOf, type Reading, readColumns } from "./read.js";
import { type Cells, pick, rawInput, readCells, schemaOf, spellingsOf } from "./table.js";
import type { SegmentColumn } from "./types.js";
import { treated } from "./words/notes.js";
import type { Spellings } from "./words/rule.js";

/** All that it takes to make the result for any candidate. It is plain data, so it can come from a worker. */
export interface Search {
  /** The fitted columns, then the described ones. */
  cells: Cells;
  /** Those, and then the ignored ones. */
  columns: SegmentColumn[];
  /** Of the fitted columns. */
  schema: Schema;
  codings: Coding[];
  spellings: Spellings;
  candidates: Segments[];
  chosen: number;
  diagonal: boolean;
  /** The least k that was asked for. */
  wanted: number;
  seed: number;
}

const ROLES = ["fit", "describe", "ignore"];

export function search(data: unknown, options: unknown, report: (fraction: number) => void): Search {
  const checked = checkOptions(options, { ...segmentChecks, seed: commonChecks.seed });
  const source = toSource(data);
  if (source.rows === 0) throw invalidData("The data has no rows.");
  const { given, described } = checkColumnOptions(checked, namesOf(source));
  const readings = readColumns(data, source, given, described);
  const usable = readings.filter(({ role }) => role !== "ignore");
  if (usable.every(({ role }) => role === "describe")) throw noColumnLeft(readings);
  const weights = checked.weights === undefined ? undefined : checkWeights(checked.weights, source.rows);
  const cells = readCells(
    data,
    source,
    schemaOf(
      source,
      usable.map(({ column }) => column),
    ),
    weights,
  );

  const seed = seedOf(checked);
  const requests = usable.map(({ role, settings: { transform, clip = true } }) => ({
    fit: role && role === "fit",
    log: transform && transform === "log",
    clip,
  }));
  const guard = new Guard();
  const { treatments, ...found } = guard.run((engine) =>
    engine.searchSegments(rawInput(cells), { columns: requests, ...checked.k, seed }, (done) =>
      guard.attempt(() => report(done)),
    ),
  );

  const explained = readings.map((reading) => {
    const place = usable.indexOf(reading);
    const treatment: Treatment | undefined = treatments[place];
    const wild = treatment?.coding.limits && countBeyond(cells, place, treatment.coding.limits);
    return { place, column: treated(reading, treatment, wild, usable[treatment?.original ?? -1]) };
  });
  explained.sort((a, b) => ROLES.indexOf(a.column.role) - ROLES.indexOf(b.column.role));
  const placesOf = (...roles: string[]): number[] =>
    explained.filter(({ column }) => roles.includes(column.role)).map(({ place }) => place);
  const columns = explained.map(({ column }) => column);
  return {
    ...found,
    cells: pick(cells, placesOf("fit", "describe")),
    columns,
    schema: schemaOf(
      source,
      placesOf("fit").map((place) => cells.columns[place]),
    ),
    codings: placesOf("fit").map((place) => treatments[place].coding),
    spellings: spellingsOf(source, columns),
    wanted: checked.k?.min ?? 1,
    seed,
  };
}

function noColumnLeft(readings: readonly Reading[]): Error {
  const reasons = readings
    .slice(0, 3)
    .map(({ label, note, role }) => ` ${JSON.stringify(label)}: ${role === "ignore" ? note : "It only describes."}`);
  return invalidData(`No column is left to make segments from.${reasons.join("")}`);
}

function countBeyond({ values, columns }: Cells, place: number, [low, high]: readonly number[]): number[] {
  let [below, above] = [0, 0];
  for (let at = place; at < values.length; at += columns.length) {
    if (values[at] < low) below++;
    else if (values[at] > high) above++;
  }
  return [below, above];
}
