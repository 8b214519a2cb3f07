// The native peers, from PyPI, each on one thread in a process of its own.
import { spawnSync } from "node:child_process";
import { appendFileSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { REPEAT_MILLISECONDS } from "./measure.js";
import { type Cells, ITERATIONS, type Workload } from "./workloads.js";

export type NativePeer =
  | "exactLloyd"
  | "lloyd"
  | "intelLloyd"
  | "faissLloyd"
  | "spherical"
  | "default"
  | "faissDefault"
  | "superkmeans"
  | "hierarchical"
  | "restarts"
  | "sweep"
  | "breathing"
  | "kmodes"
  | "fasterpam";

export interface NativeResult {
  /** The best of the runs. */
  milliseconds: number;
  meanMilliseconds?: number;
  objective?: number;
  labels?: number[];
}

const PACKAGES = ["scikit-learn", "faiss-cpu", "superkmeans", "kmedoids", "kmodes", "bkmeans"];
/** Intel builds its extension for x86-64 Linux and Windows only. */
const HAS_INTEL = process.arch === "x64" && process.platform !== "darwin";
if (HAS_INTEL) PACKAGES.push("scikit-learn-intelex");
const CACHE =
  process.env.KCENTROIDS_CACHE ?? join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "kcentroids");
const PYTHON = join(CACHE, "bench-python", "bin", "python");

let isInstalled: boolean | undefined;

function install(): boolean {
  const succeeds = (command: string, ...args: string[]): boolean =>
    spawnSync(command, args, { stdio: "inherit" }).status === 0;
  const hasPython = existsSync(PYTHON) || succeeds("python3", "-m", "venv", join(CACHE, "bench-python"));
  if (hasPython && succeeds(PYTHON, "-m", "pip", "install", "--quiet", ...PACKAGES)) return true;
  console.log("The native peers need Python 3 with venv and pip, and are left out.");
  return false;
}

/**
 * Runs with the seeds from 0, until `runs` or `milliseconds` are used up; the objective is their mean.
 * It is `undefined` on a machine that cannot have the peer.
 */
export function runNative(
  peer: NativePeer,
  { data, rows, columns, k, init }: Workload<Cells>,
  { runs = 7, iterations = ITERATIONS, milliseconds = REPEAT_MILLISECONDS } = {},
): NativeResult | undefined {
  isInstalled ??= install();
  if (!isInstalled || (peer === "intelLloyd" && !HAS_INTEL)) return undefined;
  const folder = mkdtempSync(join(tmpdir(), "kcentroids-bench-"));
  try {
    const file = join(folder, "values");
    writeFileSync(file, new Uint8Array(new Float64Array(data).buffer));
    appendFileSync(file, new Uint8Array(new Float64Array(init.flat()).buffer));
    // The two OpenBLAS settings pin it to old kernels where they are set.
    const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...inherited } = process.env;
    const env = {
      ...inherited,
      OMP_NUM_THREADS: "1",
      OPENBLAS_NUM_THREADS: "1",
      MKL_NUM_THREADS: "1",
      RAYON_NUM_THREADS: "1",
    };
    const job = JSON.stringify({ peer, file, rows, columns, k, runs, iterations, milliseconds });
    const script = fileURLToPath(new URL("native.py", import.meta.url));
    const { status, stdout, stderr } = spawnSync(PYTHON, [script, job], { env, encoding: "utf8", maxBuffer: 2 ** 28 });
    if (status !== 0) throw new Error(`${peer} failed:\n${stderr}`);
    // Some peers print notes of their own before the report.
    return JSON.parse(stdout.slice(stdout.lastIndexOf("\n{") + 1));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
