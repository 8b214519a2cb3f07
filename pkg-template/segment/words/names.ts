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
const FAR_MORE = 1.8;
/** Of the cosine between two columns' effects. */
const ALIKE_FROM = 0.96;

/** Traits are named in the order of the `columns`, so that the names of one result read alike. */
export function namesOf(traitsOfAll: readonly (readonly Trait[])[], columns: readonly string[]): string[] {
  if (traitsOfAll.length === 1) return ["All rows"];
  const everyTrait = traitsOfAll.flat();
  const own = traitsOfAll.map((traits) =>
    traits.filter(({ described }) => !described).map((trait) => withDegree(trait, everyTrait)),
  );
  const picks = own.map((traits) => mostOwn(traits, own));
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
  const named = picks.map((traits, segment) =>
    traits.slice(0, counts[segment]).sort((a, b) => columns.indexOf(a.column) - columns.indexOf(b.column)),
  );
  return byDegree(
    named.map((traits) => shortened(joined(traits), LONGEST) || "Segment"),
    named,
  );
}

/** "Very high" if another segment is high too, but by far less. */
function withDegree(trait: Trait, all: readonly Trait[]): Trait {
  const others = all.filter((other) => other !== trait && other.phrase === trait.phrase);
  const lead = ({ value, overall }: Trait): number => Math.abs(value - overall);
  const isExtreme = others.every(
    (other) => other.statistic === trait.statistic && lead(trait) >= FAR_MORE * lead(other),
  );
  const isShared = others.some(({ effect }) => Math.abs(effect) >= TELLING_EFFECT);
  return isShared && isExtreme ? { ...trait, phrase: very(trait.phrase) } : trait;
}

function very(phrase: string): string {
  return phrase.replace(/^(High|Low) /, (word) => `Very ${word.toLowerCase()}`);
}

/** Up to three traits of different columns, each the one that best sets the segment apart from those still like it. */
function mostOwn(traits: readonly Trait[], all: readonly (readonly Trait[])[]): Trait[] {
  const [picked, others]: [Trait[], typeof all] = [[], all.filter((other) => other !== traits)];
  let rivals = others;
  const shares = (rival: readonly Trait[], { phrase }: Trait): boolean =>
    rival.some((trait) => trait.phrase === phrase && Math.abs(trait.effect) >= TELLING_EFFECT);
  while (picked.length < MOST_TRAITS) {
    const among = rivals.length > 0 ? rivals : others;
    const worth = (trait: Trait): number => {
      const size = Math.abs(trait.effect);
      const shared = among.filter((rival) => shares(rival, trait)).length / among.length;
      const isNews = !picked.some((earlier) => goTogether(earlier, trait, all));
      return (
        (Math.min(size, CLEAR_EFFECT) + size / 10) *
        (1 - 0.6 * shared) *
        readability(trait, picked) *
        (isNews ? 1 : 0.5)
      );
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

/** Whether two traits rise and fall together over the segments, as "cheap" and "not expensive" do. */
function goTogether(first: Trait, second: Trait, all: readonly (readonly Trait[])[]): boolean {
  const [a, b] = [first, second].map(({ column }) =>
    all.map((traits) => traits.find((trait) => trait.column === column)?.effect ?? 0),
  );
  const product = a.reduce((sum, effect, segment) => sum + effect * b[segment], 0);
  return Math.abs(product) > ALIKE_FROM * Math.hypot(...a) * Math.hypot(...b);
}

/**
 * Up to 1. A name does better with a trait that is short, holds for most of the segment, says what the rows are rather
 * than what they are not, and brings a new subject rather than a variant.
 */
function readability({ phrase, statistic, value, effect }: Trait, picked: readonly Trait[]): number {
  const subjectOf = (text: string): string[] => text.toLowerCase().match(/\p{L}{5,}/gu) ?? [];
  const isVariant = picked.some((trait) => subjectOf(trait.phrase).some((word) => subjectOf(phrase).includes(word)));
  const isDenial = /^(Not?|Do not) |: not? |: no$/.test(phrase);
  const holdsFor = statistic !== "share" ? 1 : isDenial && effect < 0 ? 1 - value : value;
  const plainness = /^(Mid|Aged|Some) /.test(phrase) ? 0.7 : isDenial ? 0.85 : 1;
  return (isVariant ? 0.6 : 1) * plainness * Math.min(1, 0.3 + holdsFor) * Math.max(0.6, 1 - phrase.length / 150);
}

function joined(traits: readonly Trait[]): string {
  const continued = (phrase: string): string =>
    phrase.replace(
      /^\p{Lu}(?=\p{Ll}+(:|$| \P{Lu}+(:|$)))|^(?:H(?=igh )|L(?=ow )|M(?=id |any )|F(?=ew )|R(?=anks )|D(?=o not )|V(?=ery )|Z(?=ero )|S(?=een |ome )|N(?=ot? ))/u,
      (letter) => letter.toLowerCase(),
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
    return isShared && isExtreme ? very(name) : name;
  });
  return graded.map((name, segment) =>
    graded.indexOf(name) === graded.lastIndexOf(name) ? name : `${name} (${segment + 1})`,
  );
}
