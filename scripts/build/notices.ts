// The licences of the crates inside the wasm and of the npm packages inside the JavaScript.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { cargoOutput, metadata, TARGET } from "./cargo.js";

interface Dependency {
  name: string;
  version: string;
  license: string;
  authors: string[];
  folder: string;
}

function crates(): Dependency[] {
  const tree = cargoOutput("tree", "--target", TARGET, "--edges", "normal,no-proc-macro", "--prefix", "none");
  const linked = tree.split("\n");
  return metadata()
    .packages.filter(({ name, version }) => name !== "kcentroids" && linked.includes(`${name} v${version}`))
    .map((crate) => ({ ...crate, folder: dirname(crate.manifest_path) }));
}

function npmPackages(bundledFiles: string[]): Dependency[] {
  const folders = bundledFiles.flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []);
  return [...new Set(folders)].sort().map((folder) => {
    const { name, version, license, author } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    return { name, version, license, authors: author ? [author.name ?? author] : [], folder };
  });
}

/** Where there is a choice the Apache licence is taken, whose text the package already has. */
function licenseText({ name, license, folder }: Dependency): string {
  if (license.includes("Apache-2.0") && !license.includes(" AND ")) return "Used under the terms in LICENSE-APACHE.";
  const files = readdirSync(folder).filter((file) => /^licen[cs]e(?!-apache)/i.test(file));
  // A package that ships without its licence has a copy here.
  if (files.length === 0) return readFileSync(`scripts/build/licenses/${name}.txt`, "utf8").trim();
  return files.map((file) => readFileSync(`${folder}/${file}`, "utf8").trim()).join("\n\n");
}

export function writeNotices(bundledFiles: string[]): void {
  const notices = [...crates(), ...npmPackages(bundledFiles)].map((dependency) => {
    const { name, version, license, authors } = dependency;
    const credit = authors.length > 0 ? `, by ${authors.join(", ").replace(/ <.*?>/g, "")}` : "";
    return `== ${name} ${version} (${license})${credit}\n\n${licenseText(dependency)}\n`;
  });
  const opening = "kcentroids contains code from the Rust standard library (MIT OR Apache-2.0) and from these works.\n";
  writeFileSync("pkg/THIRD-PARTY-NOTICES.txt", [opening, ...notices].join("\n"));
}
