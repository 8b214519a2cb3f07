// Numbers, colours and names follow their segments from one result to the next, by the rows that they share.
import type { Findings, Identity, Naming } from "../study/types.js";
import { rowCounts } from "../study/words.js";

/** A result that was shown, and who its segments were. */
interface Showing {
  labels: Int32Array;
  identities: Identity[];
  /** Whether a name was typed on it, which makes it the best witness of what that name means. */
  isNamed?: boolean;
}

interface Match {
  identity: Identity;
  label: number;
  jaccard: number;
}

/** Going back to one of these gives its segments the identities that they had. */
const REMEMBERED = 12;
/** A typed name moves only to a segment that shares this much of the smaller of the two. */
const LEAST_OVERLAP = 0.4;

export class Identities {
  #showings: Showing[] = [];

  get #current(): Identity[] {
    return this.#showings.at(-1)?.identities ?? [];
  }

  /** Forgets all but `identities`, which a project gives for its `labels`. */
  restore(labels: Int32Array, identities: Identity[]): void {
    this.#showings = [{ labels, identities, isNamed: true }];
  }

  forget(): void {
    this.#showings = [];
  }

  follow(labels: Int32Array, k: number): void {
    this.#showings = this.#showings.filter((showing) => showing.labels.length === labels.length);
    const matches = this.#showings.flatMap((showing) => matchesWith(showing, labels, k));
    const isShown = ({ identity }: Match): number => Number(this.#current.includes(identity));
    const found = new Map<number, Identity>();
    const taken = new Set<Identity>();
    for (const { identity, label } of matches.sort((a, b) => b.jaccard - a.jaccard || isShown(b) - isShown(a))) {
      if (found.has(label) || taken.has(identity)) continue;
      found.set(label, identity);
      taken.add(identity);
    }
    const identities = Array.from({ length: k }, (_, label) => found.get(label) ?? { number: -1, color: -1 });
    // One that comes back may find its number or colour in use. Those on screen keep theirs.
    const byRight = [...identities].sort(
      (a, b) => Number(this.#current.includes(b)) - Number(this.#current.includes(a)),
    );
    settle(byRight, "number", 1);
    settle(byRight, "color", 0);
    const older = this.#showings.filter(({ isNamed }, at, all) => isNamed || at > all.length - REMEMBERED);
    this.#showings = [...older, { labels, identities }];
  }

  rename(label: number, name: string): void {
    this.#current[label].name = name.trim() || undefined;
    this.#showings[this.#showings.length - 1].isNamed = true;
  }

  get hasGaps(): boolean {
    return this.#current.some(({ number }) => number > this.#current.length);
  }

  /** From 1, in their present order. */
  renumber(): void {
    for (const [place, identity] of [...this.#current].sort((a, b) => a.number - b.number).entries()) {
      identity.number = place + 1;
    }
  }

  /** The typed names that no present segment has. */
  get waiting(): string[] {
    const absent = this.#showings
      .flatMap(({ identities }) => identities)
      .filter((each) => !this.#current.includes(each));
    return [...new Set(absent.flatMap(({ name }) => name ?? []))];
  }

  naming({ segments }: Pick<Findings, "segments">): Naming {
    const identities = this.#current.map((identity) => ({ ...identity }));
    const wanted = identities.map(({ name }, label) => name ?? segments[label].name);
    const names = wanted.map((name, label) =>
      wanted.indexOf(name) === wanted.lastIndexOf(name) ? name : `${name} (${identities[label].number})`,
    );
    return { identities, names };
  }
}

function matchesWith({ labels: before, identities }: Showing, labels: Int32Array, k: number): Match[] {
  const shared = identities.map(() => new Array<number>(k).fill(0));
  // Rows that a filter leaves out on either side say nothing of who is who.
  const common = labels.map((label, row) => (before[row] >= 0 ? label : -1));
  common.forEach((label, row) => {
    if (label >= 0) shared[before[row]][label]++;
  });
  const sizes = rowCounts(common, k);
  return identities.flatMap((identity, earlier) => {
    const size = shared[earlier].reduce((sum, count) => sum + count);
    return shared[earlier].flatMap((both, label) => {
      const fits = identity.name === undefined || both >= LEAST_OVERLAP * Math.min(size, sizes[label]);
      return fits ? { identity, label, jaccard: both / (size + sizes[label] - both || 1) } : [];
    });
  });
}

/** Gives the lowest free value to each identity that has none, or whose value an earlier one has. */
function settle(identities: Identity[], member: "number" | "color", first: number): void {
  const used = new Set<number>();
  const wanting = identities.filter((identity) => {
    const isFree = identity[member] >= first && !used.has(identity[member]);
    used.add(identity[member]);
    return !isFree;
  });
  let next = first;
  for (const identity of wanting) {
    while (used.has(next)) next++;
    identity[member] = next++;
  }
}
