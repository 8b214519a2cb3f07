"use client";
import { kcca } from "kcentroids";
import { createPool } from "kcentroids/worker";
import { useEffect, useState } from "react";
import iris from "../../../iris.json";

export default function ClientPage() {
  const [pooled, setPooled] = useState();
  useEffect(() => {
    createPool({ workers: 2 }).kcca(iris, 3, { seed: 1 }).then(setPooled);
  }, []);
  const model = kcca(iris, 3, { seed: 1 });
  return pooled && <output>{JSON.stringify([model.objective, pooled.objective])}</output>;
}
