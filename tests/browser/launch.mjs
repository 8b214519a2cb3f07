// Real browsers, and a static server for them to visit.
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { findBrowser } from "./find.mjs";

export function launchChromium() {
  return chromium.launch({ executablePath: findBrowser("chromium"), args: ["--disable-gpu", "--disable-quic"] });
}

/** Playwright drives only its own build of Firefox. Puppeteer's `newPage`, `goto` and `evaluate` work the same way. */
export async function launchFirefox(preferences = {}) {
  const { launch } = await import("puppeteer-core");
  return launch({ browser: "firefox", executablePath: findBrowser("firefox"), extraPrefsFirefox: preferences });
}

const MEDIA_TYPES = {
  ".css": "text/css",
  ".csv": "text/csv",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".mjs": "text/javascript",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".webmanifest": "application/manifest+json",
};

/**
 * Serves a folder on a free port of this machine. `files` adds texts by path, and `headers` go with every answer.
 * In the result, `url` ends in a slash and `requests` lists the paths asked for so far.
 */
export async function serve(folder, { headers = {}, files = {} } = {}) {
  const root = folder instanceof URL ? fileURLToPath(folder) : folder;
  const requests = [];
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    requests.push(pathname);
    const path = pathname.replace(/\/$/, "/index.html");
    const body = files[path] ?? (await readFile(join(root, path)).catch(() => undefined));
    if (body === undefined) return response.writeHead(404).end();
    const type = MEDIA_TYPES[extname(path)] ?? "application/octet-stream";
    response.writeHead(200, { "Content-Type": type, ...headers }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    requests,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
