// Tells a saved model or project from a table, which may be JSON too.
import { PROJECT_FORMAT } from "../keep/project.js";
import { refusal } from "./refusal.js";

export type Saved = { kind: "model"; text: string } | { kind: "project"; value: object };

const FORMAT = /"format"\s*:\s*"kcentroids(-project)?"/;
/** Both files name their format first, so this much is enough to know one that was cut short. */
const OPENING = 64;

export function recognise(content: Uint8Array | string): Saved | undefined {
  const opening = textOf(content.slice(0, 2 * OPENING));
  if (!opening.trimStart().startsWith("{")) return undefined;
  const text = textOf(content);
  if (!FORMAT.test(text)) return undefined;
  let value: { format?: unknown };
  try {
    value = JSON.parse(text);
  } catch {
    if (!FORMAT.test(opening)) return undefined;
    throw refusal(
      `It is a saved ${opening.includes(PROJECT_FORMAT) ? "project" : "model"}, but it is damaged or was cut short.`,
    );
  }
  if (value.format === PROJECT_FORMAT) return { kind: "project", value };
  return value.format === "kcentroids" ? { kind: "model", text } : undefined;
}

/** Windows PowerShell redirects a program's output to UTF-16. */
function textOf(content: Uint8Array | string): string {
  if (typeof content === "string") return content.replace(/^\uFEFF/, "");
  return new TextDecoder(content[0] === 0xff && content[1] === 0xfe ? "utf-16le" : "utf-8").decode(content);
}
