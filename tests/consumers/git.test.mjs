import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { assertClusteredIris, Project, ROOT } from "../package/install.mjs";

test("the last commit, installed from a git URL, builds itself and clusters iris", () => {
  const project = new Project();
  // Sharing cargo's folder spares a second build of every dependency.
  const env = { CARGO_TARGET_DIR: process.env.CARGO_TARGET_DIR ?? `${ROOT}target` };
  const commit = project.run("git", ["-C", ROOT, "rev-parse", "HEAD"]).trim();
  project.install(`git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}#${commit}`, { env, timeout: 1_800_000 });
  const script = 'console.log([require("kcentroids").kcca(require("./iris.json"), 3, { seed: 1 }).objective])';
  assertClusteredIris(project.run("node", ["--eval", script]));
});
