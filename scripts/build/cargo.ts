// Compiles the crate to wasm, and tells what went into it.
import { dirname } from "node:path";
import { output, run } from "./shell.js";

export const TARGET = "wasm32-unknown-unknown";

/** The profiles of Cargo.toml, with the crate's features that each is built with. */
const FEATURES = { quick: "default", release: "full", kmeans: "kmeans" };
export type Profile = keyof typeof FEATURES;

/** For the main crate and the link, and so not for the kernel crate's own optimisation. */
const SIZE_FLAGS = [
  // Constants follow the stack in memory. With a little less than the usual 1 MiB, their addresses are a byte shorter.
  `-Clink-arg=-zstack-size=${896 * 1024}`,
  // Functions marked #[inline], as those of iterators are, keep their own higher threshold.
  "-Cllvm-args=-inline-threshold=20",
  // Merging the ends of branches leaves values in memory that could be in locals.
  "-Cllvm-args=-simplifycfg-sink-common=false",
];

export interface Crate {
  name: string;
  version: string;
  license: string;
  authors: string[];
  /** `null` for the crates of this workspace. */
  source: string | null;
  manifest_path: string;
}

export function cargoOutput(...args: string[]): string {
  return output("bash", "scripts/cargo.sh", ...args, "--quiet");
}

export function metadata(...args: string[]): { packages: Crate[]; target_directory: string } {
  return JSON.parse(cargoOutput("metadata", "--format-version", "1", "--filter-platform", TARGET, ...args));
}

/** Returns the folder that holds kcentroids.wasm. */
export function compile(profile: Profile): string {
  // Cargo skips link-time optimisation while it also builds the rlib, which only tests need.
  const cdylib = ["rustc", "--package", "kcentroids", "--crate-type", "cdylib"];
  const features = ["--no-default-features", "--features", FEATURES[profile]];
  const command = profile === "quick" ? ["build"] : [...cdylib, ...features, "--config", withoutLocalPaths()];
  const flags = profile === "quick" ? [] : ["--", ...SIZE_FLAGS];
  run("bash", "scripts/cargo.sh", ...command, "--lib", "--target", TARGET, "--profile", profile, ...flags);
  return `${metadata("--no-deps").target_directory}/${TARGET}/${profile}`;
}

/** A panic's message names its source file. This setting cuts off the folders that are the build machine's own. */
function withoutLocalPaths(): string {
  const dependencies = metadata().packages.filter(({ source }) => source !== null);
  const standardLibrary = `${output("rustc", "--print", "sysroot").trim()}/lib/rustlib/src/rust`;
  const folders = new Set([standardLibrary, ...dependencies.map((crate) => dirname(dirname(crate.manifest_path)))]);
  const flags = [...folders].map((folder) => `--remap-path-prefix=${folder}=`);
  return `target.${TARGET}.rustflags=${JSON.stringify(flags)}`;
}
