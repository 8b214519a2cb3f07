// Type-checked against the installed package, never run.
import { kcca } from "kcentroids";
import { plotPartition } from "kcentroids/plot";
import { init } from "kcentroids/slim";
import { createPool } from "kcentroids/worker";

export async function draw(canvas: HTMLCanvasElement, rows: number[][]): Promise<void> {
  await init(fetch("kcentroids.wasm"));
  createPool({ createWorker: () => new Worker("worker.js") });
  plotPartition(canvas, kcca(rows, 3), rows);
}
