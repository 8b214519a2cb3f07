// Your data: from a table to named segments. Whatever fails or is cancelled, the work on screen stays.
import { defaultSettings } from "../study/options.js";
import type { Opened } from "../study/tasks.js";
import type { Overview, Settings, Source } from "../study/types.js";
import { byId } from "../ui/dom.js";
import { messageOf } from "../ui/format.js";
import { isCancellation, type TaskError } from "../work/thread.js";
import { ColumnList } from "./columns.js";
import { firstSample, startIntake } from "./intake.js";
import { showMethod, startMethodForm } from "./method.js";
import type { OpenTable } from "./open-table.js";
import { Preview } from "./preview.js";
import { Progress } from "./progress.js";
import { showReading } from "./reading.js";
import { Results } from "./results.js";
import { SampleForm } from "./sample-form.js";
import { Scoring } from "./scoring.js";
import { Threads } from "./threads.js";

/** The table that the controls are about. */
interface Current {
  table: OpenTable;
  settings: Settings;
  /** The table that this one is another reading of. Its segments' names carry over. */
  earlier?: OpenTable;
}

export class SegmentView {
  readonly #threads = new Threads();
  readonly #preview = new Preview();
  readonly #progress = new Progress(() => this.#cancelled());
  readonly #columns = new ColumnList((columns) => this.#change({ columns }));
  readonly #sampleForm = new SampleForm((change) => this.#change(change));
  readonly #scoring = new Scoring(() => this.#stopScoring());
  readonly #results = new Results({
    choseK: (k) => this.#change({ k: k === this.#results.shown?.findings.suggestedK ? undefined : k }),
    renamed: () => this.#showPreview(),
    listed: (label) => this.#preview.list(label),
    described: (names) => this.#columns.describe(names),
  });
  #current?: Current;
  #hasStarted = false;
  /** Whether the results are those of the table and the settings on screen. */
  #isUpToDate = false;

  constructor() {
    startMethodForm((change) => this.#change(change));
    byId("retry").addEventListener("click", () => this.#run());
    startIntake((source) => this.#read(source), refuse);
  }

  /** Shows a sample, unless the user has already brought a file. */
  ensureTable(): void {
    if (!this.#hasStarted) this.#read(firstSample());
  }

  /** `earlier` is given when a file is read again with other options. */
  async #read(source: Source, earlier?: OpenTable): Promise<void> {
    this.#hasStarted = true;
    byId("read-error").textContent = "";
    const thread = this.#threads.take();
    try {
      await this.#progress.run(async ({ stage }) => {
        const opened = await thread.follow(stage(`Reading ${source.name}`), "open", source);
        const table = opened.kind === "model" ? undefined : { thread, overview: opened.overview };
        if (table)
          showReading(opened.kind === "table" ? source : undefined, table.overview, (next) => this.#read(next, table));
        if (opened.kind === "model") this.#startScoring(source.name, opened);
        else if (table && opened.kind === "project") this.#restore(table, opened);
        else if (table && this.#scoring.isOn) this.#score(table);
        else if (table) this.#adopt(table, earlier);
      });
    } catch (error) {
      if (!isCancellation(error)) this.#failedToRead(source, error as TaskError, earlier);
    }
    this.#threads.release(thread);
    this.#tidy();
  }

  #failedToRead(source: Source, error: TaskError, earlier?: OpenTable): void {
    refuse(source.name, messageOf(error));
    if (!/^(REFUSED|INVALID_MODEL)$/.test(error.code ?? ""))
      showReading(source, undefined, (next) => this.#read(next, earlier));
    if (error.code === "AMBIGUOUS_TABLE") byId<"details">("reading").open = true;
    // The attempt took the place of any analysis that was running.
    if (!this.#isUpToDate && !this.#scoring.isOn) this.#run();
  }

  #adopt(table: OpenTable, earlier?: OpenTable): void {
    const before = this.#current;
    const isSame = before && before.table === earlier && hasSameColumns(table.overview, earlier.overview);
    const settings = isSame ? before.settings : defaultSettings(table.overview.columns);
    this.#current = { table, settings, earlier: isSame ? this.#results.shown?.table : undefined };
    this.#sampleForm.show(table.overview, settings);
    this.#showPreview();
    this.#run();
  }

  #restore(table: OpenTable, { found, presentation }: Opened & { kind: "project" }): void {
    this.#scoring.stop();
    this.#current = { table, settings: found.findings.settings };
    this.#sampleForm.show(table.overview, found.findings.settings);
    this.#results.restore({ ...found, table }, presentation);
    this.#showUpToDate();
  }

  #change(change: Partial<Settings>): void {
    if (!this.#current) return;
    this.#current.settings = { ...this.#current.settings, ...change };
    this.#run();
  }

  async #run(): Promise<void> {
    if (!this.#current) return;
    const { table, settings, earlier } = this.#current;
    const { shown } = this.#results;
    this.#isUpToDate = false;
    byId("setback").hidden = true;
    this.#showControls();
    try {
      await this.#progress.run(async ({ stage }) => {
        const kept = shown?.table === table ? shown.id : undefined;
        const found = await table.thread.follow(stage("Finding the segments", true), "analyse", settings, kept);
        this.#results.show({ ...found, table }, shown !== undefined && [table, earlier].includes(shown.table));
        this.#showUpToDate();
      });
    } catch (error) {
      if (!isCancellation(error)) this.#showSetback(messageOf(error));
    }
    this.#tidy();
  }

  #showUpToDate(): void {
    this.#isUpToDate = true;
    byId("setback").hidden = true;
    this.#showControls();
    this.#showPreview();
  }

  #showControls(): void {
    if (!this.#current) return;
    const [{ table, settings }, { shown }] = [this.#current, this.#results];
    const findings = shown?.table === table ? shown.findings : undefined;
    this.#columns.show(table.overview, settings, findings?.columns);
    showMethod(table.overview, settings, findings);
  }

  #showPreview(): void {
    const [table, { shown, naming }] = [this.#current?.table, this.#results];
    const labelling = shown && naming && { of: shown.id, naming, columns: shown.findings.columns };
    if (table) this.#preview.show(table, shown?.table === table ? labelling : undefined);
  }

  #showSetback(message: string): void {
    if (this.#isUpToDate || !this.#current) return;
    const name = this.#results.shown?.table.overview.origin.name;
    byId("setback").hidden = false;
    byId("setback-text").textContent = message + (name ? ` The results below are the earlier ones, for ${name}.` : "");
  }

  #cancelled(): void {
    this.#showSetback("Cancelled.");
    // The button that had the focus is about to go.
    byId(byId("setback").hidden ? "file" : "retry").focus();
  }

  /** A file that is open already is scored at once if it has the model's columns, so either may be dropped first. */
  #startScoring(name: string, { model }: Opened & { kind: "model" }): void {
    const table = this.#scoring.table ?? this.#current?.table;
    this.#scoring.start(name, model);
    byId("preview").hidden = true;
    if (table?.overview.origin.isFile && this.#scoring.suits(table)) this.#score(table);
  }

  async #score(table: OpenTable): Promise<void> {
    this.#threads.hold(table.thread);
    try {
      await this.#progress.run(async ({ stage }) => {
        const isScored = await this.#scoring.score(table, stage(`Scoring ${table.overview.origin.name}`).signal);
        this.#preview.show(table, isScored ? { of: "scores", naming: this.#scoring.naming } : undefined);
      });
    } catch (error) {
      if (!isCancellation(error)) refuse(table.overview.origin.name, messageOf(error));
    }
    this.#threads.release(table.thread);
    this.#tidy();
  }

  #stopScoring(): void {
    const { table } = this.#scoring;
    this.#scoring.stop();
    byId("file").focus();
    if (table && table !== this.#current?.table) this.#adopt(table);
    else if (!this.#current) this.#read(firstSample());
    else if (this.#isUpToDate) this.#showPreview();
    else this.#run();
  }

  #tidy(): void {
    const tables = [this.#current?.table, this.#results.shown?.table, this.#scoring.table];
    this.#threads.closeAllBut(tables.flatMap((table) => table?.thread ?? []));
    if (!this.#progress.isRunning) this.#threads.prepareSpare();
  }
}

function refuse(name: string, why: string): void {
  byId("read-error").textContent = `${name} could not be read. ${why}`;
  byId("read-error").scrollIntoView({ block: "nearest" });
}

function hasSameColumns(...overviews: [Overview, Overview]): boolean {
  const [first, second] = overviews.map(({ columns }) => JSON.stringify(columns.map(({ name, type }) => [name, type])));
  return first === second;
}
