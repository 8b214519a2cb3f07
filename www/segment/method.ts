import { byId, type Choice, fillSelect } from "../ui/dom.js";
import {
  type Advice,
  adviseFamily,
  adviseScale,
  FAMILIES,
  type FamilyName,
  type Scale,
  type Survey,
  survey,
} from "./advice.js";
import type { Method } from "./analysis.js";
import type { Sheet } from "./sheet.js";

const SCALES: Record<Scale, string> = {
  none: "None",
  standard: "Standard deviation",
  robust: "Median deviation",
  range: "Range",
};

const MOST_SEGMENTS = 20;

/** The family, the scaling and k. Each follows the advice until the user chooses another. */
export class MethodForm {
  #chosen: { family?: string; scale?: string; k?: string } = {};
  #survey: Survey = { kind: "numbers", spreads: [] };
  #rows = 0;

  constructor(changed: () => void) {
    for (const name of ["family", "scale", "k"] as const) {
      const select = byId<"select">(name);
      select.addEventListener("change", () => {
        this.#chosen[name] = select.selectedOptions[0].dataset.suggested ? undefined : select.value;
        changed();
      });
    }
    byId("projection").addEventListener("change", changed);
  }

  setSheet(sheet: Sheet, isNew: boolean): void {
    [this.#survey, this.#rows] = [survey(sheet), sheet.table.rows.length];
    if (isNew) this.#chosen = {};
    this.showK();
  }

  /** Shows the choices that suit the table, and returns those in force. */
  settle(): Method {
    const { kind } = this.#survey;
    const families = Object.entries(FAMILIES)
      .filter(([, { suits }]) => (suits as string[]).includes(kind))
      .map(([family, { name }]): Choice => [family, name]);
    const family = this.#offer("family", families, adviseFamily(this.#survey)) as FamilyName;
    const scale = this.#offer("scale", Object.entries(SCALES), adviseScale(this.#survey, family)) as Scale;
    const k = this.#chosen.k === undefined ? undefined : Number(this.#chosen.k);
    return { family, scale, k, projection: byId<"select">("projection").value as Method["projection"] };
  }

  /** The advice on k comes only with the results. */
  showK(advice?: Advice<number>): void {
    const length = Math.max(Math.min(MOST_SEGMENTS, this.#rows) - 1, 1);
    const choices = Array.from({ length }, (_, index): Choice => [String(index + 2), String(index + 2)]);
    if (advice) this.#offer("k", choices, advice);
    else this.#offer("k", [["", "Automatic"], ...choices], { value: "", reason: "" });
  }

  #offer(
    name: "family" | "scale" | "k",
    choices: Choice[],
    { value, reason, isFixed }: Advice<string | number>,
  ): string {
    const [select, suggested, chosen] = [byId<"select">(name), String(value), this.#chosen[name]];
    const isPossible = !isFixed && choices.some(([each]) => each === chosen);
    const mark = isFixed || !reason ? "" : " (suggested)";
    const labelled = choices.map(([each, label]): Choice => [each, each === suggested ? label + mark : label]);
    fillSelect(select, labelled, isPossible ? chosen : suggested);
    for (const option of select.options) if (option.value === suggested) option.dataset.suggested = "true";
    select.disabled = isFixed === true;
    const suggestion = select.value === suggested ? "" : `Suggested: ${new Map(choices).get(suggested)}. `;
    byId(`${name}-reason`).textContent = reason && suggestion + reason;
    return select.value;
  }
}
