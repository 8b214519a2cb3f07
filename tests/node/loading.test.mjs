// How the engine is loaded, replaced and given back. Each case needs a process of its own.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";

const PRELUDE = `
  import assert from "node:assert/strict";
  import { readFileSync } from "node:fs";
  const wasmUrl = new URL(import.meta.resolve("kcentroids/kcentroids.wasm"));
  const pairs = [0, 1, 8, 9];
  const small = Array.from({ length: 40 }, (_, i) => [i % 7, i % 11]);
  const wide = (rows) => ({ data: new Float64Array(rows * 64).map((_, i) => i % 977), shape: [rows, 64] });
  const brief = { init: "random", restarts: 1, maxIterations: 1 };

  const { Instance, Module, compile } = WebAssembly;
  const memories = [];
  let compilations = 0;
  WebAssembly.Module = new Proxy(Module, { construct: (_, args) => (compilations++, new Module(...args)) });
  WebAssembly.compile = (bytes) => (compilations++, compile(bytes));
  WebAssembly.Instance = function (...args) {
    const instance = new Instance(...args);
    memories.push(new WeakRef(instance.exports.memory));
    return instance;
  };
  const heldBytes = () => memories.reduce((sum, memory) => sum + (memory.deref()?.buffer.byteLength ?? 0), 0);`;

/** Runs `body` in a new Node, where it can use the names above and must print nothing. */
function testAlone(name, body, flags = []) {
  test(name, () => {
    const args = [...flags, "--input-type=module", "--eval", `${PRELUDE}\n${body}\nprocess.stdout.write("done");`];
    const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", timeout: 300_000 });
    assert.deepEqual({ stdout, stderr }, { stdout: "done", stderr: "" });
  });
}

testAlone(
  "importing compiles nothing and requests nothing, and the first call compiles once",
  `globalThis.fetch = assert.fail;
  const [{ kcca }, { createPool }] = await Promise.all(
    ["", "/worker", "/slim", "/plot", "/table"].map((entry) => import("kcentroids" + entry)));
  const pool = createPool();
  assert.deepEqual([compilations, memories.length], [0, 0]);
  kcca(pairs, 2);
  kcca(pairs, 2);
  await pool.kcca(pairs, 2);
  assert.deepEqual([compilations, memories.length], [1, 1]);`,
);

testAlone(
  "slim asks for init, and overlapping calls of it load once",
  `const { init, kcca } = await import("kcentroids/slim");
  assert.throws(() => kcca(pairs, 2), { code: "NOT_INITIALIZED", message: /await init/ });
  await Promise.all([init(wasmUrl), init(wasmUrl), init(wasmUrl)]);
  await init(wasmUrl);
  assert.equal(compilations, 1);
  assert.equal(kcca(pairs, 2).objective, 1);`,
);

const SOURCES = {
  "a URL as text": "wasmUrl.href",
  "an ArrayBuffer": "Uint8Array.from(readFileSync(wasmUrl)).buffer",
  "a compiled module": "new WebAssembly.Module(readFileSync(wasmUrl))",
  "the promise of a Response of any media type": "Promise.resolve(new Response(readFileSync(wasmUrl)))",
};
for (const [name, source] of Object.entries(SOURCES)) {
  testAlone(
    `init takes ${name}`,
    `const { init, kcca } = await import("kcentroids/slim");
    await init(${source});
    assert.equal(kcca(pairs, 2).objective, 1);`,
  );
}

testAlone(
  "init explains each failure, and can be tried again",
  `const { init, kcca } = await import("kcentroids/slim");
  const code = "NOT_INITIALIZED";
  await assert.rejects(init(), { code: "INVALID_OPTION", message: /but is undefined/ });
  await assert.rejects(init(new URL("missing.wasm", wasmUrl)), { code, message: /Could not load .*missing.wasm/ });
  await assert.rejects(init(new Response("", { status: 404 })), { code, message: /404/ });
  await assert.rejects(init(new Response("<!doctype html>")), { code, message: /not WebAssembly/ });
  await assert.rejects(init(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0)), { code, message: /this release/ });
  const overlapping = await Promise.allSettled([init(new Uint8Array(3)), init(wasmUrl)]);
  assert.deepEqual(overlapping.map(({ status }) => status), ["rejected", "fulfilled"]);
  assert.equal(kcca(pairs, 2).objective, 1);`,
);

const REMOVALS = { SIMD: "WebAssembly.validate = () => false", WebAssembly: "delete globalThis.WebAssembly" };
for (const [lack, removal] of Object.entries(REMOVALS)) {
  testAlone(
    `a runtime without ${lack} is told which versions have it`,
    `${removal};
    const error = { code: "UNSUPPORTED_RUNTIME", message: /Chrome \\d+.*Firefox \\d+.*Safari \\d+/ };
    const { kcca } = await import("kcentroids");
    assert.throws(() => kcca(pairs, 2), error);
    await assert.rejects((await import("kcentroids/slim")).init(wasmUrl), error);
    await assert.rejects((await import("kcentroids/worker")).createPool().kcca(pairs, 2), error);`,
  );
}

testAlone(
  "text crosses the boundary without TextDecoder and TextEncoder",
  `delete globalThis.TextDecoder;
  delete globalThis.TextEncoder;
  const { kcca } = await import("kcentroids");
  const { warnings } = kcca(pairs.map((x) => ({ x, "größe % 😀": 5 })), 2, { scale: "standard" });
  assert.match(warnings[0].message, /größe % 😀/);`,
);

testAlone(
  "running out of memory is an error, after which old models and new fits work",
  `const { kcca } = await import("kcentroids");
  const before = kcca(pairs, 2);
  assert.throws(() => kcca(wide(100_000), 2, brief), { name: "KCentroidsError", code: "OUT_OF_MEMORY" });
  assert.deepEqual(before.predict(pairs), before.labels);
  assert.equal(kcca(pairs, 2).objective, 1);`,
  ["--wasm-max-mem-pages=400"],
);

testAlone(
  "the engine works after callbacks that nest without end",
  `const { kcca } = await import("kcentroids");
  const nest = () => kcca(pairs, 2, { family: { distance: () => nest().objective, centroid: "mean" } });
  assert.throws(nest, { message: /call stack|engine failed/ });
  assert.equal(kcca(pairs, 2).objective, 1);`,
);

testAlone(
  "memory is flat over 10,000 fits",
  `const { kcca } = await import("kcentroids");
  const fit = (count) => {
    for (let seed = 0; seed < count; seed++) kcca(small, 3, { seed, restarts: 1 }).predict(small);
    return heldBytes();
  };
  assert.equal(fit(100), fit(10_000));
  assert.equal(memories.length, 1);`,
);

testAlone(
  "memory is given back after a large fit, whose model still works",
  `const { kcca } = await import("kcentroids");
  const model = kcca(wide(100_000), 2, brief);
  assert.ok(heldBytes() > 50e6);
  await new Promise(setImmediate);
  gc();
  assert.equal(model.predict(wide(3)).length, 3);
  assert.ok(heldBytes() < 5e6);`,
  ["--expose-gc"],
);

const ENDINGS = {
  "has outgrown the limit": ["kcca(pairs, 2, { onIteration: () => void latest.grow(2 ** 12) })"],
  "has trapped": [
    `assert.throws(() => kcca(wide(50_000), 2, brief), { code: "OUT_OF_MEMORY" })`,
    "--wasm-max-mem-pages=1200",
  ],
};
for (const [ending, [call, ...flags]] of Object.entries(ENDINGS)) {
  testAlone(
    `a loop that never yields keeps no large engine that ${ending}`,
    `const { kcca } = await import("kcentroids");
    // The prelude's own weak references would keep every memory alive.
    let latest;
    WebAssembly.Instance = function (...args) {
      const instance = new Instance(...args);
      latest = instance.exports.memory;
      return instance;
    };
    for (let round = 0; round < 4; round++) {
      kcca(pairs, 2);
      latest.grow(2 ** 10);
      kcca(pairs, 2);
      ${call};
    }
    latest = undefined;
    gc();
    gc();
    // Each engine took 67 MB or more. The runtime may still hold the last exception, and through it one engine.
    assert.ok(process.memoryUsage().external < 130e6);`,
    ["--expose-gc", ...flags],
  );
}

testAlone(
  "data that lies past 2 GiB in memory is read rightly",
  `const { kcca } = await import("kcentroids");
  const expected = kcca(small, 3, { seed: 1 });
  // The allocator does not know of these pages, so all that it takes from now on lies above them.
  memories[0].deref().grow(2 ** 15);
  const model = kcca(Array(5000).fill(small).flat(), 3, { init: expected.centroids });
  assert.deepEqual(model.labels.slice(-40), expected.labels);`,
);
