// A blank page in which the built package, its plots and a few data sets are globals.
import { readFileSync } from "node:fs";
import { launchChromium, serve } from "./launch.mjs";

const ROOT = new URL("../../", import.meta.url);

export async function openPlotPage(pageOptions) {
  const [browser, server] = await Promise.all([
    launchChromium(),
    serve(ROOT, { files: { "/index.html": "<!doctype html><title>Plots</title><body>" } }),
  ]);
  const page = await browser.newPage(pageOptions);
  await page.goto(server.url);
  const names = ["iris", "wine", "penguins", "house-votes", "ruspini"];
  await page.evaluate(
    install,
    names.map((name) => readFileSync(new URL(`data/${name}.csv`, ROOT), "utf8")),
  );
  return {
    page,
    async close() {
      await browser.close();
      server.close();
    },
  };
}

async function install(texts) {
  for (const entry of ["index", "plot", "table"]) Object.assign(globalThis, await import(`/pkg/${entry}.js`));
  const [iris, wine, penguins, votes, ruspini] = texts.map((text) =>
    readTable(text).rows.map(({ class: _known, ...row }) => row),
  );
  Object.assign(globalThis, {
    iris: iris.map(Object.values),
    wine,
    penguins,
    votes,
    ruspini: ruspini.map(Object.values),

    newCanvas(style = "width: 480px; height: 360px") {
      const canvas = document.body.appendChild(document.createElement("canvas"));
      canvas.style.cssText = style;
      return canvas;
    },

    /** The colour at a position in CSS pixels, as "#rrggbb". */
    colorAt(canvas, x, y, ratio = devicePixelRatio) {
      const { data } = canvas.getContext("2d").getImageData(Math.floor(x * ratio), Math.floor(y * ratio), 1, 1);
      return `#${[...data.slice(0, 3)].map((value) => value.toString(16).padStart(2, "0")).join("")}`;
    },

    /** How many pixels have just this colour. */
    countColor(canvas, color) {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      const wanted = Number.parseInt(color.slice(1), 16);
      let count = 0;
      for (let at = 0; at < data.length; at += 4)
        count += ((data[at] << 16) | (data[at + 1] << 8) | data[at + 2]) === wanted;
      return count;
    },

    failure(work) {
      try {
        work();
        return "no error";
      } catch (error) {
        return `${error.code}: ${error.message}`;
      }
    },
  });
}
