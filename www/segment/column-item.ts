// One column in the list: its part, what was done to it, and a fold in which to overrule that.
import type { Category, SegmentColumn } from "kcentroids";
import { COLUMN_TYPES, type ColumnChoice, type ColumnSummary, type Role } from "../study/types.js";
import { ownLabel } from "../study/words.js";
import { breakable, button, type Choice, field, make, selectOf } from "../ui/dom.js";
import { formatCell, percent } from "../ui/format.js";
import { histogram, inScaleOrder } from "../ui/histogram.js";

export const ROLES: Record<Role, string> = { fit: "Use", describe: "Describe only", ignore: "Leave out" };

const LONGEST_SHORT_TITLE = 64;

export interface ColumnState {
  column: ColumnSummary;
  index: number;
  role: Role;
  rowCount: number;
  isWeights: boolean;
  choice?: ColumnChoice;
  /** What the last run did with it. */
  decided?: SegmentColumn;
}

export type Change = Omit<ColumnChoice, "name">;

/** `change` gets nothing when all choices for the column are to be dropped. */
type OnChange = (change?: Change) => void;

export function columnItem(state: ColumnState, isOpen: boolean, change: OnChange): HTMLElement {
  const { column, index, role, rowCount, isWeights, choice, decided } = state;
  const id = `column-${index}`;
  const select = selectOf({ id, "aria-label": column.name }, Object.entries(ROLES), role, (value) =>
    change({ role: value as Role }),
  );
  select.disabled = isWeights;
  const gaps = column.missing > 0 ? `${percent(column.missing / rowCount)} blank · ` : "";
  const note = isWeights ? "The survey weights." : (decided?.note ?? gaps + column.caption);
  const summary = make("summary", { id: `${id}-fold` }, make("span", { class: "unseen" }, `${column.name}: `), note);
  const fold = make("details", {}, summary);
  const fill = (): void => {
    if (fold.open && fold.children.length === 1) fold.append(adjustments(state, gaps + column.caption, change));
  };
  fold.open = isOpen;
  fill();
  fold.addEventListener("toggle", fill);
  const bars = column.histogram ? histogram(inScaleOrder(column.histogram, decided)) : "";
  const head = columnHead(make("label", { for: id }, ...breakable(choice?.label ?? ownLabel(column))), bars, select);
  return make("li", { class: column.question ? `${role} asked` : role }, head, fold);
}

export function columnHead(title: HTMLElement, ...controls: (Element | string)[]): HTMLElement {
  const isLong = (title.textContent ?? "").length > LONGEST_SHORT_TITLE;
  return make("div", { class: isLong ? "column-head long" : "column-head" }, title, ...controls);
}

function adjustments(state: ColumnState, caption: string, change: OnChange): HTMLElement {
  const { column, index, role, choice = { name: column.name }, decided } = state;
  const id = (part: string): string => `column-${index}-${part}`;
  const type = choice.type ?? (decided?.choice ? undefined : decided?.type);
  const levels = choice.levels ?? (decided?.type === "ordinal" ? decided.levels : undefined) ?? column.values;
  const offer = (part: string, label: string, choices: Choice[], chosen: unknown, read: (value: string) => Change) =>
    field(
      label,
      selectOf({ id: id(part) }, [["", "Automatic"], ...choices], String(chosen ?? ""), (value) => change(read(value))),
    );

  // `segment` always uses a column that is given a type, so the part that it has now is made a choice too.
  const part = role === "ignore" ? "fit" : role;
  const types = Object.entries(COLUMN_TYPES).filter(([each]) => suits(each, column));
  const fields = [
    offer("type", "Type", types, choice.type, (value) => ({
      role: value ? part : choice.role,
      type: (value || undefined) as Change["type"],
      levels: value === "ordinal" && levels ? [...levels] : undefined,
    })),
  ];
  if (type === "numeric") {
    const scales = Object.entries({ log: "Ratios (logs)", none: "Differences" });
    const clipping = Object.entries({ true: "Draw in", false: "Keep" });
    fields.push(
      offer("transform", "Compare by", scales, choice.transform, (value) => ({
        transform: (value || undefined) as Change["transform"],
      })),
      offer("clip", "Wild values", clipping, choice.clip, (value) => ({ clip: value ? value === "true" : undefined })),
    );
  }
  if (decided?.choice || choice.separator === false) {
    fields.push(
      offer("separator", "A cell holds", [["false", "One answer"]], choice.separator, (value) => ({
        separator: value ? false : undefined,
      })),
    );
  }
  const name = make("input", { id: id("label"), placeholder: ownLabel(column), maxlength: "120" });
  name.value = choice.label ?? "";
  name.addEventListener("change", () => change({ label: name.value.trim() || undefined }));
  fields.push(field("Short title", name));

  const reorder = (order: Category[]): void => change({ role: part, type: "ordinal", levels: order });
  return make(
    "div",
    { class: "adjustments" },
    make("small", {}, caption),
    make("div", { class: "pairs" }, ...fields),
    type === "ordinal" && levels ? levelList(levels, column, id("level"), reorder) : "",
    state.choice ? button("Undo my changes", () => change(), { class: "link" }) : "",
  );
}

function suits(type: string, { type: read, distinct, values }: ColumnSummary): boolean {
  if (type === "binary") return distinct <= 2;
  return type === "ordinal" ? values !== undefined || read === "numeric" : true;
}

function levelList(
  levels: readonly Category[],
  { values = [] }: ColumnSummary,
  id: string,
  reorder: (levels: Category[]) => void,
): HTMLElement {
  const items = levels.map((level, place) => {
    const move = (step: number, sign: string, way: string): HTMLElement => {
      const order = [...levels];
      order.splice(place + step, 0, ...order.splice(place, 1));
      const isAtEnd = levels[place + step] === undefined;
      // The id goes with the level, so that the focus follows it up or down the list.
      return button(sign, () => isAtEnd || reorder(order), {
        id: `${id}-${values.includes(level) ? values.indexOf(level) : `at-${place}`}-${way}`,
        class: "icon",
        "aria-label": `Move ${formatCell(level)} ${way}`,
        "aria-disabled": String(isAtEnd),
      });
    };
    return make("li", {}, make("span", {}, formatCell(level)), move(-1, "↑", "up"), move(1, "↓", "down"));
  });
  return make(
    "div",
    { class: "field" },
    make("span", { class: "caption" }, "From low to high"),
    make("ol", { class: "levels" }, ...items),
  );
}
