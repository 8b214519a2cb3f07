// Tells the rows of a fit from other rows, without keeping them.

/** The same for equal numbers in the same order, whatever array holds them, and otherwise all but surely different. */
export function fingerprintOf(values: ArrayLike<number>): string {
  const cell = new Float64Array(1);
  const words = new Int32Array(cell.buffer);
  let [first, second] = [1, 2];
  for (let at = 0; at < values.length; at++) {
    // NaN has many bit patterns, and 0 has two.
    cell[0] = Number.isNaN(values[at]) ? Infinity : values[at] + 0;
    first = mix(mix(first ^ words[0]) + words[1]);
    second = mix(mix(second + words[1]) ^ words[0]) + first;
  }
  return `${values.length} ${first} ${second}`;
}

function mix(word: number): number {
  const spread = Math.imul(word ^ (word >>> 16), 0x21f0aaad);
  return spread ^ (spread >>> 15);
}
