// Builds the page into dist/: a few files that any static host can serve under any path.
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type BuildOptions, buildSync } from "esbuild";

// The page may not connect to anything, so its samples, font and worker are all inside its script.
const COMMON = {
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
  loader: { ".csv": "text", ".woff2": "binary" },
} satisfies BuildOptions;

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");

// The worker writes the report, and takes its style sheet as text.
const loader = { ...COMMON.loader, ".css": "text" } as const;
const worker = buildSync({ ...COMMON, loader, entryPoints: ["www/work/worker.ts"], write: false });
buildSync({
  ...COMMON,
  entryPoints: { page: "www/main.ts", style: "www/styles/index.css" },
  define: { WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text) },
  outdir: "dist",
});
for (const file of ["index.html", "icon.svg"]) copyFileSync(`www/${file}`, `dist/${file}`);

const licenses = ["LICENSE-MIT", "pkg/THIRD-PARTY-NOTICES.txt", "node_modules/@fontsource-variable/inter/LICENSE"];
// A quick build of the package has no notices.
const texts = licenses.filter(existsSync).map((path) => readFileSync(path, "utf8"));
writeFileSync("dist/licenses.txt", texts.join("\n\n"));
