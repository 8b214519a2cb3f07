// Functions cannot be posted, so a custom family travels as the URL of a module that each thread imports.
import { isRecord } from "../check.js";
import { KCentroidsError } from "../errors.js";

/** The options that may be a module. So may each item of an argument named "families". */
const OPTIONS = ["family", "distance"];

/** No built-in name has a colon. */
const ABSOLUTE_URL = /^[a-z][a-z\d+.-]*:/i;

function replaceModules(args: unknown[], names: readonly string[], replace: (url: string) => unknown): unknown[] {
  const visit = (value: unknown): unknown => {
    const isUrl = Object.prototype.toString.call(value) === "[object URL]";
    return isUrl || (typeof value === "string" && ABSOLUTE_URL.test(value)) ? replace(String(value)) : value;
  };
  return args.map((arg, index) => {
    if (names[index] === "families" && Array.isArray(arg)) return arg.map(visit);
    if (names[index] !== "options" || !isRecord(arg)) return arg;
    return { ...arg, ...Object.fromEntries(OPTIONS.filter((key) => key in arg).map((key) => [key, visit(arg[key])])) };
  });
}

/** The arguments with each module's `URL` as a string, which can be posted. */
export function withUrlsAsText(args: unknown[], names: readonly string[]): unknown[] {
  return replaceModules(args, names, (url) => url);
}

/** For the checks of options that run before any module is imported, and would take a URL for a mistake. */
export function withModulesLeftOut(args: unknown[], names: readonly string[]): unknown[] {
  return replaceModules(args, names, () => undefined);
}

/** The arguments with each module's default export in place of its URL. */
export async function withModulesImported(args: unknown[], names: readonly string[]): Promise<unknown[]> {
  const imported = new Map<string, unknown>();
  replaceModules(args, names, (url) => imported.set(url, undefined));
  for (const url of imported.keys()) imported.set(url, await importDefault(url));
  return replaceModules(args, names, (url) => imported.get(url));
}

async function importDefault(url: string): Promise<unknown> {
  const shown = url.startsWith("data:") ? "at a data: URL" : url;
  let module: { default?: unknown };
  try {
    module = await import(/* webpackIgnore: true */ /* @vite-ignore */ url);
  } catch (cause) {
    throw new KCentroidsError("INVALID_OPTION", `The module ${shown} could not be imported: ${cause}`, { cause });
  }
  if (module.default !== undefined) return module.default;
  throw new KCentroidsError("INVALID_OPTION", `The module ${shown} must have a default export, but has none.`);
}
