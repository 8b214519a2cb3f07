// The field in which a distance is written, with its examples and its errors.
import { byId, fillSelect, make } from "../ui/dom.js";
import type { TaskError } from "../work/thread.js";
import type { Panel } from "./panel.js";

const EXAMPLES: Record<string, string> = {
  "Around the centre": `// Going around the origin is cheap,
// and going in or out is dear.
function distance(x, c) {
  const radius = Math.hypot(...x) - Math.hypot(...c);
  const straight = Math.hypot(x[0] - c[0], x[1] - c[1]);
  return (3 * radius) ** 2 + straight ** 2;
}`,
  "Any power": `// 1 is Manhattan, 2 is Euclidean. Try 0.5, or 8.
const p = 0.7;

function distance(x, c) {
  const dx = Math.abs(x[0] - c[0]);
  const dy = Math.abs(x[1] - c[1]);
  return (dx ** p + dy ** p) ** (1 / p);
}`,
  "Along a slope": `// Steps along the diagonal count for less.
function distance(x, c) {
  const dx = x[0] - c[0];
  const dy = x[1] - c[1];
  return Math.hypot(0.3 * (dx + dy), dx - dy);
}`,
  "One column only": `function distance(x, c) {
  return Math.abs(x[0] - c[0]);
}`,
};

const TYPING_PAUSE = 400;

export function startEditor(panel: Panel): void {
  const [field, examples, gutter] = [byId<"textarea">("code"), byId<"select">("example"), byId("line-numbers")];
  const lineCount = (): number => field.value.split("\n").length;
  const numberLines = (faulty?: number): void => {
    const numbers = Array.from({ length: lineCount() }, (_, index) => index + 1);
    gutter.replaceChildren(...numbers.map((line) => make(line === faulty ? "mark" : "span", {}, String(line))));
    field.rows = lineCount() + 1;
  };

  panel.report = (error?: TaskError): void => {
    // A later line lies in the library, or is where an unclosed bracket was noticed.
    const line = error?.line && error.line <= lineCount() ? error.line : undefined;
    byId("code-error").textContent = error ? `${line ? `Line ${line}: ` : ""}${error.message}` : "";
    field.setAttribute("aria-invalid", String(error !== undefined));
    numberLines(line);
  };

  let timer: number | undefined;
  const edited = (pause: number): void => {
    numberLines();
    clearTimeout(timer);
    timer = window.setTimeout(() => panel.useCode(field.value), pause);
  };
  field.addEventListener("input", () => edited(TYPING_PAUSE));
  examples.addEventListener("change", () => {
    field.value = EXAMPLES[examples.value];
    edited(0);
  });

  fillSelect(
    examples,
    Object.keys(EXAMPLES).map((name) => [name, name]),
  );
  field.value = EXAMPLES[examples.value];
  numberLines();
  panel.useCode(field.value);
}
