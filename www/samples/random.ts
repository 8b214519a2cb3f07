/** Seeded draws, so that a generated sample is the same on every visit. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  /** From 0 to 1, by Park and Miller's generator. */
  uniform(): number {
    this.#state = (this.#state * 48_271) % 2_147_483_647;
    return this.#state / 2_147_483_647;
  }

  normal(mean: number, deviation: number): number {
    return mean + deviation * Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** A whole number near `mean`, kept within the bounds. */
  whole(mean: number, deviation: number, least: number, most: number): number {
    return Math.min(Math.max(Math.round(this.normal(mean, deviation)), least), most);
  }

  /** Skewed as money is, around a median. */
  amount(median: number, spread: number): number {
    return median * Math.exp(this.normal(0, spread));
  }

  chance(probability: number): boolean {
    return this.uniform() < probability;
  }

  pick<Item>(items: readonly Item[], weights: readonly number[]): Item {
    let rest = this.uniform() * weights.reduce((sum, weight) => sum + weight);
    for (const [at, weight] of weights.entries()) {
      rest -= weight;
      if (rest < 0) return items[at];
    }
    return items[items.length - 1];
  }
}
