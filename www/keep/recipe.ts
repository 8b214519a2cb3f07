// The code that gives every row the same segment again, in Node.
import { familyOptions, type Strays, segmentOptions, straysIn } from "../study/options.js";
import type { Filter, Findings, Overview } from "../study/types.js";

const LINE_WIDTH = 90;

export function recipe({ origin, columns }: Overview, findings: Findings, names: string[]): string {
  const { settings, suggestedK, candidates } = findings;
  const k = settings.k ?? suggestedK;
  const reading = Object.values(origin.options).some((value) => value !== undefined)
    ? `, ${literal(origin.options)}`
    : "";
  const weight = settings.weights === undefined ? undefined : `row[${literal(settings.weights)}]`;
  const tests = [...settings.filters.flatMap(testsOf), ...(weight ? [`${weight} > 0`] : [])];
  const call = (start: string, options: object): string => {
    const members = membersOf(options, "  ").concat(weight ? `weights: rows.map((row) => Number(${weight}))` : []);
    return `${start}, ${enclosed(members, "{ ", " }", "")})`;
  };

  let fit = call("segment(rows", segmentOptions(settings));
  if (settings.family) fit = call(`kcca(rows, ${k}`, familyOptions(settings, findings.columns, columns));
  else if (k !== suggestedK && candidates.some((candidate) => candidate.k === k)) fit += `.withK(${k})`;
  else if (k !== suggestedK) fit = call("segment(rows", { k, ...segmentOptions(settings) });

  const strays = settings.family ? straysIn(findings.columns, columns) : [];
  const isFiltered = tests.length > 0;
  const selection = isFiltered
    ? `const kept = table.rows.filter((row) => ${tests.join(" && ")});\nconst rows = withColumns(kept, table.columns);`
    : "const { rows } = table;";
  return `import { readFileSync } from "node:fs";
import { ${settings.family ? "kcca" : "segment"} } from "kcentroids";
import { readTable${isFiltered ? ", withColumns" : ""} } from "kcentroids/table";

${origin.isFile ? "" : "// Save the table under this name first.\n"}const table = readTable(readFileSync(${literal(origin.name)})${reading});
${[selection, ...strays.map(blanking)].join("\n")}
const model = ${fit};
const names = ${literal(names)};
console.log(Array.from(model.labels, (label) => names[label]).join("\\n"));
`;
}

function blanking({ name, levels }: Strays): string {
  const cell = `row[${literal(name)}]`;
  const isStray = levels ? `!${JSON.stringify(levels)}.includes(${cell})` : `typeof ${cell} !== "number"`;
  return `for (const row of rows) if (${isStray}) ${cell} = null;`;
}

function testsOf({ column, values, min, max, contains }: Filter): string[] {
  const cell = `row[${literal(column)}]`;
  return [
    values !== undefined && `${JSON.stringify(values)}.includes(${cell})`,
    (min ?? max) !== undefined && `typeof ${cell} === "number"`,
    min !== undefined && `${cell} >= ${min}`,
    max !== undefined && `${cell} <= ${max}`,
    contains !== undefined && `String(${cell} ?? "").includes(${literal(contains)})`,
  ].filter((test) => test !== false);
}

function literal(value: unknown, indent = ""): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (!Array.isArray(value)) return enclosed(membersOf(value, `${indent}  `), "{ ", " }", indent);
  const items = value.map((item) => literal(item, `${indent}  `));
  return enclosed(items, "[", "]", indent);
}

function membersOf(value: object, indent: string): string[] {
  const given = Object.entries(value).filter(([, member]) => member !== undefined);
  return given.map(([name, member]) => `${key(name)}: ${literal(member, indent)}`);
}

/** On one line if they fit, else on a line each. */
function enclosed(items: string[], open: string, close: string, indent: string): string {
  const line = open + items.join(", ") + close;
  if (line.length <= LINE_WIDTH) return line;
  return `${open.trim()}\n${items.map((item) => `${indent}  ${item},\n`).join("")}${indent}${close.trim()}`;
}

function key(name: string): string {
  // Only in brackets is this name a member like any other.
  if (name === "__proto__") return `["__proto__"]`;
  return /^[a-z_]\w*$/i.test(name) ? name : JSON.stringify(name);
}
