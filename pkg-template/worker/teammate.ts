// A worker's side of one fit that several share. The engine asks for the others' labels from deep within a call, and
// without shared memory there are two ways to wait for them: suspending the wasm, or reading Node's port directly.
import { checkOptions } from "../check.js";
import type { Fitted, Team } from "../engine/generated/bindings.js";
import { createGlue } from "../engine/generated/glue.js";
import { explain, type GlueFactory, instantiate } from "../engine/host.js";
import type { Engine } from "../engine/instance.js";
import { getModule } from "../engine/module.js";
import { nodeModule } from "../engine/node.js";
import { prepare } from "../fit/input.js";
import { type kcca, observerFor } from "../fit/kcca.js";
import { checkK, checkKFits, fitChecks, toRequest } from "../fit/request.js";
import type { Share } from "../job.js";
import { type ModelData, toModelData } from "../model/fitted.js";
import type { Pieces, Port } from "./protocol.js";

type Call = (...args: unknown[]) => unknown;

/** JavaScript Promise Integration, where the runtime has it. */
const { Suspending, promising } = WebAssembly as {
  Suspending?: new (call: Call) => Call;
  promising?: (call: Call) => Call;
};

/** How long Node's worker sleeps between looks at its port. */
const NAP_MS = 0.05;

/** The model, from the first worker of the team. */
export async function fitInTeam(
  [data, k, options]: Parameters<typeof kcca>,
  share: Share,
  port: Port,
  report: (fraction: number) => void,
): Promise<ModelData | undefined> {
  const checked = checkOptions(options, fitChecks);
  checkK(k);
  const prepared = prepare(data, checked);
  checkKFits(k, prepared);
  const request = toRequest(checked, k, prepared);
  const team: Team = {
    ...share,
    gather(own) {
      port.postMessage({ type: "piece", piece: own.slice() });
      return Suspending ? nextPieces(port).then(join) : join(blockForPieces(port));
    },
  };
  const fitted = await callEngine(prepared.input, k, request, observerFor(prepared, undefined, report), team);
  return share.index === 0 ? toModelData(prepared, fitted, request.seed) : undefined;
}

/** Only an export itself can be suspended, so this one is called without the glue, on an instance of its own. */
async function callEngine(...args: Parameters<Engine["fitInTeam"]>): Promise<Fitted> {
  let call: Call = () => {};
  const suspendingGlue: GlueFactory = (...coders) => {
    const glue = createGlue(...coders);
    const gather = Object.keys(glue).find((name) => name.startsWith("__wbg_gather_")) as string;
    return {
      ...glue,
      ...(Suspending && { [gather]: new Suspending(glue[gather] as Call) }),
      __wbg_set_wasm(exports: WebAssembly.Exports): void {
        call = promising?.(exports.fitInTeam as Call) ?? (exports.fitInTeam as Call);
        glue.__wbg_set_wasm(exports);
      },
    };
  };
  const engine = instantiate<Engine>(getModule(), suspendingGlue);
  try {
    const outcome = (await call(...args)) as ReturnType<Engine["fitInTeam"]>;
    if ("code" in outcome) throw outcome;
    return outcome;
  } catch (thrown) {
    throw explain(engine, thrown);
  }
}

function nextPieces(port: Port): Promise<Pieces> {
  return new Promise((resolve) =>
    port.addEventListener("message", ({ data }) => resolve(data as Pieces), { once: true }),
  );
}

function blockForPieces(port: Port): Pieces {
  const threads = nodeModule<{ receiveMessageOnPort(port: Port): { message: Pieces } | undefined }>("worker_threads");
  if (!threads) throw new Error("This worker has no way to wait for the others.");
  const neverSet = new Int32Array(new SharedArrayBuffer(4));
  for (;;) {
    const received = threads.receiveMessageOnPort(port);
    if (received) return received.message;
    Atomics.wait(neverSet, 0, 0, NAP_MS);
  }
}

function join({ pieces }: Pieces): Uint32Array {
  const joined = new Uint32Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let start = 0;
  for (const piece of pieces) {
    joined.set(piece, start);
    start += piece.length;
  }
  return joined;
}
