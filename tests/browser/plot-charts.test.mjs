import assert from "node:assert/strict";
import { after, test } from "node:test";
import { openPlotPage } from "./plot-helpers.mjs";

const { page, close } = await openPlotPage({ deviceScaleFactor: 2 });
after(close);

test("a canvas gets the screen's resolution and keeps its size, however it is sized", async () => {
  const sizes = await page.evaluate(() => {
    const model = kcca(iris, 3, { seed: 1 });
    const cases = [
      [newCanvas()],
      [newCanvas("")],
      [newCanvas("padding: 10px")],
      [newCanvas(""), { width: 400, height: 200, pixelRatio: 3 }],
      [new OffscreenCanvas(320, 240)],
      [document.createElement("canvas")],
      [new OffscreenCanvas(1, 1), { width: 100, height: 50, pixelRatio: 2 }],
      [new OffscreenCanvas(1, 1)],
    ];
    return cases.map(([canvas, options]) => {
      const plot = plotPartition(canvas, model, iris, options);
      plot.update();
      plot.update();
      return [canvas.width, canvas.height, canvas.clientWidth ?? 0];
    });
  });
  assert.deepEqual(sizes, [
    [960, 720, 480],
    [600, 300, 300],
    [600, 300, 320],
    [1200, 600, 400],
    [320, 240, 0],
    [300, 150, 0],
    [200, 100, 0],
    [1, 1, 0],
  ]);
});

test("the theme follows the text around the canvas, unless it is given", async () => {
  const backgrounds = await page.evaluate(() => {
    const model = kcca(iris, 3);
    const cases = [["black"], ["oklch(0.95 0 0)"], ["white", { theme: "light" }], ["black", { background: "#123" }]];
    return cases.map(([color, options]) => {
      const canvas = newCanvas(`color: ${color}`);
      plotShadows(canvas, model, options);
      return colorAt(canvas, 0, 0);
    });
  });
  assert.deepEqual(backgrounds, ["#ffffff", "#181c24", "#ffffff", "#112233"]);
});

test("a canvas is described for screen readers, unless it has a label of its own", async () => {
  const labels = await page.evaluate(() => {
    const [plain, labelled] = [newCanvas(), newCanvas()];
    labelled.ariaLabel = "Mine";
    for (const canvas of [plain, labelled]) for (const k of [2, 3]) plotPartition(canvas, kcca(iris, k), iris);
    return [plain.role, plain.ariaLabel, labelled.ariaLabel];
  });
  assert.deepEqual(labels, ["img", "150 rows in 3 clusters, by kmeans.", "Mine"]);
});

test("profiles draw a bar as long as its share, and list every column", async () => {
  const { table, areas } = await page.evaluate(() => {
    const rows = Array.from({ length: 20 }, (_, row) => ({
      x: row < 10 ? 0 : 100,
      likes: row < 10 || row >= 18,
      town: row < 10 ? "Graz" : "Linz",
    }));
    const [canvas, model] = [newCanvas(), kcca(rows, 2, { init: [rows[0], rows[10]] })];
    const { table } = plotProfiles(canvas, model, rows, { names: ["A", "B"], order: "data" });
    const likes = rows.map(({ likes }) => [Number(likes)]);
    const split = kcca(likes, 2, { init: { labels: model.labels }, maxIterations: 0 });
    const areas = [0, 1].map((cluster) => {
      plotProfiles(canvas, split, likes, { clusters: [cluster], colors: ["#f00"] });
      return countColor(canvas, "#ff0000");
    });
    return { table, areas };
  });
  assert.deepEqual(table, {
    columns: ["Column", "Whole sample", "A", "B"],
    rows: [
      ["x", 50, 0, 100],
      ["likes", 0.6, 1, 0.2],
      ["town: Graz", 0.5, 1, 0],
      ["town: Linz", 0.5, 0, 1],
    ],
  });
  assert.ok(areas[0] > 20 * areas[1] && areas[1] > 0, `a full bar has ${areas[0]} pixels, an empty one ${areas[1]}`);
});

test("an automatic height grows with the profiles' lines", async () => {
  const [few, all] = await page.evaluate(() => {
    const [canvas, model] = [newCanvas(), kcca(wine, 2)];
    return [3, 13].map((maxColumns) => {
      plotProfiles(canvas, model, wine, { height: "auto", maxColumns });
      return canvas.clientHeight;
    });
  });
  assert.equal(all - few, 10 * 24);
});

test("the area of a cluster's shadows or silhouettes is their sum", async () => {
  const outcomes = await page.evaluate(() => {
    const [canvas, model] = [newCanvas(), kcca(iris, 3, { seed: 1 })];
    const words = Array.from(model.labels, (label) => "abc"[label]);
    const plots = [
      () => plotShadows(canvas, model),
      () => plotSilhouette(canvas, silhouette(iris, model.labels), model.labels),
      () => plotSilhouette(canvas, silhouette(iris, words), words),
    ];
    return plots.map((draw) => {
      const { rows } = draw().table;
      const pixelsPerUnit = rows.map(([, size, mean], at) => countColor(canvas, clusterColors(3)[at]) / (size * mean));
      return {
        names: rows.map(([name]) => name).sort(),
        spread: Math.max(...pixelsPerUnit) / Math.min(...pixelsPerUnit),
      };
    });
  });
  assert.deepEqual(outcomes[0].names, ["Cluster 0", "Cluster 1", "Cluster 2"]);
  assert.deepEqual(outcomes[2].names, ["a", "b", "c"]);
  for (const { spread } of outcomes) assert.ok(spread < 1.1, String(spread));
});

test("the curve for k shows any score, with gaps where one is undefined", async () => {
  const { plot, elbow, objectives, ink } = await page.evaluate(() => {
    const [canvas, choice] = [newCanvas(), chooseK(ruspini, { max: 6, seed: 1, criterion: "silhouette" })];
    const { description, table } = plotChooseK(canvas, choice);
    const ink = countColor(canvas, clusterColors(1)[0]);
    plotChooseK(canvas, choice, { score: "gap" });
    const elbow = plotChooseK(canvas, choice, { score: "objective" }).table.rows.map(([, value]) => value);
    return {
      plot: { description, table },
      elbow,
      objectives: choice.candidates.map(({ objective }) => objective),
      ink,
    };
  });
  assert.equal(plot.description, "Mean silhouette for 1 to 6 clusters, with 4 marked.");
  assert.deepEqual(plot.table.rows[0], [1, null]);
  assert.deepEqual(elbow, objectives);
  assert.ok(ink > 1000);
});

test("box plots take one stability, several, or a comparison of families", async () => {
  const outcomes = await page.evaluate(() => {
    const options = { samples: 8, seed: 1 };
    const results = [
      stability(iris, 3, options),
      stability(iris, [2, 5], options),
      compareFamilies(iris, 3, ["kmeans", "kmedians"], options),
    ];
    return results.map((result) => {
      const canvas = newCanvas();
      const { rows } = plotStability(canvas, result).table;
      const medians = [result.pairs ?? result].flat().map(({ median }) => median);
      const isRight = rows.every((row, at) => row[3] === medians[at]) && countColor(canvas, clusterColors(1)[0]) > 200;
      return [isRight, ...rows.map(([label]) => label)];
    });
  });
  assert.deepEqual(outcomes, [
    [true, "k = 3"],
    [true, "k = 2", "k = 5"],
    [true, "kmeans / kmedians"],
  ]);
});

test("a result of the wrong kind is refused by name", async () => {
  const errors = await page.evaluate(() => {
    const [canvas, model] = [newCanvas(), kcca(iris, 3)];
    return [
      () => plotChooseK(canvas, model),
      () => plotStability(canvas, null),
      () => plotStability(canvas, []),
      () => plotSilhouette(canvas, model, model.labels),
      () => plotSilhouette(canvas, silhouette(iris, model.labels), [0, 1]),
      () => plotProfiles(canvas, model, iris, { clusters: [3] }),
      () => plotShadows(canvas, loadModel(model.toJSON())),
    ].map((work) => failure(work).split(" ").slice(0, 2).join(" "));
  });
  const names = ["choice", "result", "result", "result", "labels", "clusters[0]"];
  assert.deepEqual(errors, [...names.map((name) => `INVALID_OPTION: ${name}`), "INVALID_MODEL: A"]);
});

test("no two of many clusters share a colour", async () => {
  const counts = await page.evaluate(() => ["light", "dark"].map((theme) => new Set(clusterColors(100, theme)).size));
  assert.deepEqual(counts, [100, 100]);
});
