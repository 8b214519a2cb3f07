// The list of columns, where each is used, described only or left out: alone, by question, or by a search.
import type { SegmentColumn } from "kcentroids";
import { decisionsOf } from "../study/options.js";
import type { ColumnChoice, Overview, Role, Settings } from "../study/types.js";
import { byId, type Choice, fillSelect, keepingFocus, make, selectOf } from "../ui/dom.js";
import { counted } from "../ui/format.js";
import { type Change, type ColumnState, columnHead, columnItem, ROLES } from "./column-item.js";

/** More would make the list slow to build. A search finds the rest. */
const MOST_SHOWN = 200;
const BULK_CHOICES: Choice[] = [["", "Set all…"], ...Object.entries(ROLES)];

export class ColumnList {
  readonly #search = byId<"input">("column-search");
  readonly #changed: (columns: ColumnChoice[]) => void;
  /** Items are built again only when their state changes, so that a result does not disturb a control in use. */
  #items = new Map<string, { key: string; element: HTMLElement }>();
  #states: ColumnState[] = [];
  #choices: ColumnChoice[] = [];
  #overview?: Overview;

  constructor(changed: (columns: ColumnChoice[]) => void) {
    this.#changed = changed;
    this.#search.addEventListener("input", () => this.#render());
    const bulk = byId<"select">("column-bulk");
    fillSelect(bulk, BULK_CHOICES);
    bulk.addEventListener("change", () => this.#setAll(bulk, this.#matches()));
  }

  show(overview: Overview, { columns: choices, weights }: Settings, decisions: readonly SegmentColumn[] = []): void {
    if (overview !== this.#overview) [this.#items, this.#search.value] = [new Map(), ""];
    const chosen = new Map(choices.map((choice) => [choice.name, choice]));
    const decided = decisionsOf(decisions);
    this.#states = overview.columns.map((column, index) => {
      const [choice, decision, isWeights] = [
        chosen.get(column.name),
        decided.get(column.name),
        column.name === weights,
      ];
      const role = isWeights
        ? "ignore"
        : (choice?.role ?? decision?.role ?? (column.role === "ignore" ? "ignore" : "fit"));
      return { column, index, role, rowCount: overview.rowCount, isWeights, choice, decided: decision };
    });
    [this.#overview, this.#choices] = [overview, choices];
    const used = this.#states.filter(({ role }) => role === "fit").length;
    byId("columns-used").textContent = `${used} of ${this.#states.length} in use`;
    this.#render();
  }

  describe(names: string[]): void {
    const states = this.#states.filter(({ column }) => names.includes(column.name));
    if (states.length > 0) this.#change(states, { role: "describe" });
  }

  #matches(): ColumnState[] {
    const wanted = this.#search.value.trim().toLowerCase();
    return this.#states.filter(({ column: { name, label, question } }) =>
      [name, label, question].some((text) => text?.toLowerCase().includes(wanted)),
    );
  }

  #render(): void {
    const [list, matches] = [byId("columns"), this.#matches()];
    const elements = matches.slice(0, MOST_SHOWN).flatMap((state, at) => {
      const { question } = state.column;
      const opens = question !== undefined && question !== matches[at - 1]?.column.question;
      return opens ? [this.#heading(question, state.index), this.#item(state)] : [this.#item(state)];
    });
    keepingFocus(() => {
      const wanted = new Set<Element>(elements);
      for (const child of [...list.children]) if (!wanted.has(child)) child.remove();
      for (const [at, element] of elements.entries()) {
        if (list.children[at] !== element) list.insertBefore(element, list.children[at] ?? null);
      }
    });
    const isSearch = matches.length < this.#states.length;
    byId<"select">("column-bulk").options[0].text = isSearch ? `Set these ${matches.length}…` : "Set all…";
    const hidden = matches.length - MOST_SHOWN;
    byId("columns-more").textContent =
      hidden > 0
        ? `Search to see the other ${counted(hidden, "column")}.`
        : matches.length === 0
          ? "No column matches."
          : "";
  }

  #cached(id: string, key: string, build: (earlier?: HTMLElement) => HTMLElement): HTMLElement {
    const kept = this.#items.get(id);
    const element = kept?.key === key ? kept.element : build(kept?.element);
    this.#items.set(id, { key, element });
    return element;
  }

  #heading(question: string, index: number): HTMLElement {
    const id = `question-${index}`;
    return this.#cached(id, "", () => {
      const members = (): ColumnState[] => this.#states.filter(({ column }) => column.question === question);
      const attributes = { id, "aria-label": `Set the whole question: ${question}` };
      const select = selectOf(attributes, BULK_CHOICES, "", () => this.#setAll(select, members()));
      return make("li", { class: "question" }, columnHead(make("span", {}, question), select));
    });
  }

  #item(state: ColumnState): HTMLElement {
    const { index, role, isWeights, choice, decided } = state;
    const key = JSON.stringify([role, isWeights, choice, decided?.note, decided?.type, decided?.levels]);
    return this.#cached(`column-${index}`, key, (earlier) =>
      columnItem(state, earlier?.querySelector("details")?.open ?? false, (change) => this.#change([state], change)),
    );
  }

  #setAll(select: HTMLSelectElement, states: ColumnState[]): void {
    const role = select.value as Role;
    select.value = "";
    // Identifiers, dates and the like come in only when they are asked for one by one.
    const suited = states.filter(({ column }) => role === "ignore" || column.role !== "ignore");
    if (role && suited.length > 0) this.#change(suited, { role });
  }

  #change(states: ColumnState[], change?: Change): void {
    const choices = new Map(this.#choices.map((choice) => [choice.name, choice]));
    for (const { name } of states.map(({ column }) => column)) {
      if (change) choices.set(name, { ...choices.get(name), ...change, name });
      else choices.delete(name);
    }
    this.#changed([...choices.values()]);
  }
}
