// What the page and the worker that holds a table tell each other. All of it is plain data.
import type { Category, Model, Segment, SegmentCandidate, SegmentColumn, Structure } from "kcentroids";
import type { Cell, ReadTableOptions, Table, TableColumn, TableRow } from "kcentroids/table";

/** A file, a sample or pasted cells, and how to read it. */
export interface Source {
  name: string;
  content: Uint8Array | string;
  options: ReadTableOptions;
  /** Whether there is a file of this name for the code to read. */
  isFile: boolean;
}

export type Origin = Omit<Source, "content">;

/** A table that has been read. Only the worker has it. */
export interface Sheet {
  origin: Origin;
  table: Table;
}

export interface Histogram {
  counts: number[];
  /** What each bar counts, unless they are ranges of numbers. */
  values?: Category[];
  /** What it shows, in words. */
  caption: string;
}

export interface ColumnSummary extends TableColumn {
  histogram?: Histogram;
  /** The range of a column of numbers, or its first few values. */
  caption: string;
  /** Every value, if there are few enough to list. */
  values?: Category[];
}

/** What the page knows of a table. */
export interface Overview extends Pick<Table, "notes" | "source"> {
  origin: Origin;
  rowCount: number;
  columns: ColumnSummary[];
}

export type Role = SegmentColumn["role"];

export const COLUMN_TYPES = { numeric: "Number", ordinal: "Scale", binary: "Yes/no", nominal: "Category" } as const;

/** What the analyst has overruled in one column. */
export interface ColumnChoice {
  name: string;
  role?: Role;
  type?: keyof typeof COLUMN_TYPES;
  levels?: Category[];
  transform?: "log" | "none";
  clip?: boolean;
  /** `false` takes a cell with several answers for one. */
  separator?: false;
  label?: string;
}

/** Keeps the rows whose cell passes every test that is given. */
export interface Filter {
  column: string;
  values?: Cell[];
  min?: number;
  max?: number;
  contains?: string;
}

export const FAMILIES = {
  kmeans: "k-means",
  kmedians: "k-medians",
  spatialMedians: "Spatial medians",
  gower: "Gower",
  kmodes: "k-modes",
  ejaccard: "Expected Jaccard",
  jaccard: "Jaccard",
  cosine: "Cosine",
} as const;

export const SCALES = {
  none: "None",
  standard: "Standard deviation",
  robust: "Median deviation",
  range: "Range",
} as const;

/** Whatever is absent is decided by `segment`. */
export interface Settings {
  columns: ColumnChoice[];
  filters: Filter[];
  /** The name of the column of survey weights. */
  weights?: string;
  k?: number;
  family?: keyof typeof FAMILIES;
  scale?: keyof typeof SCALES;
  seed: number;
}

/** The account of a segmentation, as the page shows it and a project saves it. */
export interface Findings {
  settings: Settings;
  /** The number that `segment` chose. */
  suggestedK: number;
  summary: string;
  /** Unknown under a family of the analyst's choice. */
  structure?: Structure;
  segments: Segment[];
  columns: SegmentColumn[];
  candidates: SegmentCandidate[];
  remarks: string[];
  /** For each row of the table, filtered out or not; -1 where it has no segment. */
  labels: Int32Array;
}

/** Each row's segment, from a fit or from a saved model. Only the worker has it. */
export interface Assignment {
  model: Model;
  /** For each row of the table. */
  labels: Int32Array;
  /** For each row of the table. A model of `kcca` has none. */
  confidence?: Float64Array;
  /** The rows that the model was given, and their places in the table. */
  rows: TableRow[];
  places: Int32Array;
  weights?: Float64Array;
}

export interface Solution extends Assignment {
  findings: Findings;
}

/** How one segment is shown. */
export interface Identity {
  /** From 1. */
  number: number;
  /** Its place in the palette. */
  color: number;
  /** The name that the analyst typed, if any. */
  name?: string;
}

/** By label. */
export interface Naming {
  identities: Identity[];
  /** The typed or else the suggested name. No two are the same. */
  names: string[];
  /** What the analyst has called the report. */
  title?: string;
}

export interface MapView {
  /** A method, or the names of two columns. */
  projection: "pca" | "discriminant" | [string, string];
  overlay: "ellipses" | "hulls" | "arrows" | "none";
}

/** What a project keeps of how its results were shown. */
export interface Presentation extends Omit<Naming, "names"> {
  view: MapView;
}
