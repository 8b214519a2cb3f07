// The little of WebAssembly's binary format that the build reads and writes itself.

const TYPE_SECTION = 1;
const FUNCTION_SECTION = 3;
const CODE_SECTION = 10;
const DATA_SECTION = 11;
/** A part of the custom section "name". */
export const FUNCTION_NAMES = 1;
const CUSTOM_SECTION = 0;
const HEADER_BYTES = 8;

export class Reader {
  at = 0;

  constructor(private readonly bytes: Buffer) {}

  get isAtEnd(): boolean {
    return this.at >= this.bytes.length;
  }

  /** A whole number in LEB128: seven bits to a byte, the lowest first. */
  unsigned(): number {
    const byte = this.bytes.readUInt8(this.at++);
    return byte < 128 ? byte : byte - 128 + 128 * this.unsigned();
  }

  /** Bytes that follow their length. */
  sized(): Buffer {
    return this.take(this.unsigned());
  }

  take(length: number): Buffer {
    this.at += length;
    return this.since(this.at - length);
  }

  since(start: number): Buffer {
    return this.bytes.subarray(start, this.at);
  }
}

interface Section {
  id: number;
  content: Buffer;
}

/** Both a wasm and its name section are lists of sections. */
function sectionsIn(reader: Reader): Section[] {
  const sections: Section[] = [];
  while (!reader.isAtEnd) sections.push({ id: reader.unsigned(), content: reader.sized() });
  return sections;
}

function sectionsOf(wasm: Buffer): Section[] {
  return sectionsIn(new Reader(wasm.subarray(HEADER_BYTES)));
}

function readerOf(sections: Section[], id: number): Reader {
  const section = sections.find((each) => each.id === id);
  if (!section) throw new Error(`The wasm has no section ${id}.`);
  return new Reader(section.content);
}

export function withSection(wasm: Buffer, id: number, rewrite: (content: Buffer) => Buffer): Buffer {
  const sections = sectionsOf(wasm).map((old) => (old.id === id ? { id, content: rewrite(old.content) } : old));
  const parts = sections.flatMap((section) => [Buffer.of(section.id), sized(section.content)]);
  return Buffer.concat([wasm.subarray(0, HEADER_BYTES), ...parts]);
}

export function withFunctionBodies(wasm: Buffer, bodies: Buffer[]): Buffer {
  return withSection(wasm, CODE_SECTION, () => Buffer.concat([unsigned(bodies.length), ...bodies.map(sized)]));
}

/** What memory starts with. The bytes are views of `wasm`. */
export function dataSegments(wasm: Buffer): { address: number; bytes: Buffer }[] {
  const data = readerOf(sectionsOf(wasm), DATA_SECTION);
  return Array.from({ length: data.unsigned() }, () => {
    const [_modeAndOpcode, address, _end, bytes] = [data.take(2), data.unsigned(), data.take(1), data.sized()];
    return { address, bytes };
  });
}

/** That of each function that has a body, in their order. */
export function parameterCounts(wasm: Buffer): number[] {
  const [types, functions] = [TYPE_SECTION, FUNCTION_SECTION].map((id) => readerOf(sectionsOf(wasm), id));
  const counts = Array.from({ length: types.unsigned() }, () => {
    const [_marker, parameters, _results] = [types.take(1), types.sized(), types.sized()];
    return parameters.length;
  });
  return Array.from({ length: functions.unsigned() }, () => counts[functions.unsigned()]);
}

export function functionBodies(wasm: Buffer): Buffer[] {
  const code = readerOf(sectionsOf(wasm), CODE_SECTION);
  return Array.from({ length: code.unsigned() }, () => code.sized());
}

/** Imported functions are numbered first, so this is the index of the first function that has a body. */
export function firstOwnFunction(module: WebAssembly.Module): number {
  return WebAssembly.Module.imports(module).filter(({ kind }) => kind === "function").length;
}

/** The name of each function that has a body, in their order. */
export function functionNames(wasm: Buffer): (string | undefined)[] {
  const module = new WebAssembly.Module(new Uint8Array(wasm));
  const [nameSection] = WebAssembly.Module.customSections(module, "name");
  const entries = readerOf(sectionsIn(new Reader(Buffer.from(nameSection))), FUNCTION_NAMES);
  const names: string[] = [];
  for (let left = entries.unsigned(); left > 0; left--) names[entries.unsigned()] = entries.sized().toString();
  return names.slice(firstOwnFunction(module));
}

export function unsigned(value: number): Buffer {
  return value < 128 ? Buffer.of(value) : Buffer.concat([Buffer.of(128 + (value % 128)), unsigned(value >>> 7)]);
}

export function sized(bytes: Buffer): Buffer {
  return Buffer.concat([unsigned(bytes.length), bytes]);
}

export function customSection(name: string, content: Buffer = Buffer.alloc(0)): Buffer {
  return Buffer.concat([Buffer.of(CUSTOM_SECTION), sized(Buffer.concat([sized(Buffer.from(name)), content]))]);
}
