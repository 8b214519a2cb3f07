// Explore: the same points under several families, side by side.
import type { PresetName } from "kcentroids";
import type { PartitionOptions, Point } from "kcentroids/plot";
import { byId, fillSelect, make } from "../ui/dom.js";
import { counted } from "../ui/format.js";
import { DATASETS } from "./datasets.js";
import { startEditor } from "./editor.js";
import { Panel, type PanelEvents } from "./panel.js";
import { Stepper } from "./stepper.js";

const FAMILIES = {
  kmeans: ["k-means", "Straight-line distance to the mean"],
  kmedians: ["k-medians", "City-block distance to the median"],
  spatialMedians: ["Spatial medians", "Straight-line distance, not squared"],
  kmedoids: ["k-medoids", "Each centroid is one of the points"],
  maximum: ["Maximum", "Only the larger difference counts"],
  cosine: ["Cosine", "Only the direction from the origin counts"],
  canberra: ["Canberra", "Differences relative to the values"],
} satisfies Partial<Record<PresetName, [name: string, meaning: string]>>;

type Offered = keyof typeof FAMILIES;

export function startExplore(): void {
  const [dataset, outlines] = [byId<"select">("dataset"), byId<"select">("outlines")];
  const clusters = byId<"input">("clusters");
  let added: Point[] = [];
  let seed = 1;

  const refresh = (): void => {
    const { points, axes: [xLabel, yLabel] = ["", ""] } = DATASETS[dataset.value];
    const look = { xLabel, yLabel, outlines: outlines.value as PartitionOptions["outlines"] };
    const scenario = { points: [...points, ...added], k: clusters.valueAsNumber, seed, step: stepper.step, look };
    for (const panel of panels) panel.show(scenario);
    byId("clusters-shown").textContent = clusters.value;
    byId("clear-points").hidden = added.length === 0;
    byId("point-count").textContent = added.length > 0 ? `${counted(added.length, "point")} added` : "";
  };
  const setAdded = (points: Point[]): void => {
    added = points;
    refresh();
  };
  const loadDataset = (): void => {
    clusters.value = String(DATASETS[dataset.value].k);
    setAdded([]);
  };

  const events: PanelEvents = {
    painted: () => stepper.setLast(Math.max(...panels.map(({ iterations }) => iterations))),
    clicked: (point) => setAdded([...added, point]),
  };
  const stepper = new Stepper(refresh, () => presets.some(({ isBusy }) => isBusy));
  const presets = (["kmeans", "kmedians", "cosine"] as const).map((family, place) =>
    presetPanel(family, place, events),
  );
  const heading = make(
    "div",
    {},
    make("h2", {}, "Your distance"),
    make("p", { class: "hint" }, "Centroids by optimisation"),
  );
  const own = new Panel(heading, "your distance", events);
  const panels = [...presets, own];
  byId("panels").append(...presets.map(({ element }) => element));
  byId("own").append(own.element);
  startEditor(own);

  dataset.addEventListener("change", loadDataset);
  clusters.addEventListener("input", refresh);
  outlines.addEventListener("change", refresh);
  byId("restart").addEventListener("click", () => {
    seed++;
    refresh();
  });
  byId("clear-points").addEventListener("click", () => {
    setAdded([]);
    byId("point-x").focus();
  });
  byId("add-point").addEventListener("submit", (event) => {
    event.preventDefault();
    setAdded([...added, [byId<"input">("point-x").valueAsNumber, byId<"input">("point-y").valueAsNumber]]);
  });
  fillSelect(
    dataset,
    Object.entries(DATASETS).map(([key, { name }]) => [key, name]),
  );
  loadDataset();
}

function presetPanel(first: Offered, place: number, events: PanelEvents): Panel {
  const select = make("select", { class: "title", "aria-label": `Family of picture ${place + 1}` });
  const meaning = make("p", { class: "hint" });
  const panel = new Panel(make("div", {}, select, meaning), `picture ${place + 1}`, events);
  const choose = (): void => {
    meaning.textContent = FAMILIES[select.value as Offered][1];
    panel.useFamily(select.value as Offered);
  };
  fillSelect(
    select,
    Object.entries(FAMILIES).map(([family, [name]]) => [family, name]),
    first,
  );
  select.addEventListener("change", choose);
  choose();
  return panel;
}
