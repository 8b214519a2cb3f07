// Moments and durations as text in ISO form.

export const SECONDS_PER_DAY = 86_400;

/** Seconds since 1970, with as many decimals of a second as are asked for, up to three. Midnight is left off. */
export function formatMoment(seconds: number, decimals = 0): string {
  const [whole, fraction] = splitSeconds(seconds, decimals);
  const stamp = new Date(whole * 1000).toISOString().replace(".000Z", fraction);
  return stamp.replace(/T00:00:00$/, "");
}

/** Hours, which may be more than 24, minutes and seconds. */
export function formatDuration(seconds: number, decimals = 0): string {
  const [whole, fraction] = splitSeconds(seconds, decimals);
  const parts = [whole / 3600, (whole / 60) % 60, whole % 60];
  return parts.map((part) => String(Math.floor(part)).padStart(2, "0")).join(":") + fraction;
}

function splitSeconds(seconds: number, decimals: number): [whole: number, fraction: string] {
  const digits = Math.min(decimals, 3);
  const ticks = Math.round(seconds * 10 ** digits);
  const whole = Math.floor(ticks / 10 ** digits);
  return [whole, digits > 0 ? `.${String(ticks - whole * 10 ** digits).padStart(digits, "0")}` : ""];
}
