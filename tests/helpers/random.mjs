/** Seeded draws from a few distributions. */
export function generator(seed) {
  let state = seed;
  const uniform = () => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return (((mixed ^ (mixed >>> 15)) >>> 0) + 0.5) / 2 ** 32;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const wait = () => -Math.log(uniform());
  const poisson = (rate) => {
    let count = 0;
    for (let time = wait(); time < rate; time += wait()) count++;
    return count;
  };
  return { uniform, normal, poisson };
}
