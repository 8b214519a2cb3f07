import assert from "node:assert/strict";
import { after, test } from "node:test";
import { openPlotPage } from "./plot-helpers.mjs";

const { page, close } = await openPlotPage({ deviceScaleFactor: 2 });
after(close);

test("each segment's box spans the quartiles of its recoveries, in the order of the numbers", async () => {
  const { rows, description, areas } = await page.evaluate(() => {
    const segments = [
      { name: "Firm", stability: 0.9, recoveries: [0.8, 0.85, 0.9, 0.95, 1] },
      { name: "Loose", stability: 0.5, recoveries: [0.1, 0.3, 0.5, 0.7, 0.9] },
    ];
    const canvas = newCanvas();
    const plot = plotSegmentStability(canvas, { segments }, { numbers: [7, 2], colors: ["#f00", "#00f"] });
    const areas = ["#ff9e9e", "#9e9eff"].map((color) => countColor(canvas, color));
    return { rows: plot.table.rows, description: plot.description, areas };
  });
  assert.deepEqual(rows, [
    ["Loose", 0.5, 0.3, 0.5, 0.7],
    ["Firm", 0.9, 0.85, 0.9, 0.95],
  ]);
  assert.match(description, /least stable is Loose/);
  assert.ok(Math.abs(areas[1] / areas[0] - 4) < 0.4, `the boxes have ${areas} pixels`);
});

test("across k, the marked segments are as high as their shares, and a position gives its k", async () => {
  const { ks, areas, rows } = await page.evaluate(() => {
    const candidate = (shares, flows) => {
      const ones = shares.map(() => 1);
      return { k: shares.length, score: 0.5, stability: 0.9, shares, stabilitiesAcrossK: ones, flows };
    };
    const candidates = [
      candidate([0.75, 0.25], []),
      candidate(
        [0.5, 0.25, 0.25],
        [
          [0.5, 0, 0.25],
          [0, 0.25, 0],
        ],
      ),
    ];
    const canvas = newCanvas();
    const plot = plotSegmentsAcrossK(canvas, { k: 2, candidates }, { colors: ["#f00", "#00f"] });
    const areas = ["#ff0000", "#0000ff"].map((color) => countColor(canvas, color));
    return { ks: [-50, 160, 380, 9000].map(plot.kAt), areas, rows: plot.table.rows };
  });
  assert.deepEqual(ks, [2, 2, 3, 3]);
  assert.deepEqual(rows[1], [3, 0.5, 0.9, 0.25, 1]);
  assert.ok(Math.abs(areas[0] / areas[1] - 3) < 0.15, `the segments have ${areas} pixels`);
});

test("stripes give each row to its nearest and its second-nearest centroid, also for a loaded model", async () => {
  const [both, own] = await page.evaluate(() => {
    const rows = [-1, 1, 9, 11, 97, 103];
    const model = loadModel(kcca(rows, 3, { init: [[0], [10], [100]], maxIterations: 0 }).toJSON());
    return [true, false].map((second) => plotStripes(newCanvas(), model, rows, { second }).table.rows);
  });
  assert.deepEqual(both, [
    ["Cluster 0", 2, 1, 2, 10],
    ["Cluster 1", 2, 1, 4, 49],
    ["Cluster 2", 2, 3, 0, null],
  ]);
  assert.deepEqual(own[2], ["Cluster 2", 2, 3]);
});

test("with markers, only a share that is far from the whole sample's has colour, and a scale is one line", async () => {
  const { coloured, table } = await page.evaluate(() => {
    const labels = Array.from({ length: 200 }, (_, row) => Number(row >= 100));
    const fit = (rows, options) => kcca(rows, 2, { init: { labels }, maxIterations: 0, ...options });
    const coloured = [
      [70, 30],
      [80, 20],
      [34, 2],
      [6, 0],
    ].map((counts) => {
      const rows = labels.map((label, row) => ({ side: label * 100, yes: row % 100 < counts[label] }));
      const [canvas, model] = [newCanvas(), fit(rows, { family: "kmeans" })];
      const areas = [1, 2].map((maxColumns) => {
        plotProfiles(canvas, model, rows, { markers: true, maxColumns, clusters: [0], colors: ["#f00"] });
        return countColor(canvas, "#ff0000");
      });
      return areas[1] > areas[0];
    });
    const levels = ["Never", "Rarely", "Often"];
    const rows = labels.map((label, row) => ({ visits: levels[label ? 2 : row % 2] }));
    const model = fit(rows, { columns: { visits: { type: "ordinal", levels } } });
    return { coloured, table: plotProfiles(newCanvas(), model, rows, { markers: true }).table.rows };
  });
  assert.deepEqual(coloured, [false, true, true, false]);
  assert.deepEqual(table, [["visits (1 = Never, 3 = Often)", 2.25, 1.5, 3]]);
});

test("a long question is written out whole, and a year has no separator", async () => {
  const question = "How would you rate the quality of our coffee when you compare it with that of other shops nearby?";
  const written = await page.evaluate((question) => {
    const rows = Array.from({ length: 20 }, (_, row) => ({ [question]: row % 5, Born: row < 10 ? 1970 : 1990 }));
    const canvas = newCanvas("width: 700px");
    const texts = [];
    canvas.getContext("2d").fillText = (text) => texts.push(text);
    plotProfiles(canvas, kcca(rows, 2, { seed: 1 }), rows, { height: "auto" });
    return texts.join(" ");
  }, question);
  assert.ok(written.includes(question), written);
  assert.match(written, /1970.*1990|1990.*1970/);
});

test("binned points draw one disc for rows that lie together", async () => {
  const discs = await page.evaluate(() => {
    const rows = Array.from({ length: 300 }, (_, row) => [(row % 3) * 100, (row % 3) ** 2 * 50]);
    const canvas = newCanvas();
    let count = 0;
    canvas.getContext("2d").arc = () => count++;
    plotPartition(canvas, kcca(rows, 3), rows, { points: "binned", centroids: false, legend: false });
    return count;
  });
  assert.equal(discs, 3);
});

test("many points and the theme are drawn without reading a pixel", async () => {
  const colors = await page.evaluate(() => {
    const rows = Array.from({ length: 8000 }, (_, row) => [row % 2, row % 2]);
    const [canvas, model] = [newCanvas("width: 480px; height: 360px; color: oklch(0.95 0 0)"), kcca(rows, 1)];
    const prototypes = [CanvasRenderingContext2D.prototype, OffscreenCanvasRenderingContext2D.prototype];
    const readers = prototypes.map((prototype) => prototype.getImageData);
    for (const prototype of prototypes) prototype.getImageData = undefined;
    try {
      const plot = plotPartition(canvas, model, rows, { colors: ["#f00"], regions: false });
      return [plot.positionOf(0), [1, 1]].map(([x, y]) => {
        const { data } = readers[0].call(canvas.getContext("2d"), x * 2, y * 2, 1, 1);
        return [...data];
      });
    } finally {
      for (const [at, prototype] of prototypes.entries()) prototype.getImageData = readers[at];
    }
  });
  assert.deepEqual(colors, [
    [255, 0, 0, 255],
    [0x18, 0x1c, 0x24, 255],
  ]);
});

test("a large plot keeps its size on the page, and stays within the pixels that iOS allows", async () => {
  const sizes = await page.evaluate(() => {
    const rows = Array.from({ length: 30 }, (_, row) => Array.from({ length: 250 }, (_, at) => Math.sin(row * at)));
    const [large, tall] = [newCanvas("width: 3000px; height: 2500px"), newCanvas("width: 1000px")];
    plotShadows(large, kcca(iris, 3)).update();
    plotProfiles(tall, kcca(rows, 2), rows, { height: "auto", pixelRatio: 3 });
    return [large, tall].map((canvas) => [canvas.width * canvas.height, canvas.clientWidth, canvas.clientHeight]);
  });
  for (const [pixels] of sizes) assert.ok(pixels > 15e6 && pixels <= 2 ** 24, `${pixels} pixels`);
  assert.deepEqual(sizes[0].slice(1), [3000, 2500]);
  assert.ok(sizes[1][1] === 1000 && sizes[1][2] > 250 * 24, `${sizes[1]}`);
});

test("the plots of segments refuse what is not a result of segment", async () => {
  const errors = await page.evaluate(() => {
    const [canvas, model] = [newCanvas(), kcca(iris, 3)];
    return [
      () => plotSegmentStability(canvas, model),
      () => plotSegmentsAcrossK(canvas, chooseK(iris, { max: 3 })),
      () => plotStripes(canvas, model, []),
      () => plotProfiles(canvas, model, iris, { labels: { 0: 1 } }),
    ].map((work) => failure(work).split(" ").slice(0, 2).join(" "));
  });
  assert.deepEqual(errors, [
    "INVALID_OPTION: result",
    "INVALID_OPTION: result",
    "INVALID_DATA: The",
    "INVALID_OPTION: labels.0",
  ]);
});
