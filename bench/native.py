"""Times one native peer for native.ts: the peers exist only as Python packages."""

import json
import sys
import time

import numpy as np

job = json.loads(sys.argv[1])
peer, k, columns, iterations = job["peer"], job["k"], job["columns"], job["iterations"]
cells = np.fromfile(job["file"]).reshape(-1, columns)
data, init = cells[: job["rows"]], cells[job["rows"] :]
singles = data.astype(np.float32)

# Only the peer in question is imported, since their thread pools and BLAS builds get in one another's way.
if peer == "intelLloyd":
    from functools import partial

    from sklearnex.cluster import KMeans

    # Its threads are not OpenMP's, so the environment does not limit them.
    KMeans = partial(KMeans, n_jobs=1)
elif peer in ("faissLloyd", "faissDefault", "spherical"):
    import faiss
elif peer in ("superkmeans", "hierarchical"):
    from superkmeans import SuperKMeans
else:
    import bkmeans
    import kmedoids
    from kmodes.kmodes import KModes
    from sklearn.cluster import KMeans
    from sklearn.metrics import pairwise_distances, silhouette_score


def lloyd(rows: np.ndarray) -> np.ndarray:
    return KMeans(k, init=init.astype(rows.dtype), n_init=1, max_iter=iterations, tol=0).fit(rows).labels_


def faiss_lloyd(rows: np.ndarray, spherical: bool) -> None:
    model = faiss.Kmeans(columns, k, niter=iterations, spherical=spherical, max_points_per_centroid=len(rows))
    model.train(rows, init_centroids=init.astype(np.float32))
    model.index.search(rows, 1)


def sweep(seed: int) -> None:
    """Fills gaps and standardises, then scores the best of ten starts for each k by a sampled silhouette."""
    rows = np.where(np.isnan(data), np.nanmedian(data, axis=0), data)
    rows = (rows - rows.mean(axis=0)) / rows.std(axis=0)
    for clusters in range(2, k + 1):
        labels = KMeans(clusters, n_init=10, random_state=seed).fit(rows).labels_
        silhouette_score(rows, labels, sample_size=2000, random_state=seed)


def run(seed: int) -> dict | None:
    """Gives what is to be reported: labels, an objective, or the centroids and labels that it follows from."""
    match peer:
        case "exactLloyd":
            return {"labels": lloyd(data)}
        case "lloyd" | "intelLloyd":
            lloyd(singles)
        case "faissLloyd":
            faiss_lloyd(singles, False)
        case "spherical":
            faiss_lloyd(singles / np.linalg.norm(singles, axis=1, keepdims=True), True)
        case "default":
            model = KMeans(k, random_state=seed).fit(singles)
            return {"fit": (model.cluster_centers_, model.labels_)}
        case "faissDefault":
            model = faiss.Kmeans(columns, k, seed=seed)
            model.train(singles)
            return {"fit": (model.centroids, model.index.search(singles, 1)[1][:, 0])}
        case "superkmeans" | "hierarchical":
            model = SuperKMeans(k, columns, peer == "hierarchical", sampling_fraction=1, n_threads=1, seed=seed)
            centroids = model.train(singles)
            return {"fit": (centroids, model.assign_training_points(singles, centroids))}
        case "restarts":
            return {"objective": KMeans(k, n_init=10, random_state=seed).fit(data).inertia_}
        case "sweep":
            sweep(seed)
        case "breathing":
            return {"objective": bkmeans.BKMeans(n_clusters=k, random_state=seed).fit(data).inertia_}
        case "kmodes":
            model = KModes(k, init=init.astype(int), n_init=1, max_iter=iterations).fit(data.astype(int))
            return {"objective": model.cost_ / columns}
        case "fasterpam":
            return {"objective": kmedoids.fasterpam(pairwise_distances(data), k, random_state=seed, n_cpu=1).loss}
    return None


times, objectives, report = [], [], {}
while len(times) < job["runs"] and sum(times) < job["milliseconds"]:
    start = time.perf_counter()
    result = run(len(times)) or {}
    times.append(1000 * (time.perf_counter() - start))
    if "fit" in result:
        centroids, labels = result["fit"]
        objectives.append(np.square(data - centroids[labels]).sum())
    if "objective" in result:
        objectives.append(result["objective"])
    if "labels" in result:
        report["labels"] = result["labels"].tolist()

report |= {"milliseconds": min(times), "meanMilliseconds": float(np.mean(times))}
if objectives:
    report["objective"] = float(np.mean(objectives))
print(json.dumps(report))
