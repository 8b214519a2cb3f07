/** The stable `code` of a {@link KCentroidsError}. Later releases may add codes. */
export type ErrorCode =
  | "INVALID_DATA"
  | "OUT_OF_DOMAIN"
  | "INVALID_K"
  | "INVALID_OPTION"
  | "UNKNOWN_OPTION"
  | "INVALID_CALLBACK"
  | "INVALID_MODEL"
  | "IMPOSSIBLE_CONSTRAINT"
  | "INVALID_TABLE"
  | "AMBIGUOUS_TABLE"
  | "LIMIT_EXCEEDED"
  | "OUT_OF_MEMORY"
  | "NOT_INITIALIZED"
  | "UNSUPPORTED_RUNTIME"
  | "WORKER_FAILED"
  | "INTERNAL";

/** Every error of the library's own. An exception from your callback reaches you unchanged instead. */
export class KCentroidsError extends Error {
  override readonly name = "KCentroidsError";
  /** What kind of fault this is. Branch on this, not on the message. */
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** Something to know about a result that is still valid. The library never prints. */
export interface Warning {
  /** Stable, such as `"FEWER_CLUSTERS"`. */
  readonly code: string;
  readonly message: string;
}

const LONGEST_QUOTE = 60;

/** Any value as a short phrase for a message, without running code that the value brings. */
export function describe(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value);
  }
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `an array of length ${value.length}`;
  const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
  if (kind === "Object") return "an object";
  return `${/^[AEIO]/.test(kind) ? "an" : "a"} ${kind}`;
}
