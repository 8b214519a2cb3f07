// The built files in real browsers, with no bundler between.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, describe, test } from "node:test";
import * as kcentroids from "kcentroids";
import { wine } from "../helpers/data.mjs";
import { launchChromium, launchFirefox, serve } from "./launch.mjs";

const PKG = new URL("../../pkg/", import.meta.url);
const STRICT = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'";
const TRUSTED_TYPES = `${STRICT} blob:; require-trusted-types-for 'script'; trusted-types kcentroids`;

/** Runs in Node and in the browsers. JSON holds every bit of a finite number. */
async function fingerprint(library, rows) {
  const results = [];
  for (const family of ["kmeans", "kmedians"]) {
    const model = await library.kcca(rows, 5, { family, seed: 7, restarts: 4 });
    results.push([model.centroids, model.objective, model.labels, model.distances, model.secondDistances]);
  }
  results.push((await library.project(rows)).points);
  return JSON.stringify(results);
}

for (const [name, launch] of Object.entries({ Chromium: launchChromium, Firefox: launchFirefox })) {
  describe(name, () => {
    let browser;
    before(async () => {
      browser = await launch();
    });
    after(() => browser.close());

    /** Runs `script` as the module of a page, and returns what it gave or threw, with the files it asked for. */
    async function visit(script, { policy, files } = {}) {
      const outcome = `(${script})().then((value) => ({ value }), ({ code, message }) => ({ code, message }))`;
      const server = await serve(PKG, {
        headers: policy && { "Content-Security-Policy": policy },
        files: {
          "/index.html": '<!doctype html><script type="module" src="test.js"></script>',
          "/test.js": `const wine = ${JSON.stringify(wine)}; ${fingerprint}; globalThis.outcome = ${outcome};`,
          ...files,
        },
      });
      const page = await browser.newPage();
      try {
        await page.goto(server.url);
        const requests = () => server.requests.filter((path) => !["/", "/test.js", "/favicon.ico"].includes(path));
        return { ...(await page.evaluate(() => globalThis.outcome)), requests: requests() };
      } finally {
        await page.close();
        server.close();
      }
    }

    test("the single file gives Node's bits and asks for nothing else", async () => {
      const outcome = await visit(async () => fingerprint(await import("/kcentroids.min.js"), wine));
      assert.deepEqual(outcome, { value: await fingerprint(kcentroids, wine), requests: ["/kcentroids.min.js"] });
    });

    test("slim and the pool give Node's bits", async () => {
      const { value } = await visit(async () => {
        const slim = await import("/slim.js");
        await slim.init("/kcentroids.wasm");
        const { createPool } = await import("/worker.js");
        return [await fingerprint(slim, wine), await fingerprint(createPool({ workers: 3 }), wine)];
      });
      assert.deepEqual(value, Array(2).fill(await fingerprint(kcentroids, wine)));
    });

    test("two workers share one large fit without isolation, if the browser can suspend wasm", async () => {
      const { value } = await visit(async () => {
        const [{ kcca }, { createPool }] = [await import("/index.js"), await import("/worker.js")];
        const data = { data: Float32Array.from({ length: 512_000 }, (_, at) => Math.sin(at * at)), shape: [8000, 64] };
        const [options, senders] = [{ seed: 1, effort: "quick" }, new Set()];
        const createWorker = () => {
          const worker = new Worker("/worker-script.js");
          worker.addEventListener("message", (event) => event.data.type === "piece" && senders.add(worker));
          return worker;
        };
        const pool = createPool({ workers: 2, createWorker });
        const refused = await pool.kcca({ ...data, data: data.data.with(0, 1 / 0) }, 400).catch(({ code }) => code);
        const models = [await pool.kcca(data, 400, options), kcca(data, 400, options)];
        const [shared, alone] = models.map((model) => JSON.stringify([model, model.secondDistances]));
        const teamSize = "Suspending" in WebAssembly ? 2 : 0;
        return [crossOriginIsolated, refused, shared === alone, senders.size === teamSize];
      });
      assert.deepEqual(value, [false, "INVALID_DATA", true, true]);
    });

    test("a pool reports progress, is aborted, survives a worker's failure and goes on", async () => {
      const files = { "/fatal.js": 'setTimeout(() => { throw new Error("lost"); }); await new Promise(() => {});' };
      const script = async () => {
        const pool = (await import("/worker.js")).createPool({ workers: 2 });
        const controller = new AbortController();
        const endless = { restarts: 1e6, signal: controller.signal, onProgress: () => controller.abort() };
        const aborted = await pool.kcca(wine, 9, endless).catch((error) => error.name);
        const failed = await pool.kcca(wine, 3, { family: new URL("/fatal.js", location) }).catch(({ code }) => code);
        return [aborted, failed, (await pool.kcca(wine, 3)).k];
      };
      assert.deepEqual((await visit(script, { files })).value, ["AbortError", "WORKER_FAILED", 3]);
    });

    test("a strict policy is met by a supplied worker, with a custom family", async () => {
      const files = { "/family.js": 'export default { distance: (x, c) => Math.abs(x[0] - c[0]), centroid: "mean" };' };
      const script = async () => {
        const pool = (await import("/worker.js")).createPool({ createWorker: () => new Worker("/worker-script.js") });
        return (await pool.kcca([0, 1, 8, 9], 2, { family: new URL("/family.js", location) })).objective;
      };
      assert.equal((await visit(script, { policy: STRICT, files })).value, 2);
    });

    test("the manual's recipe for Trusted Types works, with a custom family", async () => {
      const manual = readFileSync(new URL("../../docs/bundlers.md", import.meta.url), "utf8");
      const [, recipe] = manual.match(/^### Trusted Types$.*?^```js no-run$(.*?)^```/ms);
      const files = { "/family.js": 'export default { distance: "manhattan" };' };
      const script = `async () => {
        const { createPool } = await import("/worker.js");
        ${recipe}
        return (await pool.kcca([0, 1, 8, 9], 2, { family: new URL("/family.js", location) })).objective;
      }`;
      assert.equal((await visit(script, { policy: TRUSTED_TYPES, files })).value, 2);
    });

    if (name === "Chromium") {
      test("a worker that Trusted Types refuse gets advice", async () => {
        const script = async () => (await import("/worker.js")).createPool().kcca(wine, 3);
        const { code, message } = await visit(script, { policy: TRUSTED_TYPES });
        assert.equal(code, "WORKER_FAILED");
        assert.match(message, /createScriptURL/);
      });
    }

    test("a policy that forbids the default worker gets advice", async () => {
      const script = async () => (await import("/worker.js")).createPool().kcca(wine, 3);
      const { code, message } = await visit(script, { policy: STRICT });
      assert.equal(code, "WORKER_FAILED");
      assert.match(message, /createWorker/);
    });

    test("a policy that forbids wasm gets advice", async () => {
      const script = async () => (await import("/index.js")).kcca(wine, 3);
      const { code, message } = await visit(script, { policy: "default-src 'self'" });
      assert.equal(code, "UNSUPPORTED_RUNTIME");
      assert.match(message, /'wasm-unsafe-eval'/);
    });
  });
}
