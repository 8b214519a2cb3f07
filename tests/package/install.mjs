// Projects outside the checkout that get the package as a user does.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { iris } from "../helpers/data.mjs";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** The least sum of squares for iris in three clusters. */
const BEST_OBJECTIVE = 78.851441426;

/** The environment without what `npm run` and `node --test` have added, and with no tool reporting home. */
export const ENVIRONMENT = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(NODE_TEST_|npm_(package|lifecycle))/.test(name)),
  ),
  DENO_NO_UPDATE_CHECK: "1",
  DO_NOT_TRACK: "1",
  NEXT_TELEMETRY_DISABLED: "1",
  NO_COLOR: "1",
};

export class Project {
  folder = realpathSync(mkdtempSync(join(tmpdir(), "kcentroids-")));

  constructor() {
    process.on("exit", () => rmSync(this.folder, { recursive: true, force: true }));
    this.write("package.json", '{ "private": true, "type": "module" }');
    this.write("iris.json", JSON.stringify(iris));
  }

  path(name) {
    return join(this.folder, name);
  }

  write(name, text) {
    writeFileSync(this.path(name), text);
  }

  /** Runs a command, preferring the project's own tool of that name. It must succeed; returns what it printed. */
  run(command, args, { env = {}, timeout = 600_000 } = {}) {
    const own = this.path(`node_modules/.bin/${command}`);
    const options = { cwd: this.folder, encoding: "utf8", env: { ...ENVIRONMENT, ...env }, timeout };
    const { status, error, stdout, stderr } = spawnSync(existsSync(own) ? own : command, args, options);
    assert.equal(status, 0, `${command} ${args.join(" ")} failed: ${error ?? ""}\n${stdout}\n${stderr}`);
    return stdout;
  }

  install(source, options) {
    this.run("npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", source], options);
  }

  /** Packs pkg/ as it is built now, and installs that. Returns the tarball's path. */
  installPacked() {
    this.run("npm", ["pack", "--ignore-scripts", ROOT]);
    const tarball = this.path(readdirSync(this.folder).find((name) => name.endsWith(".tgz")));
    this.install(tarball);
    return tarball;
  }
}

/** Takes the objectives of one or more fits of iris, as a list or as its JSON. */
export function assertClusteredIris(result) {
  const objectives = typeof result === "string" ? JSON.parse(result) : result;
  assert.ok(objectives.length > 0);
  for (const objective of objectives) assert.ok(Math.abs(objective - BEST_OBJECTIVE) < 1e-6, `Got ${objectives}`);
}
