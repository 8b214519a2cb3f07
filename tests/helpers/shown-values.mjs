// Turns the values that an example shows in its comments into assertions. docs/development.md has the notation.
import assert from "node:assert/strict";
import { inspect } from "node:util";
import ts from "typescript";

const STARTS_AS_VALUE = /^[[{]|^("(?:[^"\\]|\\.)*"|-?\d[\d.e+-]*|-?Infinity|NaN|true|false|null|undefined)($|[,:;] )/;
const CONSTANTS = { true: true, false: false, null: null, undefined, NaN, Infinity, "-Infinity": -Infinity };
const MORE = "__more";

/** The module's code, changed so that it throws unless every value in its comments is met. */
export function withShownValuesChecked(code) {
  const source = ts.createSourceFile("example.js", code, ts.ScriptTarget.Latest, true);
  const edits = [];
  let count = 0;
  const visit = (node) => {
    const [expression, comment] = [subjectOf(node), commentAfter(code, node.end)];
    if (expression && STARTS_AS_VALUE.test(comment)) {
      const label = JSON.stringify(expression.getText());
      edits.push([expression.getStart(), `__shown.check(${count++}, ${label}, ${JSON.stringify(comment)}, (`]);
      edits.push([expression.end, "))"]);
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  edits.sort(([a], [b]) => b - a);
  const edited = edits.reduce((text, [at, added]) => text.slice(0, at) + added + text.slice(at), code);
  const opening = `import { ShownValues } from "${import.meta.url}"; const __shown = new ShownValues();`;
  return `${opening} ${edited}\n__shown.assertReached(${count});\n`;
}

export class ShownValues {
  reached = new Set();

  check(index, label, comment, value) {
    const got = inspect(value, { depth: 4, breakLength: Infinity });
    assert.ok(matches(parse(comment), value), `${label} is shown as ${comment}, but is ${got}`);
    this.reached.add(index);
    return value;
  }

  assertReached(count) {
    assert.equal(this.reached.size, count, "A line that shows a value never ran.");
  }
}

/** What a comment after this statement is about: its value, what it declares, or what it logs. */
function subjectOf(node) {
  if (ts.isVariableStatement(node)) return node.declarationList.declarations.at(-1).initializer;
  if (!ts.isExpressionStatement(node)) return undefined;
  const { expression } = node;
  const isLog = ts.isCallExpression(expression) && expression.expression.getText() === "console.log";
  return isLog ? expression.arguments.at(-1) : expression;
}

/** The comment at the end of the statement's line, or else the lines of comment right below it. */
function commentAfter(code, position) {
  const [, beside, below = ""] = code.slice(position).match(/^ *\/\/ (.*)|^((?:\n *\/\/.*)+)/) ?? [];
  return (beside ?? below.replace(/\n *\/\//g, " ")).trim();
}

/** The syntax tree of the literal that the comment starts with. Prose may follow a comma, colon or semicolon. */
function parse(comment) {
  const text = comment.replace(/("(?:[^"\\]|\\.)*")|\.\.\.|…/g, (_, string) => string ?? MORE);
  for (const { index } of text.matchAll(/[,:;] |$/g)) {
    const source = ts.createSourceFile("value.js", `(${text.slice(0, index)})`, ts.ScriptTarget.Latest, true);
    if (source.parseDiagnostics.length === 0) return source.statements[0].expression.expression;
  }
  assert.fail(`This comment starts as a value, but is none: ${comment}`);
}

function matches(shown, value) {
  if (ts.isArrayLiteralExpression(shown)) return matchesList(shown.elements, value);
  if (ts.isObjectLiteralExpression(shown)) return matchesRecord(shown.properties, value);
  if (ts.isStringLiteral(shown)) {
    const start = shown.text.replace(/(\.\.\.|…)$/, "");
    return typeof value === "string" && (start === shown.text ? value === start : value.startsWith(start));
  }
  const text = shown.getText();
  if (text === MORE) return true;
  if (Object.hasOwn(CONSTANTS, text)) return Object.is(value, CONSTANTS[text]);
  // A number is right if it is the value rounded to the digits shown.
  const [, decimals = "", exponent = 0] = text.match(/^-?\d+(?:\.(\d+))?(?:e([+-]?\d+))?$/) ?? [];
  return typeof value === "number" && Math.abs(value - Number(text)) <= 0.5 * 10 ** (exponent - decimals.length);
}

function matchesList(items, value) {
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return false;
  const isPartial = items.at(-1)?.getText() === MORE;
  const hasLength = isPartial ? value.length >= items.length - 1 : value.length === items.length;
  return hasLength && items.every((item, index) => matches(item, value[index]));
}

function matchesRecord(members, value) {
  if (typeof value !== "object" || value === null) return false;
  const named = members.filter(({ name }) => name.text !== MORE);
  if (named.length === members.length && Object.keys(value).length !== named.length) return false;
  return named.every(
    ({ name, initializer }) => name.text in value && (!initializer || matches(initializer, value[name.text])),
  );
}
