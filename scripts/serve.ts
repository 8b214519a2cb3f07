// Serves the built page to this machine alone, on $PORT or else the first free port from 8000.
import { context } from "esbuild";

const host = process.env.HOST ?? "127.0.0.1";
const wanted = process.env.PORT ? { port: Number(process.env.PORT) } : {};
const { port } = await (await context({})).serve({ servedir: "dist", host, ...wanted });
console.log(`kcentroids is at http://${host}:${port}/`);
