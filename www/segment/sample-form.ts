// Which rows take part, and with what weight.
import type { ColumnSummary, Filter, Overview, Settings } from "../study/types.js";
import { button, byId, type Choice, field, fillSelect, make } from "../ui/dom.js";
import { formatCell } from "../ui/format.js";

/** A column of more numbers than this is filtered by a range, not by ticking them. */
const MOST_TICKED_NUMBERS = 10;

export class SampleForm {
  readonly #changed: (change: Pick<Settings, "filters" | "weights">) => void;
  #columns: ColumnSummary[] = [];
  #filters: Filter[] = [];

  constructor(changed: (change: Pick<Settings, "filters" | "weights">) => void) {
    this.#changed = changed;
    byId("weights").addEventListener("change", () => this.#report());
    const add = byId<"select">("add-filter");
    add.addEventListener("change", () => {
      if (add.value === "") return;
      const filter = { column: this.#columns[Number(add.value)].name };
      add.value = "";
      this.#filters.push(filter);
      const box = this.#box(filter);
      byId("filters").append(box);
      box.querySelector("input")?.focus();
    });
  }

  /** For a table that has just been opened. From then on the form holds its own state. */
  show({ columns }: Overview, { filters, weights }: Settings): void {
    [this.#columns, this.#filters] = [columns, structuredClone(filters)];
    const choices = columns.map(({ name, label }, index): Choice => [String(index), label ?? name]);
    const numbers = choices.filter((_, index) => columns[index].type === "numeric");
    const chosen = columns.findIndex(({ name }) => name === weights);
    fillSelect(byId<"select">("weights"), [["", "None"], ...numbers], chosen < 0 ? "" : String(chosen));
    fillSelect(byId<"select">("add-filter"), [["", "Column…"], ...choices]);
    byId("filters").replaceChildren(...this.#filters.map((filter) => this.#box(filter)));
  }

  #report(): void {
    const { value } = byId<"select">("weights");
    const filters = this.#filters.filter(
      ({ values, min, max, contains }) => (values ?? min ?? max ?? contains) !== undefined,
    );
    this.#changed({
      filters: structuredClone(filters),
      weights: value === "" ? undefined : this.#columns[Number(value)].name,
    });
  }

  #box(filter: Filter): HTMLElement {
    const column = this.#columns.find(({ name }) => name === filter.column);
    const title = column?.label ?? filter.column;
    const remove = (): void => {
      this.#filters = this.#filters.filter((each) => each !== filter);
      box.remove();
      byId("add-filter").focus();
      this.#report();
    };
    const box = make(
      "fieldset",
      { class: "filter" },
      make("legend", {}, title),
      button("×", remove, { class: "icon", "aria-label": `Remove the filter on ${title}` }),
      column ? controlsFor(column, filter) : "",
    );
    box.addEventListener("change", () => this.#report());
    return box;
  }
}

let controlCount = 0;

/** They write into `filter` as they change. */
function controlsFor({ type, values, missing, choices }: ColumnSummary, filter: Filter): HTMLElement {
  const input = (
    label: string,
    kind: string,
    value: unknown,
    write: (input: HTMLInputElement) => void,
  ): HTMLElement => {
    const control = make("input", {
      id: `filter-${++controlCount}`,
      type: kind,
      ...(kind === "number" && { step: "any" }),
    });
    control.value = String(value ?? "");
    control.addEventListener("change", () => write(control));
    return field(label, control);
  };
  const isNumeric = type === "numeric" || type === "mixed";
  if (values && !choices && (!isNumeric || values.length <= MOST_TICKED_NUMBERS)) {
    const offered = missing > 0 ? [...values, null] : values;
    const boxes = offered.map((value) =>
      Object.assign(make("input", { type: "checkbox" }), { checked: filter.values?.includes(value) ?? true }),
    );
    const labels = boxes.map((box, at) => make("label", {}, box, formatCell(offered[at]) || "(blank)"));
    const ticks = make("div", { class: "ticks" }, ...labels);
    ticks.addEventListener("change", () => {
      const kept = offered.filter((_, at) => boxes[at].checked);
      filter.values = kept.length < offered.length ? kept : undefined;
    });
    return ticks;
  }
  if (!isNumeric) {
    return input("Contains", "text", filter.contains, ({ value }) =>
      Object.assign(filter, { contains: value || undefined }),
    );
  }
  const bounds = Object.entries({ min: "At least", max: "At most" }).map(([bound, label]) =>
    input(label, "number", filter[bound as "min" | "max"], ({ value }) =>
      Object.assign(filter, { [bound]: value === "" ? undefined : Number(value) }),
    ),
  );
  return make("div", { class: "pairs" }, ...bounds);
}
