// One call on a pool: its arguments are copied, divided into shares, and the workers' parts joined.
import { callback, checkOptions, isRecord } from "../check.js";
import { withEngine } from "../engine/instance.js";
import { runWhole } from "../job.js";
import { stateOf } from "../model/model.js";
import { abortSignal, throwIfAborted, watchAbort } from "./abort.js";
import { CALLS } from "./calls.js";
import { withModulesImported, withModulesLeftOut, withUrlsAsText } from "./modules.js";
import { pack } from "./pack.js";
import type { Request } from "./protocol.js";
import type { Scheduler, Task } from "./scheduler.js";
import { createExchange, usefulTeamSize } from "./team.js";
import type { CallOptions } from "./types.js";

export async function runCall(
  scheduler: Scheduler,
  closed: AbortSignal,
  name: keyof typeof CALLS,
  given: unknown[],
): Promise<unknown> {
  const { job, names } = CALLS[name];
  const { args, signal, onProgress } = takeCallOptions(given, names);
  const signals = signal ? [closed, signal] : [closed];
  throwIfAborted(signals);

  // A model that holds functions cannot be posted.
  const staysHere = names[0] === "model" && stateOf(args[0]).setup.family.needs !== undefined;
  const result = staysHere ? runWhole(job, args) : await runOnWorkers(scheduler, name, args, signals, onProgress);
  onProgress?.(1);
  return result;
}

async function runOnWorkers(
  scheduler: Scheduler,
  name: keyof typeof CALLS,
  args: unknown[],
  signals: AbortSignal[],
  onProgress: CallOptions["onProgress"],
): Promise<unknown> {
  const { job, names } = CALLS[name];
  const shares = Math.max(1, Math.min(scheduler.size, job.size(withModulesLeftOut(args, names))));
  // A team repeats some of the work on every worker, so it takes only those that have nothing else to do.
  const mayTeamUp = name === "kcca" && shares === 1 && scheduler.room > 1;
  if (shares > 1 || mayTeamUp) fixSeed(args, names);
  const packed = pack(withUrlsAsText(args, names), names);
  const count = mayTeamUp ? Math.min(scheduler.room, usefulTeamSize(packed)) : shares;
  const isTeam = mayTeamUp && count > 1;
  const requests = Array.from({ length: count }, (_, index) => ({
    name,
    args: packed,
    share: { index, count },
    isTeam,
  }));
  const parts = await runShares(scheduler, requests, signals, onProgress);

  // The options are taken as they were at the call. A model needs its custom family on this thread too, for `predict`.
  const posted = packed.map((arg, index) => (index > 0 && "value" in arg ? arg.value : args[index]));
  const imported = await withModulesImported(posted, names);
  throwIfAborted(signals);
  return job.combine(imported, parts);
}

/** The first failure or abort stops every share. */
async function runShares(
  scheduler: Scheduler,
  requests: Request[],
  signals: AbortSignal[],
  onProgress: CallOptions["onProgress"],
): Promise<unknown[]> {
  let stopWatching = (): void => {};
  return new Promise<unknown[]>((resolve, reject) => {
    const parts: unknown[] = [];
    const fractions = requests.map(() => 0);
    const exchange = createExchange(requests.length);
    let unfinished = requests.length;
    const fail = (reason: unknown): void => {
      scheduler.cancel(tasks);
      reject(reason);
    };
    const tasks = requests.map(
      (request, index): Task => ({
        request,
        reject: fail,
        onPiece: (piece, reply) => exchange(index, piece, reply),
        resolve(part) {
          parts[index] = part;
          if (--unfinished === 0) resolve(parts);
          else this.onProgress(1);
        },
        onProgress(fraction) {
          fractions[index] = Math.max(fractions[index], fraction);
          const mean = fractions.reduce((sum, each) => sum + each) / fractions.length;
          try {
            // 1 is kept for the moment when the result is ready.
            if (mean < 1) onProgress?.(mean);
          } catch (thrown) {
            fail(thrown);
          }
        },
      }),
    );
    stopWatching = watchAbort(signals, fail);
    scheduler.add(tasks);
  }).finally(() => stopWatching());
}

function takeCallOptions(given: unknown[], names: readonly string[]): CallOptions & { args: unknown[] } {
  const args = names.map((_, index) => given[index]);
  const position = names.indexOf("options");
  if (!isRecord(args[position])) return { args };
  const { signal, onProgress, ...options } = args[position];
  args[position] = options;
  const checks = { signal: abortSignal, onProgress: callback<(fraction: number) => void>() };
  return { args, ...checkOptions({ signal, onProgress }, checks) };
}

/** Shares that each drew a seed of their own would not be parts of one result. */
function fixSeed(args: unknown[], names: readonly string[]): void {
  const position = names.indexOf("options");
  const options = args[position] === undefined ? {} : args[position];
  if (!isRecord(options) || options.seed !== undefined) return;
  args[position] = { ...options, seed: withEngine((engine) => engine.drawSeed()) };
}
