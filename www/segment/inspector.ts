import type { PartitionOptions, PartitionPlot } from "kcentroids/plot";
import { make } from "../ui/dom.js";
import type { Figure } from "../ui/figure.js";
import { formatNumber } from "../ui/format.js";
import type { Analysis } from "./analysis.js";

const MOST_CELLS = 9;
const KEYS: Record<string, number> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

/** Shows the row behind a point of the map: under the pointer, or in turn by the arrow keys. */
export function startInspector(
  map: Figure<PartitionOptions, PartitionPlot>,
  current: () => { analysis?: Analysis; names: string[] },
): void {
  const { canvas, frame } = map;
  const [ring, card] = [make("div", { class: "ring", hidden: "" }), make("div", { class: "tooltip", role: "status" })];
  const help = make("p", { id: "map-help", class: "unseen" }, "The arrow keys move from row to row.");
  frame.append(ring, card, help);
  canvas.tabIndex = 0;
  canvas.setAttribute("aria-describedby", help.id);
  let shown = -1;

  const show = (row: number): void => {
    const { analysis, names } = current();
    const position = map.plot?.positionOf(row);
    shown = row;
    ring.hidden = !position;
    card.replaceChildren(...(position && analysis ? describeRow(analysis, names, row) : []));
    if (!position) return;
    const [x, y] = position;
    const left = x > frame.clientWidth / 2 ? x - card.offsetWidth - 14 : x + 14;
    const within = (value: number, most: number): number => Math.max(Math.min(value, most), 0);
    ring.style.translate = `${x}px ${y}px`;
    card.style.translate = `${within(left, frame.clientWidth - card.offsetWidth)}px ${within(y + 14, frame.clientHeight - card.offsetHeight)}px`;
  };

  const point = ({ offsetX, offsetY }: PointerEvent): void => show(map.plot?.rowAt(offsetX, offsetY) ?? -1);
  canvas.addEventListener("pointermove", point);
  canvas.addEventListener("pointerdown", point);
  // A finger leaves as soon as it lifts.
  canvas.addEventListener("pointerleave", ({ pointerType }) => pointerType === "touch" || show(-1));
  canvas.addEventListener("blur", () => show(-1));
  canvas.addEventListener("keydown", (event) => {
    const rows = current().analysis?.model.labels.length ?? 0;
    if (event.key === "Escape") show(-1);
    if (!Object.hasOwn(KEYS, event.key) || rows === 0) return;
    event.preventDefault();
    show(shown < 0 ? 0 : (shown + KEYS[event.key] + rows) % rows);
  });
}

function describeRow({ sheet: { table }, model }: Analysis, names: string[], row: number): HTMLElement[] {
  const cells = Object.entries(table.original[row]);
  const terms = cells
    .slice(0, MOST_CELLS)
    .flatMap(([name, cell]) => [make("dt", {}, name || "Label"), make("dd", {}, String(cell ?? "").trim() || "–")]);
  const more = cells.length > MOST_CELLS ? [make("small", {}, `and ${cells.length - MOST_CELLS} more`)] : [];
  const heading = `Row ${formatNumber(row + 1)} · ${names[model.labels[row]] ?? "No segment"}`;
  return [make("strong", {}, heading), make("dl", {}, ...terms), ...more];
}
