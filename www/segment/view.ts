// Your data: from a table to named segments. Whatever fails or is cancelled, the work on screen stays.
import type { TableColumn } from "kcentroids/table";
import { byId } from "../ui/dom.js";
import { messageOf } from "../ui/format.js";
import { isCancellation, type TaskError, Thread } from "../work/thread.js";
import { analyse } from "./analysis.js";
import { showColumns } from "./columns.js";
import { SAMPLES, startIntake } from "./intake.js";
import { MethodForm } from "./method.js";
import { Progress } from "./progress.js";
import { showReading } from "./reading.js";
import { Results } from "./results.js";
import type { Role, Sheet, Source } from "./sheet.js";

export function startSegmenting(): { ensureTable(): void } {
  const [reader, results, form] = [new Thread(), new Results(), new MethodForm(run)];
  const progress = new Progress(() => {
    if (sheet) showColumns(sheet, setRole);
    showSetback("Cancelled.");
    // The button that had the focus is about to go.
    byId(byId("setback").hidden ? "file" : "retry").focus();
  });
  let sheet: Sheet | undefined;
  let hasStarted = false;
  /** Whether the results are those of the table and the method on screen. */
  let isCurrent = false;

  /** `chosen` is given when the table on screen is read again for the sake of a column. */
  async function read(source: Source, chosen?: Sheet["chosen"]): Promise<void> {
    hasStarted = true;
    byId("read-error").textContent = "";
    try {
      const table = await progress.run(({ signal, stage }) => {
        stage(`Reading ${source.name}`);
        signal.addEventListener("abort", () => reader.stop());
        return reader.run("readTable", source.content, source.options);
      });
      showReading(source, table, read);
      use({ source, table, chosen: chosen ?? new Map() }, !chosen);
    } catch (error) {
      if (isCancellation(error)) return;
      refuse(source.name, messageOf(error));
      if (sheet) showColumns(sheet, setRole);
      if (!chosen) showReading(source, undefined, read);
      if ((error as TaskError).code === "AMBIGUOUS_TABLE") byId<"details">("reading").open = true;
      // The attempt took the place of any analysis that was running.
      if (!isCurrent) run();
    }
  }

  function refuse(name: string, why: string): void {
    byId("read-error").textContent = `${name} could not be read. ${why}`;
    byId("read-error").scrollIntoView({ block: "nearest" });
  }

  function use(next: Sheet, isNew: boolean): void {
    sheet = next;
    showColumns(sheet, setRole);
    form.setSheet(sheet, isNew);
    run();
  }

  function setRole(column: TableColumn, role: Role): void {
    if (!sheet) return;
    const { source } = sheet;
    const chosen = new Map(sheet.chosen).set(column.name, role);
    const type = role === "ordinal" ? "numeric" : role;
    if (type === "ignore" || type === column.type) use({ ...sheet, chosen }, false);
    else
      read(
        { ...source, options: { ...source.options, columns: { ...source.options.columns, [column.name]: type } } },
        chosen,
      );
  }

  async function run(): Promise<void> {
    if (!sheet) return;
    const [current, method] = [sheet, form.settle()];
    isCurrent = false;
    byId("setback").hidden = true;
    try {
      const analysis = await progress.run((task) => analyse(current, method, task));
      form.showK(analysis.suggestedK);
      results.show(analysis);
      isCurrent = true;
    } catch (error) {
      if (!isCancellation(error)) showSetback(messageOf(error));
    }
  }

  function showSetback(message: string): void {
    if (isCurrent || !sheet) return;
    const earlier = results.analysis
      ? ` The results below are the earlier ones, for ${results.analysis.sheet.source.name}.`
      : "";
    byId("setback").hidden = false;
    byId("setback-text").textContent = message + earlier;
  }

  byId("retry").addEventListener("click", run);
  startIntake(read, refuse);
  return {
    ensureTable() {
      if (!hasStarted) read(SAMPLES.Wine);
    },
  };
}
