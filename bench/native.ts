// The native peers, from PyPI, each on one thread in a process of its own.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ITERATIONS, type Workload } from "./workloads.js";

export type NativePeer = "lloyd" | "faiss" | "spherical" | "restarts" | "breathing" | "kmodes" | "fasterpam";

export interface NativeResult {
  /** The best of the runs. */
  milliseconds: number;
  meanMilliseconds: number;
  objective?: number;
  labels?: number[];
}

const PACKAGES = ["scikit-learn", "faiss-cpu", "kmedoids", "kmodes", "bkmeans"];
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

/** Runs with the seeds from 0; the objective is their mean. It is `undefined` on a machine without Python. */
export function runNative(peer: NativePeer, { data, rows, columns, k }: Workload, runs = 7): NativeResult | undefined {
  isInstalled ??= install();
  if (!isInstalled) return undefined;
  const folder = mkdtempSync(join(tmpdir(), "kcentroids-bench-"));
  try {
    const file = join(folder, "values");
    writeFileSync(file, data);
    // The two OpenBLAS settings pin it to old kernels where they are set.
    const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...inherited } = process.env;
    const env = { ...inherited, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", RAYON_NUM_THREADS: "1" };
    const job = JSON.stringify({ peer, file, rows, columns, k, runs, iterations: ITERATIONS });
    const script = fileURLToPath(new URL("native.py", import.meta.url));
    const { status, stdout, stderr } = spawnSync(PYTHON, [script, job], { env, encoding: "utf8", maxBuffer: 2 ** 28 });
    if (status !== 0) throw new Error(`${peer} failed:\n${stderr}`);
    return JSON.parse(stdout);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
