// The page's own worker, for what the package's pool does not do: reading tables, and drawing the Explore pictures.
import { readTable } from "kcentroids/table";
import { paint } from "../explore/paint.js";
import { loadFont } from "../ui/font.js";
import type { Failure } from "./thread.js";

const tasks = { readTable, paint };
export type Tasks = typeof tasks;

const fontLoaded = loadFont((self as unknown as Document).fonts);

self.onmessage = async ({ data }: MessageEvent<{ task: keyof Tasks; args: never[] }>) => {
  await fontLoaded;
  try {
    const result = (tasks[data.task] as (...args: never[]) => object)(...data.args);
    self.postMessage({ result }, { transfer: "bitmap" in result ? [result.bitmap as ImageBitmap] : [] });
  } catch (thrown) {
    self.postMessage({ failure: toFailure(thrown) });
  }
};

function toFailure(thrown: unknown): Failure {
  if (!(thrown instanceof Error)) return { message: String(thrown) };
  const { code } = thrown as { code?: string };
  const line = Number(thrown.stack?.match(/blob:.*?:(\d+):\d+\)?$/m)?.[1]) || undefined;
  return { message: code ? thrown.message : `${thrown.name}: ${thrown.message}`, code, line };
}
