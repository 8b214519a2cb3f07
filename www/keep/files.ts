// The files that the worker makes for the page to hand over.
import type { Segmentation } from "kcentroids";
import { type ChartName, drawChart, type Look, optionsFor } from "../study/charts.js";
import { LARGEST_FILE } from "../study/limits.js";
import { refusal } from "../study/refusal.js";
import type { MapView, Naming, Sheet, Solution } from "../study/types.js";
import { writeProject } from "./project.js";
import { report } from "./report.js";
import { rowsAsCsv } from "./rows.js";
import { svgChart } from "./svg-chart.js";
import { workbook } from "./workbook.js";

export type Download = "report" | "workbook" | "rows" | "model" | "project";

const XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

export function fileFor(download: Download, sheet: Sheet, solution: Solution, naming: Naming, view: MapView): Blob {
  const { identities, title } = naming;
  const makers: Record<Download, [type: string, make: () => string | Uint8Array]> = {
    report: ["text/html", () => report(sheet, solution, naming, view)],
    workbook: [XLSX, () => workbook(sheet, solution, naming)],
    rows: ["text/csv", () => rowsAsCsv(sheet.table, solution.labels, naming.names)],
    model: ["application/json", () => JSON.stringify((solution.model as Segmentation).withNames(naming.names))],
    project: ["application/json", () => writeProject({ sheet, solution, presentation: { identities, title, view } })],
  };
  const [type, make] = makers[download];
  const file = new Blob([make() as BlobPart], { type });
  if (download === "project" && file.size > LARGEST_FILE) {
    throw refusal("The project would be too large for this page to open again. Save the model and the code instead.");
  }
  return file;
}

/** A PNG, or an SVG where the browser would fill a PNG with noise. */
export async function pictureFile(chart: ChartName, sheet: Sheet, solution: Solution, look: Look): Promise<Blob> {
  if (!canReadPixels()) return new Blob([svgChart(chart, sheet, solution, look).text], { type: "image/svg+xml" });
  const canvas = new OffscreenCanvas(1, 1);
  drawChart(chart, canvas, sheet, solution, optionsFor(chart, sheet, solution, { ...look, standsAlone: true }));
  return canvas.convertToBlob();
}

function canReadPixels(): boolean {
  const context = new OffscreenCanvas(4, 4).getContext("2d");
  context?.fillRect(0, 0, 4, 4);
  const pixels = context?.getImageData(0, 0, 4, 4).data ?? [0];
  // Milder protections change only the lowest bits, which leaves a picture whole.
  return pixels.every((value, at) => Math.abs(value - (at % 4 === 3 ? 255 : 0)) < 8);
}
