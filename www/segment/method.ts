// The number of segments, and the family and scaling under the advanced fold.
import { familyOptions } from "../study/options.js";
import { FAMILIES, type Findings, type Overview, SCALES, type Settings } from "../study/types.js";
import { byId, type Choice, fillSelect } from "../ui/dom.js";

const MOST_SEGMENTS = 20;

type Method = Pick<Settings, "k" | "family" | "scale">;

export function startMethodForm(changed: (change: Method) => void): void {
  const [k, family, scale] = ["k", "family", "scale"].map((id) => byId<"select">(id));
  k.addEventListener("change", () =>
    changed({ k: k.selectedOptions[0].dataset.suggested ? undefined : Number(k.value) }),
  );
  family.addEventListener("change", () =>
    changed({ family: (family.value || undefined) as Method["family"], scale: undefined }),
  );
  scale.addEventListener("change", () => changed({ scale: scale.value as Method["scale"] }));
}

/** `findings` are the last for this table, if there are any. */
export function showMethod({ rowCount, columns }: Overview, settings: Settings, findings?: Findings): void {
  const [k, family, scale] = ["k", "family", "scale"].map((id) => byId<"select">(id));
  const suggested = String(findings?.suggestedK ?? "");
  const counts = Array.from({ length: Math.max(Math.min(MOST_SEGMENTS, rowCount) - 1, 1) }, (_, at) => String(at + 2));
  const choices = counts.map((count): Choice => [count, count === suggested ? `${count} (suggested)` : count]);
  fillSelect(
    k,
    counts.includes(suggested) ? choices : [[suggested, "Automatic"], ...choices],
    String(settings.k ?? suggested),
  );
  for (const option of k.options) if (option.value === suggested) option.dataset.suggested = "true";

  const types = new Set(findings?.columns.filter(({ role }) => role === "fit").map(({ type }) => type));
  const offered = Object.entries(FAMILIES).filter(([name]) => name === settings.family || suits(name, types));
  fillSelect(family, [["", "Automatic (suggested)"], ...offered], settings.family ?? "");
  const scales = settings.family ? Object.entries(SCALES) : [["", "Automatic"] as const];
  fillSelect(scale, scales, settings.family ? familyOptions(settings, findings?.columns ?? [], columns).scale : "");
  scale.disabled = !settings.family || settings.family === "gower" || !types.has("numeric");
  byId("advanced-state").textContent = settings.family ? " (changed)" : "";
}

function suits(family: string, types: ReadonlySet<string>): boolean {
  const only = (...allowed: string[]): boolean => [...types].every((type) => allowed.includes(type));
  if (family === "jaccard" || family === "ejaccard") return only("binary");
  if (family === "kmodes") return only("binary", "nominal", "ordinal");
  if (family === "spatialMedians") return only("numeric");
  return family !== "cosine" || only("numeric") || only("binary");
}
