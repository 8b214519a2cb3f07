// Puts a wasm's functions in the order that compresses best. gzip finds repeats only within 32 KB, and the instances
// of generic code repeat each other from afar. Placing like beside like makes the download about 3% smaller.
import { customSection, FUNCTION_NAMES, firstOwnFunction, functionBodies, sized, unsigned } from "./sections.js";

/** Two functions are alike if they share runs of this many bytes. */
const RUN_BYTES = 6;
/** A run that more functions than this have is always within gzip's reach, and says nothing about likeness. */
const MOST_SHARERS = 300;
/** What the functions placed so far count for falls by a factor of e over this many bytes. */
const FADING_BYTES = 16_000;
/** Added to each length, so that tiny functions do not always come first. */
const SHORT_BYTES = 200;

/** The wasm with its functions named by their best places, for `wasm-opt --reorder-functions-by-name`. It must have no names. */
export function withFunctionsNumbered(wasm: Buffer): Buffer {
  const firstIndex = firstOwnFunction(new WebAssembly.Module(new Uint8Array(wasm)));
  const places = placesOf(functionBodies(wasm));
  const names = places.map((place, index) => [
    unsigned(firstIndex + index),
    sized(Buffer.from(`f${String(place).padStart(6, "0")}`)),
  ]);
  const functionNames = Buffer.concat([unsigned(names.length), ...names.flat()]);
  return Buffer.concat([wasm, customSection("name", Buffer.concat([Buffer.of(FUNCTION_NAMES), sized(functionNames)]))]);
}

/** Each function's place. The next is always the one that shares most, for its length, with those just placed. */
function placesOf(bodies: Buffer[]): number[] {
  const runs = bodies.map(runsOf);
  const sharers = new Map<string, number[]>();
  runs.forEach((own, index) => {
    for (const run of own) sharers.get(run)?.push(index) ?? sharers.set(run, [index]);
  });

  const places = new Array<number>(bodies.length);
  const [waiting, likeness] = [new Set(bodies.keys()), new Float64Array(bodies.length)];
  const appeal = (index: number): number => likeness[index] / (bodies[index].length + SHORT_BYTES);
  const fading = (bytes: number): number => Math.exp(-bytes / FADING_BYTES);
  const lastSeenAt = new Map<string, number>();
  for (let place = 0, at = 0; place < bodies.length; place++) {
    const next = [...waiting].reduce((best, index) => (appeal(index) > appeal(best) ? index : best));
    places[next] = place;
    waiting.delete(next);
    at += bodies[next].length;
    for (const index of waiting) likeness[index] *= fading(bodies[next].length);
    for (const run of runs[next]) {
      const others = sharers.get(run) ?? [];
      if (others.length > MOST_SHARERS) continue;
      // A run that was seen a moment ago is in reach already, and a rare one says more than a common one.
      const gain = (1 - fading(at - (lastSeenAt.get(run) ?? -Infinity))) / Math.sqrt(others.length);
      lastSeenAt.set(run, at);
      for (const index of others) likeness[index] += gain;
    }
  }
  return places;
}

function runsOf(body: Buffer): Set<string> {
  const length = Math.max(body.length - RUN_BYTES + 1, 0);
  return new Set(Array.from({ length }, (_, start) => body.toString("latin1", start, start + RUN_BYTES)));
}
