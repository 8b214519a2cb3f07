import wasmUrl from "kcentroids/kcentroids.wasm?url";
import { start } from "./strict.js";

start(wasmUrl);
