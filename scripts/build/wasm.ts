// From the crate to the files in pkg-template/engine/generated/.
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { transformSync } from "esbuild";
import { run } from "./shell.js";

export const GENERATED = "pkg-template/engine/generated";
const TARGET = "wasm32-unknown-unknown";

/** Builds the wasm and its glue, and returns the path of the wasm. */
export function buildWasm(profile: "release" | "quick"): string {
  run("bash", "scripts/cargo.sh", "build", "--lib", "--target", TARGET, "--profile", profile);
  const folder = bind(`${process.env.CARGO_TARGET_DIR ?? "target"}/${TARGET}/${profile}`, profile === "release");
  const wasm = `${folder}/kcentroids_bg.wasm`;

  mkdirSync(GENERATED, { recursive: true });
  copyFileSync(`${folder}/kcentroids.d.ts`, `${GENERATED}/bindings.d.ts`);
  writeFileSync(`${GENERATED}/glue.js`, asFactory(readFileSync(`${folder}/kcentroids_bg.js`, "utf8")));
  writeFileSync(`${GENERATED}/base64.js`, `export default "${readFileSync(wasm, "base64")}";\n`);
  return wasm;
}

/** Runs wasm-bindgen and wasm-opt, unless they have already seen this very input. */
function bind(cargoFolder: string, optimize: boolean): string {
  const input = `${cargoFolder}/kcentroids.wasm`;
  const folder = `${cargoFolder}/bound`;
  const stamp = `${folder}/input.sha256`;
  const thisScript = readFileSync(new URL(import.meta.url));
  const hash = createHash("sha256").update(readFileSync(input)).update(thisScript).digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === hash) return folder;

  run("wasm-bindgen", "--target", "bundler", "--out-dir", folder, input);
  const wasm = `${folder}/kcentroids_bg.wasm`;
  if (optimize) run("wasm-opt", "-O3", "--strip-debug", "--strip-producers", wasm, "--output", wasm);
  writeFileSync(stamp, hash);
  return folder;
}

/** wasm-bindgen keeps its instance in module state. Inside a function, every instance gets its own. */
function asFactory(glue: string): string {
  const { code } = transformSync(glue, { format: "iife", globalName: "glue" });
  return `export function createGlue(TextDecoder, TextEncoder) {\n${code}return { ...glue };\n}\n`;
}
