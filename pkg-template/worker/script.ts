// `kcentroids/worker-script`: what runs inside a worker. It loads nothing, as the pool posts the compiled wasm.
import { isThisBuild } from "../engine/build.js";
import { hasModule, setModule } from "../engine/module.js";
import { nodeModule } from "../engine/node.js";
import { KCentroidsError } from "../errors.js";
import { CALLS } from "./calls.js";
import { withModulesImported } from "./modules.js";
import { unpack } from "./pack.js";
import type { Port, Request } from "./protocol.js";
import { fitInTeam } from "./teammate.js";

const PROGRESS_INTERVAL_MS = 30;

const port = nodeModule<{ parentPort: Port | null }>("worker_threads")?.parentPort ?? (globalThis as unknown as Port);

port.addEventListener("message", ({ data }) => {
  if ("name" in data) run(data).catch(postFailure);
  else if ("module" in data && isThisBuild(data.module)) setModule(data.module);
});

async function run({ name, args, share, isTeam }: Request): Promise<void> {
  if (!hasModule() || !Object.hasOwn(CALLS, name)) {
    const message = "The worker's script is from another release of kcentroids. Copy kcentroids/worker-script again.";
    throw new KCentroidsError("WORKER_FAILED", message);
  }
  const { job, names } = CALLS[name as keyof typeof CALLS];
  const [given, report] = [await withModulesImported(unpack(args), names), progressReporter()];
  const part = isTeam
    ? await fitInTeam(given as Parameters<typeof fitInTeam>[0], share, port, report)
    : job.part(given, share, report);
  port.postMessage({ type: "done", part });
}

function progressReporter(): (fraction: number) => void {
  let reportedAt = -Infinity;
  return (fraction) => {
    if (performance.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
    reportedAt = performance.now();
    port.postMessage({ type: "progress", fraction });
  };
}

function postFailure(thrown: unknown): void {
  try {
    const isOurs = thrown instanceof KCentroidsError;
    port.postMessage(
      isOurs ? { type: "error", code: thrown.code, message: thrown.message } : { type: "thrown", thrown },
    );
  } catch {
    port.postMessage({ type: "error", code: "INVALID_CALLBACK", message: "A callback threw what cannot be posted." });
  }
}
