import { invalid } from "../check.js";
import { KCentroidsError } from "../errors.js";
import { isThisBuild } from "./build.js";
import { hasModule, setModule } from "./module.js";
import { nodeModule } from "./node.js";
import { checkCompilingAllowed, checkSimd } from "./support.js";

/**
 * Where `kcentroids/kcentroids.wasm` is: its URL (a string or a `URL`), a `Response` from fetching it, its bytes,
 * or a compiled `WebAssembly.Module`.
 */
export type WasmSource = string | ArrayBuffer | ArrayBufferView | object;

let loading: Promise<void> | undefined;

/**
 * Loads the WebAssembly, after which every function of `kcentroids/slim` works synchronously.
 * It loads once, however often it is called. After a failure it may be called again.
 *
 * @example
 * await init(new URL("kcentroids.wasm", import.meta.url));
 */
export async function init(source: WasmSource | PromiseLike<WasmSource>): Promise<void> {
  // A call that overlaps a failing one still gets to try its own source.
  while (loading) await loading.catch(() => {});
  if (hasModule()) return;
  loading = load(source).finally(() => {
    loading = undefined;
  });
  return loading;
}

async function load(source: unknown): Promise<void> {
  checkSimd();
  const module = await compile(await source);
  if (!isThisBuild(module)) throw notLoaded("The WebAssembly is not the one of this release of kcentroids.");
  setModule(module);
}

async function compile(source: unknown): Promise<WebAssembly.Module> {
  const kind = Object.prototype.toString.call(source);
  if (kind === "[object WebAssembly.Module]") return source as WebAssembly.Module;
  if (kind === "[object ArrayBuffer]" || ArrayBuffer.isView(source)) {
    return compileBytes(source as BufferSource, "The bytes given to init are");
  }
  if (kind === "[object Response]") return compileResponse(source as Response);
  if (typeof source !== "string" && kind !== "[object URL]") {
    throw invalid("The argument of init", "the URL, the bytes or the compiled module of kcentroids.wasm", source);
  }
  const url = String(source);
  const unreadable = (cause: unknown): never => {
    throw notLoaded(`Could not load ${url}: ${cause}`, cause);
  };
  const files = url.startsWith("file:") ? nodeModule<NodeFiles>("fs/promises") : undefined;
  if (files) return compileBytes(await files.readFile(new URL(url)).catch(unreadable), `${url} is`);
  return compileResponse(await fetch(url).catch(unreadable));
}

/** Node's `fetch` does not read `file:` URLs. */
interface NodeFiles {
  readFile(url: URL): Promise<BufferSource>;
}

async function compileResponse(response: Response): Promise<WebAssembly.Module> {
  if (!response.ok) throw notLoaded(`Could not load ${response.url}: the server answered ${response.status}.`);
  return compileBytes(await response.arrayBuffer(), `The answer from ${response.url} is`);
}

async function compileBytes(bytes: BufferSource, subject: string): Promise<WebAssembly.Module> {
  try {
    return await WebAssembly.compile(bytes);
  } catch (cause) {
    checkCompilingAllowed();
    throw notLoaded(`${subject} not WebAssembly. init needs the file kcentroids/kcentroids.wasm.`, cause);
  }
}

function notLoaded(message: string, cause?: unknown): KCentroidsError {
  return new KCentroidsError("NOT_INITIALIZED", message, { cause });
}
