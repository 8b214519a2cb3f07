// A saved model on the page. While it is there, each table that is opened is scored by it, and not segmented.
import { colorsOf } from "../study/colors.js";
import type { ModelSummary, Scores } from "../study/score.js";
import type { Naming } from "../study/types.js";
import { byId, fillList, make } from "../ui/dom.js";
import { counted, formatNumber, messageOf, percent, quotedList } from "../ui/format.js";
import { currentTheme, onThemeChange } from "../ui/theme.js";
import { type OpenTable, saveAs } from "./open-table.js";

export class Scoring {
  /** The table that was last given to the model, whether or not it could be scored. */
  table?: OpenTable;
  #model?: ModelSummary & { fileName: string };
  #scores?: Scores;

  constructor(left: () => void) {
    byId("stop-scoring").addEventListener("click", left);
    byId("save-scores").addEventListener("click", async () => {
      const { table } = this;
      try {
        if (table) saveAs(table, "segments.csv", await table.thread.run("saveScores", this.naming.names));
      } catch (error) {
        byId("scoring-error").textContent = `The file could not be made. ${messageOf(error)}`;
      }
    });
    onThemeChange(() => this.#showSizes());
  }

  get isOn(): boolean {
    return this.#model !== undefined;
  }

  get naming(): Naming {
    const names = this.#model?.names ?? [];
    return { names, identities: names.map((_, label) => ({ number: label + 1, color: label })) };
  }

  start(fileName: string, model: ModelSummary): void {
    [this.#model, this.#scores, this.table] = [{ ...model, fileName }, undefined, undefined];
    const headline = `${fileName} is a saved model of ${counted(model.names.length, "segment")}`;
    this.#show(headline, `Now choose or drop a table to score. The model uses ${quotedList(model.columns, 12)}.`);
  }

  stop(): void {
    [this.#model, this.#scores, this.table] = [undefined, undefined, undefined];
    byId("scoring").hidden = true;
    byId("data-view").classList.remove("is-scoring");
  }

  suits({ overview }: OpenTable): boolean {
    const names = new Set(overview.columns.map(({ name }) => name));
    return this.#model?.columns.every((name) => names.has(name)) ?? false;
  }

  /** Returns whether the table could be scored. */
  async score(table: OpenTable, signal: AbortSignal): Promise<boolean> {
    if (!this.#model) return false;
    const [{ json, fileName }, { origin, rowCount }] = [this.#model, table.overview];
    const outcome = await table.thread.follow({ signal }, "score", json).catch(messageOf);
    signal.throwIfAborted();
    this.table = table;
    if (typeof outcome === "string") {
      this.#scores = undefined;
      this.#show(`${origin.name} could not be scored`, `The saved model is ${fileName}.`, outcome);
      return false;
    }
    this.#scores = outcome;
    const hint = `${counted(rowCount, "row")}, by the saved model ${fileName}. Another table will be scored too.`;
    this.#show(`${origin.name} scored into ${counted(outcome.counts.length, "segment")}`, hint);
    return true;
  }

  #show(headline: string, hint: string, error = ""): void {
    byId("scoring").hidden = false;
    byId("data-view").classList.add("is-scoring");
    byId("scoring-headline").textContent = headline;
    byId("announcement").textContent = `${headline}.`;
    byId("scoring-hint").textContent = hint;
    byId("scoring-error").textContent = error;
    byId("save-scores").hidden = !this.#scores;
    byId("stop-scoring").textContent = this.table ? "Segment this table afresh" : "Stop scoring";
    fillList(byId("scoring-warnings"), this.#scores?.warnings ?? []);
    this.#showSizes();
  }

  #showSizes(): void {
    if (!this.#model) return;
    const { names, sizes } = this.#model;
    const groups = this.#scores ? [sizes, this.#scores.counts] : [sizes];
    const shares = groups.map((counts) => {
      const total = counts.reduce((sum, count) => sum + count);
      return counts.map((count) => (total > 0 ? count / total : 0));
    });
    const largest = Math.max(...shares.flat());
    const colors = colorsOf(this.naming.identities, currentTheme());
    const lines = names.map((name, label) => {
      const cells = groups.map((counts, when) => {
        const bar = make("span", { class: "bar" });
        bar.style.width = `${(100 * shares[when][label]) / largest}%`;
        const size = make("small", {}, formatNumber(Math.round(counts[label])));
        return make("td", {}, make("strong", {}, percent(shares[when][label])), " ", size, bar);
      });
      const change = shares[1] && make("td", { class: "number" }, pointsOf(shares[1][label] - shares[0][label]));
      const line = make("tr", {}, make("th", { scope: "row", class: "dotted" }, name), ...cells, change ?? "");
      line.style.setProperty("--color", colors[label]);
      return line;
    });
    const heads = ["Segment", "Then", ...(this.#scores ? ["Now", "Change"] : [])].map((text) =>
      make("th", { scope: "col", class: text === "Change" ? "number" : "" }, text),
    );
    byId("sizes").replaceChildren(make("thead", {}, make("tr", {}, ...heads)), make("tbody", {}, ...lines));
  }
}

function pointsOf(change: number): string {
  const points = Math.round(change * 1000) / 10;
  return points === 0 ? "none" : `${points > 0 ? "+" : "−"}${Math.abs(points).toFixed(1)} points`;
}
