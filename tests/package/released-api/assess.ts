import {
  type Agreement,
  type Candidate,
  type ChooseKOptions,
  type CompareFamiliesOptions,
  type Criterion,
  chooseK,
  compareFamilies,
  comparePartitions,
  type Distribution,
  type Edge,
  type FamilyComparison,
  type FamilyPair,
  type GraphOptions,
  type KChoice,
  kcca,
  type NeighborhoodGraph,
  neighborhoodGraph,
  type Silhouette,
  type SilhouetteOptions,
  type Stability,
  type StabilityOptions,
  shadows,
  silhouette,
  stability,
} from "kcentroids";
import { groups, people, rows } from "./data.js";
import * as is from "./expect.js";
import { check, has, same } from "./expect.js";
import { common, search, useModel } from "./fit.js";

const pairs = { ids: groups.map((_, row) => row % 30) };

function useChooseK(): void {
  const criteria: Criterion[] = ["pham", "silhouette", "calinskiHarabasz", "daviesBouldin", "gap"];
  for (const criterion of criteria) {
    const options: ChooseKOptions = { ...common, ...search, criterion, min: 2, max: 3, references: 3, sample: 50 };
    const choice: KChoice = chooseK(rows, { ...options, fallback: 2 });
    same([choice.k, choice.criterion], [3, criterion]);
    useModel(choice.model, rows);
    const score = is.nullable(is.number);
    const candidate: Candidate = choice.candidates[1];
    has(candidate, { k: is.number, objective: is.number, sizes: is.numbers, hasTinyCluster: is.boolean });
    has(candidate, { pham: score, silhouette: score, calinskiHarabasz: score, daviesBouldin: score });
    has(candidate, { gap: score, gapError: score });
    has(choice, { k: is.number, warnings: is.warnings });
  }
  const constraints: ChooseKOptions[] = [{ outliers: 0.05 }, { groups: pairs }, { sizes: { min: 2 } }];
  for (const constraint of constraints) same(chooseK(rows, { ...constraint, max: 3, seed: 1 }).k, 3);
}

function useDistribution(found: Distribution): void {
  has(found, { adjustedRand: is.numbers, mean: is.number, min: is.number, max: is.number });
  has(found, { lowerQuartile: is.number, median: is.number, upperQuartile: is.number });
}

function useBootstrap(): void {
  const options = { ...common, ...search, samples: 3 } satisfies StabilityOptions;
  const one: Stability = stability(rows, 3, options);
  useDistribution(one);
  has(one, { k: is.number, byCluster: is.numbers, seed: is.number, warnings: is.warnings });
  const several: Stability[] = stability(rows, [2, 3], { samples: 3, outliers: 0.05 });
  same([several[1].k, stability(rows, 3, { samples: 3, groups: pairs }).k], [3, 3]);

  const { family: _family, ...shared } = options;
  const starts: CompareFamiliesOptions[] = [
    { start: "converged", samples: 3, outliers: 0.05 },
    { start: "oneIteration", samples: 3, groups: pairs },
    { start: "independent", ...shared },
  ];
  for (const start of starts) {
    const comparison: FamilyComparison = compareFamilies(rows, 3, ["kmeans", { type: "kmedians" }], start);
    has(comparison, { families: is.list(is.text), seed: is.number, warnings: is.warnings });
    const pair: FamilyPair = comparison.pairs[0];
    has(pair, { first: is.number, second: is.number });
    useDistribution(pair);
  }
}

export function useAssessments(): void {
  useChooseK();
  useBootstrap();

  const towns = people.map(({ town }) => town);
  const options: SilhouetteOptions = { ...common, sample: 30 };
  const widths: Silhouette<string> = silhouette(rows, towns, options);
  has(widths, { values: is.float64s, rows: is.int32s, mean: is.number, byCluster: is.numbers });
  has(widths, { clusters: is.list(is.text), warnings: is.warnings });

  const agreement: Agreement = comparePartitions(towns, groups);
  has(agreement, { rand: is.number, adjustedRand: is.number, jaccard: is.number });
  has(agreement, { fowlkesMallows: is.number, variationOfInformation: is.number });

  const model = kcca(rows, 3, { seed: 1 });
  const unweighted: GraphOptions = { weighted: false };
  const graph: NeighborhoodGraph = neighborhoodGraph(model, unweighted);
  const edge = is.shape<Edge>({ source: is.number, target: is.number, weight: (weight: number) => weight === 1 });
  has(graph, { directed: is.matrix, edges: is.list(edge) });
  check(is.float64s(shadows(model)), "each row has a shadow");
}
