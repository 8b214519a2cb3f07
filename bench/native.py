"""Times one native peer for native.ts: the peers exist only as Python packages."""

import json
import sys
import time

import bkmeans
import faiss
import kmedoids
import numpy as np
from kmodes.kmodes import KModes
from sklearn.cluster import KMeans
from sklearn.metrics import pairwise_distances

job = json.loads(sys.argv[1])
k, iterations = job["k"], job["iterations"]
data = np.fromfile(job["file"]).reshape(job["rows"], job["columns"])
singles = data.astype(np.float32)


def with_faiss(rows: np.ndarray, spherical: bool) -> dict:
    model = faiss.Kmeans(rows.shape[1], k, niter=iterations, spherical=spherical, max_points_per_centroid=len(rows))
    model.train(rows, init_centroids=rows[:k].copy())
    model.index.search(rows, 1)
    return {}


def run(peer: str, seed: int) -> dict:
    if peer == "lloyd":
        return {"labels": KMeans(k, init=data[:k], n_init=1, max_iter=iterations, tol=0).fit(data).labels_}
    if peer == "faiss":
        return with_faiss(singles, False)
    if peer == "spherical":
        return with_faiss(singles / np.linalg.norm(singles, axis=1, keepdims=True), True)
    if peer == "restarts":
        return {"objective": KMeans(k, n_init=10, random_state=seed).fit(data).inertia_}
    if peer == "breathing":
        return {"objective": bkmeans.BKMeans(n_clusters=k, random_state=seed).fit(data).inertia_}
    if peer == "kmodes":
        model = KModes(k, init=data[:k].astype(int), n_init=1, max_iter=iterations).fit(data.astype(int))
        return {"objective": model.cost_ / job["columns"]}
    return {"objective": kmedoids.fasterpam(pairwise_distances(data), k, random_state=seed, n_cpu=1).loss}


times, results = [], []
for seed in range(job["runs"]):
    start = time.perf_counter()
    results.append(run(job["peer"], seed))
    times.append(1000 * (time.perf_counter() - start))

report = {"milliseconds": min(times), "meanMilliseconds": float(np.mean(times))}
if "objective" in results[0]:
    report["objective"] = float(np.mean([result["objective"] for result in results]))
if "labels" in results[0]:
    report["labels"] = results[0]["labels"].tolist()
print(json.dumps(report))
