import type { Spot } from "../study/gallery.js";
import type { ListedRow } from "../study/listing.js";
import type { inspect } from "../study/tasks.js";
import { make } from "../ui/dom.js";
import type { Figure } from "../ui/figure.js";
import { formatNumber } from "../ui/format.js";

type Where = Parameters<typeof inspect>[1];

export interface Inspected {
  find(where: Where): Promise<(Spot & ListedRow) | undefined>;
  header: string[];
  names: string[];
}

const MOST_CELLS = 9;
const STEPS: Record<string, number> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

/** Shows the row behind a point of the map: under the pointer, or in turn by the arrow keys. */
export function startInspector({ canvas, frame }: Figure, current: () => Inspected | undefined): void {
  const [ring, card] = [make("div", { class: "ring", hidden: "" }), make("div", { class: "tooltip", role: "status" })];
  const help = make("p", { id: "map-help", class: "unseen" }, "The arrow keys move from row to row.");
  frame.append(ring, card, help);
  canvas.tabIndex = 0;
  canvas.setAttribute("aria-describedby", help.id);
  let shown = -1;
  let lastRequest = 0;

  const show = async (where?: Where): Promise<void> => {
    const [request, inspected] = [++lastRequest, current()];
    // The search fails only if new results have taken the place of these.
    const spot = where && (await inspected?.find(where).catch(() => undefined));
    if (request !== lastRequest) return;
    shown = spot?.index ?? -1;
    ring.hidden = !spot;
    card.replaceChildren(...(spot && inspected ? describeRow(spot, inspected) : []));
    if (!spot) return;
    const [x, y] = spot.position;
    const left = x > frame.clientWidth / 2 ? x - card.offsetWidth - 14 : x + 14;
    const within = (value: number, most: number): number => Math.max(Math.min(value, most), 0);
    ring.style.translate = `${x}px ${y}px`;
    card.style.translate = `${within(left, frame.clientWidth - card.offsetWidth)}px ${within(y + 14, frame.clientHeight - card.offsetHeight)}px`;
  };

  const point = ({ offsetX, offsetY }: PointerEvent): Promise<void> => show({ x: offsetX, y: offsetY });
  canvas.addEventListener("pointermove", point);
  canvas.addEventListener("pointerdown", point);
  // A finger leaves as soon as it lifts.
  canvas.addEventListener("pointerleave", ({ pointerType }) => pointerType === "touch" || show());
  canvas.addEventListener("blur", () => show());
  canvas.addEventListener("keydown", (event) => {
    if (event.key === "Escape") show();
    if (!Object.hasOwn(STEPS, event.key)) return;
    event.preventDefault();
    show({ from: shown, step: shown < 0 ? 1 : STEPS[event.key] });
  });
}

function describeRow({ row, cells, label = -1 }: ListedRow, { header, names }: Inspected): HTMLElement[] {
  const terms = cells
    .slice(0, MOST_CELLS)
    .flatMap((cell, at) => [make("dt", {}, header[at] || "Label"), make("dd", {}, cell || "–")]);
  const more = header.length > MOST_CELLS ? [make("small", {}, `and ${header.length - MOST_CELLS} more`)] : [];
  const heading = `Row ${formatNumber(row + 1)} · ${names[label] ?? "No segment"}`;
  return [make("strong", {}, heading), make("dl", {}, ...terms), ...more];
}
