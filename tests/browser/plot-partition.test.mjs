import assert from "node:assert/strict";
import { after, test } from "node:test";
import { openPlotPage } from "./plot-helpers.mjs";

const { page, close } = await openPlotPage({ deviceScaleFactor: 2 });
after(close);

test("the regions are those of predict, in any family and at any pixel ratio", async () => {
  const outcomes = await page.evaluate(() => {
    const ring = { distance: (x, c) => Math.abs(Math.hypot(...x) - Math.hypot(...c)), centroid: "medoid" };
    const cases = [
      ["kmeans", 1],
      ["kmedians", 1.5],
      ["maximum", 2],
      ["cosine", 3],
      [ring, 2],
    ];
    return cases.map(([family, pixelRatio]) => {
      const [canvas, model] = [newCanvas(), kcca(ruspini, 4, { family, seed: 1, scale: "standard" })];
      const plot = plotPartition(canvas, model, ruspini, { pixelRatio, points: false, graph: false, centroids: false });
      const seen = model.clusters.map(() => new Set());
      for (let x = 4; x < 117; x += 1.7) {
        for (let y = 4; y < 156; y += 2.3) {
          const [left, top] = plot.toCanvas(x, y);
          const around = [-2, 2].flatMap((dx) => [-2, 2].map((dy) => plot.toData(left + dx, top + dy)));
          const labels = new Set(model.predict(around));
          if (labels.size === 1) seen[[...labels][0]].add(colorAt(canvas, left, top, pixelRatio));
        }
      }
      return { each: seen.map(({ size }) => size), all: new Set(seen.flatMap((colors) => [...colors])).size };
    });
  });
  assert.deepEqual(outcomes, Array(5).fill({ each: [1, 1, 1, 1], all: 4 }));
});

test("each point has its cluster's colour, and rowAt finds it", async () => {
  const { wrong, far } = await page.evaluate(() => {
    const [canvas, model] = [newCanvas(), kcca(ruspini, 3, { seed: 1 })];
    const colors = ["#f00", "#0f0", "#00f"];
    const plot = plotPartition(canvas, model, ruspini, {
      colors,
      regions: false,
      graph: false,
      centroids: false,
      pointSize: 1.5,
    });
    const isRight = (row) => {
      const position = plot.positionOf(row);
      const channels = colorAt(canvas, ...position)
        .match(/\w\w/g)
        .map((hex) => Number.parseInt(hex, 16));
      return (
        channels.every((value, at) => value > 128 === (at === model.labels[row])) && plot.rowAt(...position) === row
      );
    };
    return { wrong: [...ruspini.keys()].filter((row) => !isRight(row)), far: plot.rowAt(-50, -50) };
  });
  assert.deepEqual(wrong, []);
  assert.equal(far, -1);
});

test("an edge is as thick as its weight", async () => {
  const [near, far] = await page.evaluate(() =>
    [1.2, 30].map((gap) => {
      const rows = [0, 1, gap, gap + 1].flatMap((x) => [
        [x, 0],
        [x, 0.1],
      ]);
      const [canvas, model] = [
        newCanvas(),
        kcca(rows, 2, {
          init: [
            [0.5, 0],
            [gap + 0.5, 0],
          ],
        }),
      ];
      const plot = plotPartition(canvas, model, rows, { regions: false, points: false });
      const [x, y] = plot.toCanvas((gap + 1) / 2, 0.05);
      const column = Array.from({ length: 41 }, (_, step) => colorAt(canvas, x, y - 10 + step / 2));
      return {
        weight: neighborhoodGraph(model).edges[0].weight,
        width: column.filter((color) => color < "#99").length / 2,
      };
    }),
  );
  assert.ok(near.weight > 0.5 && far.weight < 0.05);
  assert.ok(near.width >= 4 && far.width <= 1, `${near.width} and ${far.width} pixels`);
});

test("a method projects in the model's own scaling, as project does", async () => {
  const [byName, byResult] = await page.evaluate(() => {
    const model = kcca(wine, 3, { scale: "standard", seed: 1 });
    return ["pca", project(wine, { scale: "standard" })].map(
      (projection) => plotPartition(newCanvas(), model, wine, { projection }).table,
    );
  });
  assert.deepEqual(byName, byResult);
  assert.equal(byName.columns[2], "Principal component 1 (36%)");
});

test("columns, a function, a transform and ready points put the nodes in the same places", async () => {
  const { places, expected } = await page.evaluate(() => {
    const model = kcca(iris, 3, { seed: 1 });
    const petals = (rows) => rows.map((row) => [row[2], row[3]]);
    const round = (point) => point.slice(2, 4).map((value) => value.toFixed(9));
    return {
      places: [[2, 3], petals, { transform: petals }, { points: petals(iris) }].map((projection) =>
        plotPartition(newCanvas(), model, iris, { projection }).table.rows.map(round),
      ),
      expected: model.centroids.map(round),
    };
  });
  assert.deepEqual(places, Array(4).fill(expected));
});

test("every kind of model is drawn with all its clusters, under every method", async () => {
  const faults = await page.evaluate(() => {
    const fit = (data, k, options) => [kcca(data, k, { seed: 1, ...options }), data];
    const globe = ruspini.map(([x, y]) => [x * 3 - 180, y * 1.15 - 90]);
    const kinds = {
      mixed: fit(penguins, 3),
      mixedMeans: fit(penguins, 3, { family: "kmeans", scale: "range" }),
      binary: fit(votes, 3, { family: "ejaccard" }),
      twoBinary: fit(
        votes.map(({ V1, V2 }) => [V1, V2].map((vote) => vote && 1).map(Number)),
        2,
        { family: "jaccard" },
      ),
      categories: fit(votes, 2, { family: "kmodes" }),
      outliers: fit(ruspini, 4, { outliers: 0.1 }),
      single: fit(iris, 1),
      column: fit(
        iris.map((row) => row[2]),
        3,
      ),
      ignored: fit(iris, 3, { columns: ["ignore", "ignore"] }),
      gaps: fit(
        ruspini.map(([x, y], row) => [x, row % 7 ? y : null]),
        4,
      ),
      identical: fit(
        [
          [1, 1],
          [1, 1],
        ],
        1,
      ),
      offset: fit(
        ruspini.map(([x, y]) => [x + 1e12, y + 1e12]),
        4,
      ),
      globe: fit(globe, 4, { family: "haversine" }),
      shapes: fit(iris, 3, { family: "correlation" }),
      precomputed: fit(distanceMatrix(ruspini), 4, { family: "precomputed" }),
      preprocessed: fit(iris, 3, { family: { distance: "euclidean", preprocess: (row) => [row[2] + row[3]] } }),
      loaded: [loadModel(JSON.stringify(kcca(penguins, 3, { seed: 1 }))), penguins.slice(0, 300)],
    };
    const projections = [undefined, "pca", "comedian", "discriminant", "asymmetric", "classicalScaling"];
    const canvas = newCanvas();
    return Object.entries(kinds).flatMap(([kind, [model, data]]) =>
      projections.flatMap((projection, at) => {
        const outlines = at % 2 ? "hulls" : "ellipses";
        const error = failure(() =>
          plotPartition(canvas, model, data, { projection, outlines, arrows: 3, legend: false }),
        );
        const isComplete = clusterColors(model.k).every((color) => countColor(canvas, color) > 20);
        return error === "no error" && isComplete ? [] : `${kind}, ${projection}: ${error}`;
      }),
    );
  });
  assert.deepEqual(faults, []);
});

test("200,000 points are drawn, and update zooms without reading them again", async () => {
  const outcome = await page.evaluate(() => {
    const rows = Array.from({ length: 200_000 }, (_, row) => [(row % 500) + (row % 500 < 250 ? 0 : 200), row / 500]);
    const [canvas, model] = [
      newCanvas(),
      kcca(rows, 2, {
        init: [
          [100, 200],
          [600, 200],
        ],
      }),
    ];
    let reads = 0;
    const projection = (data) => {
      reads += data.length;
      return data;
    };
    const plot = plotPartition(canvas, model, rows, { projection, colors: ["#f00", "#00f"] });
    const colors = [40, 660].map((x) =>
      colorAt(canvas, ...plot.toCanvas(x, 40)).replace(/(\w)\w/g, (_, high) => (high > "7" ? 1 : 0)),
    );
    plot.update({ xRange: [9.5, 20.5], yRange: [9.5, 20.5] });
    return { colors, reads, found: plot.rowAt(...plot.toCanvas(...rows[7515])), hidden: plot.positionOf(0) };
  });
  assert.deepEqual(outcome, { colors: ["#100", "#001"], reads: 200_002, found: 7515, hidden: null });
});

test("a distance's exception reaches the caller, and the next plot works", async () => {
  const outcome = await page.evaluate(() => {
    const thrown = new Error("mine");
    const distance = (x, c) => {
      if (!Number.isInteger(x[0]) && isPlotting) throw thrown;
      return Math.abs(x[0] - c[0]);
    };
    let isPlotting = false;
    const model = kcca(ruspini, 2, { family: { distance, centroid: "medoid" } });
    isPlotting = true;
    try {
      return plotPartition(newCanvas(), model, ruspini);
    } catch (error) {
      isPlotting = false;
      return [error === thrown, plotPartition(newCanvas(), model, ruspini).description];
    }
  });
  assert.deepEqual(outcome, [true, "75 rows in 2 clusters, by custom."]);
});

test("bad input gets a clear error, and leaves the picture as it was", async () => {
  const { errors, isUnchanged } = await page.evaluate(() => {
    const [canvas, model] = [newCanvas(), kcca(iris, 3, { seed: 1 })];
    const plot = plotPartition(canvas, model, iris);
    const before = canvas.toDataURL();
    const bad = [
      { outline: "hulls" },
      { projection: "pcb" },
      { projection: [0, 9] },
      { projection: () => [[1, 2]] },
      { highlight: 3 },
      { colors: ["red"] },
      { xRange: [2, 1] },
      { width: 1e6 },
    ];
    const errors = [
      ...bad.map((options) => failure(() => plot.update(options))),
      failure(() => plotPartition(null, model, iris)),
      failure(() => plotPartition(canvas, {}, iris)),
      failure(() => plotPartition(canvas, model, ruspini)),
      failure(() => plotPartition(canvas, model, [])),
    ];
    const isKept = canvas.toDataURL() === before;
    plot.update();
    return { errors, isUnchanged: isKept && canvas.toDataURL() === before };
  });
  const expected = [
    /^UNKNOWN_OPTION.*Did you mean "outlines"/,
    /^INVALID_OPTION.*Did you mean "pca"/,
    /^INVALID_OPTION: projection\[1\]/,
    /^INVALID_OPTION: projection must give \[x, y\] for each of the 150 rows/,
    /^INVALID_OPTION: highlight must be a whole number from 0 to 2/,
    /^INVALID_OPTION: colors\[0\]/,
    /^INVALID_OPTION: xRange/,
    /^LIMIT_EXCEEDED/,
    /^INVALID_OPTION: canvas/,
    /^INVALID_OPTION: model/,
    /^INVALID_DATA: Each row must have 4 columns/,
    /^INVALID_DATA: The data has no rows/,
  ];
  for (const [at, pattern] of expected.entries()) assert.match(errors[at], pattern);
  assert.ok(isUnchanged);
});
