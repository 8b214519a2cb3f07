// Type-checked against the installed package, never run.
import { KCentroidsError, kcca, type Model, neighborhoodGraph } from "kcentroids";
import { init } from "kcentroids/slim";
import { readTable } from "kcentroids/table";
import { createPool } from "kcentroids/worker";

export async function cluster(rows: number[][], signal: AbortSignal): Promise<number> {
  await init(new URL("file:///kcentroids.wasm"));
  const labels: Int32Array = kcca(readTable("a,b\n1,2").rows, 1).labels;
  kcca(rows, 2, { family: { distance: (row, centroid) => Math.abs(row[0] - centroid[0]) } });
  // @ts-expect-error An unknown option.
  kcca(rows, 2, { restart: 3 });

  const pool = createPool({ workers: 2 });
  const model: Model = await pool.kcca(rows, 2, { signal, onProgress: (fraction) => fraction.toFixed(2) });
  await pool.kcca(rows, 2, { family: new URL("file:///family.js") });
  // @ts-expect-error A function cannot be posted.
  await pool.kcca(rows, 2, { onIteration: () => true });
  pool.close();
  return labels[0] + neighborhoodGraph(model).edges[0].weight;
}

export const codeOf = (error: unknown): string | undefined =>
  error instanceof KCentroidsError ? error.code : undefined;
