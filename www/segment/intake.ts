// The ways in for a table: choosing, dropping or pasting it, or taking a sample.
import { customers } from "../samples/customers.js";
import { iris, penguins, votes, wine } from "../samples/open.js";
import { survey } from "../samples/survey.js";
import { LARGEST_FILE, MEBIBYTE } from "../study/limits.js";
import type { Source } from "../study/types.js";
import { button, byId } from "../ui/dom.js";
import { formatNumber } from "../ui/format.js";

function fromText(name: string, content: string): Source {
  return { name, content, options: {}, isFile: false };
}

const SAMPLES: Record<string, () => Source> = {
  Customers: () => fromText("customers.csv", customers()),
  Survey: () => fromText("holiday-survey.csv", survey()),
  Wine: () => fromText("wine.csv", wine),
  Penguins: () => fromText("penguins.csv", penguins),
  "House votes": () => fromText("house-votes.csv", votes),
  Iris: () => fromText("iris.csv", iris),
};

export const firstSample = SAMPLES.Customers;

export function startIntake(receive: (source: Source) => void, refuse: (name: string, why: string) => void): void {
  const open = async (file: File): Promise<void> => {
    const { name, size } = file;
    if (size > LARGEST_FILE) {
      const [given, most] = [size, LARGEST_FILE].map((bytes) => formatNumber(Math.ceil(bytes / MEBIBYTE)));
      return refuse(name, `It has ${given} MiB, and the most is ${most} MiB. Save fewer rows or columns.`);
    }
    const buffer = await file.arrayBuffer().catch(() => undefined);
    if (buffer) receive({ name, content: new Uint8Array(buffer), options: {}, isFile: true });
    else refuse(name, "The browser cannot open it. Is it a folder?");
  };

  const picker = byId<"input">("file");
  picker.addEventListener("change", () => {
    if (picker.files?.[0]) open(picker.files[0]);
    // Otherwise the same file could not be chosen again after an edit.
    picker.value = "";
  });

  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    document.body.classList.remove("dropping");
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    open(file);
    location.hash = "#data";
  });

  addEventListener("paste", ({ target, clipboardData }) => {
    const isTyping = target instanceof Element && target.matches("textarea, input:not([type=file])");
    if (isTyping || byId("data-view").hidden || !clipboardData) return;
    // A spreadsheet copies a picture of the cells along with their text.
    const text = clipboardData.getData("text/plain");
    if (text.trim().includes("\n")) receive(fromText("pasted.txt", text));
    else if (clipboardData.files[0]) open(clipboardData.files[0]);
  });
  byId("read-pasted").addEventListener("click", () =>
    receive(fromText("pasted.txt", byId<"textarea">("pasted").value)),
  );

  for (const [label, source] of Object.entries(SAMPLES)) {
    byId("samples").append(button(label, () => receive(source()), { class: "chip" }));
  }
}
