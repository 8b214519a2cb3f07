// wasm-bindgen ends the name of each import in a hash, which does not compress. Numbers serve as well.
import { Reader, sized, unsigned, withSection } from "./sections.js";

const IMPORT_SECTION = 2;
const FUNCTION_KIND = 0;
/** A worker of a team looks `gather` up by its name, in order to suspend it. */
const HASHED_NAME = /\b__wbg_(?!gather_)\w+_[0-9a-f]{16}\b/g;

/** Renames them in the wasm and in its glue alike. */
export function withImportsNumbered(wasm: Buffer, glue: string): { wasm: Buffer; glue: string } {
  const names = [...new Set(glue.match(HASHED_NAME))];
  const renamed = (text: string): string => text.replace(HASHED_NAME, (name) => `$${names.indexOf(name)}`);
  const rewrite = (content: Buffer): Buffer => {
    const reader = new Reader(content);
    const entries = Array.from({ length: reader.unsigned() }, () => {
      const [module, name, kind, type] = [reader.sized(), reader.sized(), reader.unsigned(), reader.unsigned()];
      if (kind !== FUNCTION_KIND) throw new Error(`The import ${name} is no function.`);
      return [sized(module), sized(Buffer.from(renamed(name.toString()))), unsigned(kind), unsigned(type)];
    });
    return Buffer.concat([unsigned(entries.length), ...entries.flat()]);
  };
  return { wasm: withSection(wasm, IMPORT_SECTION, rewrite), glue: renamed(glue) };
}
