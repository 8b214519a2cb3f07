// A short name for each segment, from the traits that are most its own.
import type { Trait } from "../types.js";
import { shortened } from "./text.js";

/** A second trait is added only if the name then stays within this length, or needs it to be unlike the others. */
const USUAL_LENGTH = 52;
const LONGEST = 60;
const MOST_TRAITS = 3;
/** From this effect on, a trait is worth naming a segment by. */
const TELLING_EFFECT = 0.35;
/** Very large effects all mean "nearly every row", so among them it counts more that other segments lack the trait. */
const CLEAR_EFFECT = 2;

export function namesOf(traitsOfAll: readonly (readonly Trait[])[]): string[] {
  if (traitsOfAll.length === 1) return ["All rows"];
  const own = traitsOfAll.map((traits) => traits.filter(({ described }) => !described));
  const picks = own.map((traits, segment) =>
    mostOwn(
      traits,
      own.filter((_, other) => other !== segment),
    ),
  );
  const counts = picks.map((traits): number =>
    traits.length > 1 &&
    Math.abs(traits[1].effect) >= TELLING_EFFECT &&
    joined(traits.slice(0, 2)).length <= USUAL_LENGTH
      ? 2
      : 1,
  );
  const keyOf = (segment: number): string =>
    picks[segment]
      .slice(0, counts[segment])
      .map(({ phrase }) => phrase)
      .sort()
      .join();
  for (let round = 1; round < MOST_TRAITS; round++) {
    const keys = picks.map((_, segment) => keyOf(segment));
    keys.forEach((key, segment) => {
      if (keys.indexOf(key) !== keys.lastIndexOf(key)) counts[segment] = Math.min(counts[segment] + 1, MOST_TRAITS);
    });
  }
  const names = picks.map(
    (traits, segment) => shortened(joined(traits.slice(0, counts[segment])), LONGEST) || "Segment",
  );
  return byDegree(names, picks);
}

/** Up to three traits of different columns, each the one that best sets the segment apart from those still like it. */
function mostOwn(traits: readonly Trait[], others: readonly (readonly Trait[])[]): Trait[] {
  const picked: Trait[] = [];
  let rivals = others;
  const shares = (rival: readonly Trait[], { phrase }: Trait): boolean =>
    rival.some((trait) => trait.phrase === phrase && Math.abs(trait.effect) >= TELLING_EFFECT);
  while (picked.length < MOST_TRAITS) {
    const among = rivals.length > 0 ? rivals : others;
    const worth = (trait: Trait): number => {
      const size = Math.abs(trait.effect);
      const shared = among.filter((rival) => shares(rival, trait)).length / among.length;
      return (Math.min(size, CLEAR_EFFECT) + size / 10) * (1 - 0.6 * shared);
    };
    const [best] = traits
      .filter(({ column }) => picked.every((trait) => trait.column !== column))
      .sort((a, b) => worth(b) - worth(a));
    if (!best) break;
    picked.push(best);
    rivals = rivals.filter((rival) => shares(rival, best));
  }
  return picked;
}

function joined(traits: readonly Trait[]): string {
  const continued = (phrase: string): string =>
    phrase.replace(/^\p{Lu}(?=\p{Ll}+(:|$| \P{Lu}))|^(?:H(?=igh )|L(?=ow )|M(?=id )|N(?=ot? ))/u, (letter) =>
      letter.toLowerCase(),
    );
  return traits.map(({ phrase }, at) => (at === 0 ? phrase : continued(phrase))).join(", ");
}

/** Segments along one line have the same traits, in different degrees. */
function byDegree(names: string[], picks: readonly Trait[][]): string[] {
  const size = (segment: number): number =>
    Math.abs((picks[segment][0]?.value ?? 0) - (picks[segment][0]?.overall ?? 0));
  const graded = names.map((name, segment) => {
    const isExtreme = names.every((other, at) => other !== name || at === segment || size(at) < size(segment));
    const isShared = names.indexOf(name) !== names.lastIndexOf(name);
    return isShared && isExtreme ? name.replace(/^(High|Low) /, (word) => `Very ${word.toLowerCase()}`) : name;
  });
  return graded.map((name, segment) =>
    graded.indexOf(name) === graded.lastIndexOf(name) ? name : `${name} (${segment + 1})`,
  );
}
