// scripts/cargo.sh on machines that lack one thing or another. The tools are stand-ins that only report their settings.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { Project, ROOT } from "./install.mjs";

const BASICS = ["bash", "sh", "cp", "curl", "dirname", "grep", "mkdir", "sed", "touch"];
const pathOf = (tool) => execFileSync("sh", ["-c", `command -v ${tool}`], { encoding: "utf8" }).trim();

/** A machine with a C linker and a mirror of Rust's installer, but with no Rust and no apt-get. */
class Machine extends Project {
  constructor() {
    super();
    for (const folder of ["bin", "home", "mirror"]) mkdirSync(this.path(folder));
    for (const tool of BASICS) symlinkSync(pathOf(tool), this.path(`bin/${tool}`));
    this.addScript("bin/cc", "");
    this.addRust("mirror", "1.999.0");
    const copy = `cp "${this.path("mirror")}/cargo" "${this.path("mirror")}/rustc" "$CARGO_HOME/bin"`;
    this.addScript("mirror/rustup-init.sh", `echo "installer got $*"; mkdir -p "$CARGO_HOME/bin"; ${copy}`);
  }

  addScript(name, body) {
    writeFileSync(this.path(name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  }

  addRust(folder, version) {
    this.addScript(`${folder}/rustc`, `if [ "$1" = --version ]; then echo "rustc ${version}"; else echo /; fi`);
    this.addScript(`${folder}/cargo`, `echo "${version} flags=\${RUSTFLAGS-unset},\${CARGO_ENCODED_RUSTFLAGS-unset}"`);
  }

  cargo(args, variables = {}) {
    const RUSTUP_UPDATE_ROOT = pathToFileURL(this.path("mirror")).href;
    const env = { PATH: this.path("bin"), HOME: this.path("home"), RUSTUP_UPDATE_ROOT, ...variables };
    return spawnSync("bash", [`${ROOT}scripts/cargo.sh`, ...args], { env, encoding: "utf8" });
  }
}

test("without Rust, a toolchain is installed once, in the user's cache", () => {
  const machine = new Machine();
  const first = machine.cargo(["build"]);
  assert.match(first.stderr, /installer got .*--no-modify-path .*--target wasm32-unknown-unknown/);
  assert.match(first.stdout, /^1\.999/);
  assert.ok(existsSync(machine.path("home/.cache/kcentroids/rust/cargo/bin/cargo")));
  const second = machine.cargo(["build"]);
  assert.deepEqual([second.stdout, second.stderr], [first.stdout, ""]);
});

test("the user's own Rust is taken if it is recent enough", () => {
  for (const [own, used] of [
    ["1.200.0", /^1\.200/],
    ["1.70.0", /^1\.999/],
  ]) {
    const machine = new Machine();
    machine.addRust("bin", own);
    assert.match(machine.cargo(["build"]).stdout, used);
  }
});

test("what cannot be installed is named, with the command for it", () => {
  for (const [lacking, advice] of [
    ["bin/cc", /xcode-select --install/],
    ["mirror/rustup-init.sh", /rustup target add wasm32-unknown-unknown/],
  ]) {
    const machine = new Machine();
    rmSync(machine.path(lacking));
    const { status, stderr } = machine.cargo(["build"]);
    assert.equal(status, 1);
    assert.match(stderr, advice);
  }
});

test("flags in the environment reach a native build, but never replace the wasm's own", () => {
  const machine = new Machine();
  machine.addRust("bin", "1.200.0");
  for (const flags of ["-Ctarget-cpu=native", ""]) {
    const variables = { RUSTFLAGS: flags, CARGO_ENCODED_RUSTFLAGS: flags };
    assert.equal(machine.cargo(["build"], variables).stdout, `1.200.0 flags=${flags},${flags}\n`);
    const { stdout, stderr } = machine.cargo(["build", "--target", "wasm32-unknown-unknown"], variables);
    assert.equal(stdout, "1.200.0 flags=unset,unset\n");
    assert.equal(/RUSTFLAGS is not used/.test(stderr), flags !== "");
  }
});
