import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { assertClusteredIris, Project, ROOT } from "../package/install.mjs";

test("the source, installed from a git URL, builds itself and clusters iris", () => {
  const project = new Project();
  // Sharing cargo's folder spares a second build of every dependency.
  const env = { CARGO_TARGET_DIR: process.env.CARGO_TARGET_DIR ?? `${ROOT}target` };
  // A repository of its own, since the checkout may be shallow, or no repository at all.
  const repository = project.path("kcentroids.git");
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  const git = (...args) =>
    project.run("git", ["-C", ROOT, "--git-dir", repository, "--work-tree", ROOT, ...author, ...args]);
  project.run("git", ["init", "--bare", repository]);
  git("add", "--all");
  git("commit", "--no-verify", "--message", "Snapshot");
  project.install(`git+${pathToFileURL(repository).href}`, { env, timeout: 1_800_000 });
  const script = 'console.log([require("kcentroids").kcca(require("./iris.json"), 3, { seed: 1 }).objective])';
  assertClusteredIris(project.run("node", ["--eval", script]));
});
