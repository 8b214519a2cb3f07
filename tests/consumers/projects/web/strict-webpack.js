import { start } from "./strict.js";

start(new URL("kcentroids/kcentroids.wasm", import.meta.url));
