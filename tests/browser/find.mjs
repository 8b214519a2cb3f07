// Finds an installed browser. As a command, `node find.mjs firefox` fails if there is none.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const COMMANDS = {
  chromium: ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"],
  firefox: ["firefox-esr", "firefox"],
};
const MAC_APPS = {
  chromium: "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  firefox: "/Applications/Firefox.app/Contents/MacOS/firefox",
};

/** The path in CHROMIUM_PATH or FIREFOX_PATH, or else the first of the usual places that has the browser. */
export function findBrowser(name) {
  const variable = `${name.toUpperCase()}_PATH`;
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) => COMMANDS[name].map((c) => join(folder, c)));
  const found = process.env[variable] ?? [...onPath, MAC_APPS[name]].find(existsSync);
  if (!found) throw new Error(`Cannot find ${name}. Install it, or set ${variable}.`);
  return found;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(findBrowser(process.argv[2]));
