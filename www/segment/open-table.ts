import type { Found } from "../study/tasks.js";
import type { Overview } from "../study/types.js";
import { download } from "../ui/dom.js";
import type { Thread } from "../work/thread.js";

/** A table, and the worker that holds it. */
export interface OpenTable {
  thread: Thread;
  overview: Overview;
}

/** Findings, and the table that they are about. */
export interface Shown extends Found {
  table: OpenTable;
}

/** Hands over a file under the table's own name, with another ending. */
export function saveAs({ overview }: OpenTable, ending: string, content: Blob): void {
  download(`${overview.origin.name.replace(/\.\w+$/, "")}-${ending}`, content);
}
