// How much of the processor's wasm SIMD rate the unpruned kernel reaches.
import binaryen from "binaryen";
import { kcca } from "kcentroids";
import { table, timeInTurn } from "./measure.js";
import { flat, generate } from "./workloads.js";

interface Job {
  run: () => unknown;
  products: number;
}

const CHAINS = 6;
const STEPS = 5_000_000;

/** A loop of nothing but independent multiplications and additions. */
function peak(multiply: string, add: string, lanes: number): Job {
  const chains = Array.from({ length: CHAINS }, (_, chain) => chain);
  const step = chains
    .map(
      (i) =>
        `(local.set $p${i} (${multiply} (local.get $p${i}) (local.get $one))) (local.set $s${i} (${add} (local.get $s${i}) (local.get $p${i})))`,
    )
    .join(" ");
  const module = binaryen.parseText(`(module (func (export "run") (param $n i32) (param $x f32) (result f32)
    (local $one v128) ${chains.map((i) => `(local $p${i} v128) (local $s${i} v128)`).join(" ")}
    (local.set $one (f32x4.splat (local.get $x)))
    ${chains.map((i) => `(local.set $p${i} (f32x4.splat (f32.add (local.get $x) (f32.const ${i}))))`).join(" ")}
    (loop $again ${step} ${step} (br_if $again (local.tee $n (i32.sub (local.get $n) (i32.const 2)))))
    (f32x4.extract_lane 0 ${chains.reduce((sum, i) => `(v128.xor ${sum} (local.get $s${i}))`, "(local.get $one)")})))`);
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(module.emitBinary())));
  const run = exports.run as (steps: number, one: number) => number;
  return { run: () => run(STEPS, 1), products: STEPS * CHAINS * lanes };
}

/** `predict` cannot prune. */
function predicting(columns: number, k: number): Job {
  const workload = generate({ rows: Math.round(1_000_000 / columns), columns, k, groups: 1, spread: 0 });
  const model = kcca(flat(workload), k, { init: workload.init, maxIterations: 0 });
  return { run: () => model.predict(flat(workload)), products: workload.rows * columns * k };
}

export function shareOfPeak(): void {
  const row = table("Billions of multiply-adds a second", "Kernel", "Unpruned", "Peak", "Share");
  const cases: [string, number, Job][] = [
    ["f32, 16 columns", 16, peak("f32x4.mul", "f32x4.add", 4)],
    ["i16, 384 columns", 384, peak("i32x4.dot_i16x8_s", "i32x4.add", 8)],
  ];
  for (const [name, columns, loop] of cases) {
    // The kernel's rate comes from the extra time that more centroids take.
    const [few, many] = [predicting(columns, 16), predicting(columns, 272)];
    const [ofFew, ofMany, ofLoop] = timeInTurn([few.run, many.run, loop.run], 100);
    const [reached, most] = [(many.products - few.products) / (ofMany - ofFew) / 1e6, loop.products / ofLoop / 1e6];
    row(name, reached, most, `${Math.round((100 * reached) / most)}%`);
  }
}
