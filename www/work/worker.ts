// The page's own worker. It draws a picture of Explore, or holds a table and does all the work on it.
import { paint } from "../explore/paint.js";
import * as study from "../study/tasks.js";
import { loadFont } from "../ui/font.js";
import type { Answer, Failure, Request, Running } from "./protocol.js";

const tasks = { paint, ...study };
export type Tasks = typeof tasks;

const fontLoaded = loadFont((self as unknown as Document).fonts);
const running = new Map<number, AbortController>();

self.postMessage("started");
self.onmessage = async ({ data: request }: MessageEvent<Request>) => {
  const { id } = request;
  if ("abort" in request) return running.get(id)?.abort();
  const controller = new AbortController();
  running.set(id, controller);
  await fontLoaded;
  try {
    const task = tasks[request.task as keyof Tasks] as (this: Running, ...args: unknown[]) => unknown;
    const context: Running = { signal: controller.signal, onProgress: (progress) => answer({ id, progress }) };
    const result = await task.apply(context, request.args);
    const { bitmap } = (result ?? {}) as { bitmap?: ImageBitmap };
    answer({ id, result }, bitmap ? [bitmap] : []);
  } catch (thrown) {
    answer({ id, failure: toFailure(thrown) });
  } finally {
    running.delete(id);
  }
};

function answer(message: Answer, transfer: Transferable[] = []): void {
  self.postMessage(message, { transfer });
}

function toFailure(thrown: unknown): Failure {
  if (!(thrown instanceof Error)) return { message: String(thrown) };
  const { code } = thrown as { code?: string };
  const line = Number(thrown.stack?.match(/blob:.*?:(\d+):\d+\)?$/m)?.[1]) || undefined;
  return { message: code ? thrown.message : `${thrown.name}: ${thrown.message}`, code, line };
}
