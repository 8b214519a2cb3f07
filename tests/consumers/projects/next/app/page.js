import { kcca } from "kcentroids";
import { createPool } from "kcentroids/worker";
import iris from "../../iris.json";

export const dynamic = "force-dynamic";

export default async function ServerPage() {
  const pool = createPool({ workers: 2 });
  const models = [kcca(iris, 3, { seed: 1 }), await pool.kcca(iris, 3, { seed: 1 })];
  pool.close();
  return <output>{JSON.stringify(models.map((model) => model.objective))}</output>;
}
