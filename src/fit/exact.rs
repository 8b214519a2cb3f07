//! The best partition of a single column, for means and for medians (Fisher's grouping problem).
//! Its clusters are runs of the sorted values.

use super::problem::Problem;
use crate::data::statistics::{self, Weighted, midpoint_of_ranks};
use crate::kernel::runs::RunCosts;

pub fn applies_to(problem: Problem) -> bool {
    let family = problem.family;
    problem.data.width() == 1
        && problem.data.columns()[0].is_linear()
        && (family.is_least_squares() || family.is_least_deviations)
}

/// Each row's cluster. There are fewer than `k` if there are fewer distinct values.
pub fn partition(problem: Problem, k: usize) -> Vec<u32> {
    let mut sample = problem.data.sample_of(0);
    statistics::tally(&mut sample);
    let firsts: Vec<f64> =
        best_cuts(&sample, k, problem.family.is_least_squares()).into_iter().map(|cut| sample[cut].0).collect();
    problem.data.values().column(0).map(|value| firsts.partition_point(|&first| first <= value) as u32).collect()
}

/// Where each run but the first starts, for distinct rising values.
fn best_cuts(sample: &[Weighted], k: usize, squared: bool) -> Vec<usize> {
    if sample.len() <= k {
        return (1..sample.len()).collect();
    }
    RunCosts::new(&narrow_wide_gaps(sample, k, squared), squared).cuts(k)
}

/// Running sums lose the detail of tight groups that lie very far apart. No best run spans a gap that would cost more
/// than some whole partition does, so such gaps can be narrowed to that without changing the answer.
fn narrow_wide_gaps(sample: &[Weighted], k: usize, squared: bool) -> Vec<Weighted> {
    let gap = |index: usize| sample[index + 1].0 - sample[index].0;
    let mut gaps: Vec<f64> = (0..sample.len() - 1).map(gap).collect();
    let widest_uncut = midpoint_of_ranks(&mut gaps, sample.len() - 1 - k, false);
    let (mut first, mut bound) = (sample[0].0, 0.0);
    for (index, &(value, weight)) in sample.iter().enumerate() {
        bound += weight * (value - first).powi(1 + i32::from(squared));
        if index + 1 < sample.len() && gap(index) > widest_uncut {
            first = sample[index + 1].0;
        }
    }
    let lightest = sample.iter().fold(f64::INFINITY, |least, &(_, weight)| least.min(weight));
    let widest = 2.0 * if squared { (bound / lightest).sqrt() } else { bound / lightest };
    let mut narrowed = vec![(0.0, sample[0].1)];
    (0..sample.len() - 1)
        .for_each(|index| narrowed.push((narrowed[index].0 + gap(index).min(widest), sample[index + 1].1)));
    narrowed
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    fn run_cost(run: &[Weighted], squared: bool) -> f64 {
        let shifted: Vec<Weighted> = run.iter().map(|&(x, w)| (x - run[0].0, w)).collect();
        let center = if squared { statistics::mean(&shifted) } else { statistics::median(&mut shifted.clone()) };
        shifted.iter().map(|(x, w)| w * (x - center).abs().powi(1 + i32::from(squared))).sum()
    }

    fn brute_force(sample: &[Weighted], k: usize, squared: bool) -> f64 {
        if k == 1 {
            return run_cost(sample, squared);
        }
        let totals = (1..=sample.len() - k + 1)
            .map(|cut| run_cost(&sample[..cut], squared) + brute_force(&sample[cut..], k - 1, squared));
        totals.fold(f64::INFINITY, f64::min)
    }

    /// The least cost of 1, 2, ... runs, by the textbook's table.
    fn least_costs(sample: &[Weighted], squared: bool) -> Vec<f64> {
        let ends = || 0..=sample.len();
        let costs: Vec<Vec<f64>> =
            ends().map(|end| (0..end).map(|start| run_cost(&sample[start..end], squared)).collect()).collect();
        let mut layer: Vec<f64> = ends().map(|end| if end == 0 { 0.0 } else { f64::INFINITY }).collect();
        let next = |_| {
            let least = |costs: &Vec<f64>| costs.iter().zip(&layer).fold(f64::INFINITY, |x, (a, b)| x.min(a + b));
            layer = costs.iter().map(least).collect();
            layer[sample.len()]
        };
        (1..sample.len()).map(next).collect()
    }

    #[test]
    fn is_the_best_for_every_k_even_where_many_tie() {
        let mut random = Random::new(4);
        for case in 0..12 {
            let value = |index: usize, random: &mut Random| match case / 4 {
                0 => index as f64,
                1 => (100 * (index / 6) + index % 6) as f64,
                _ => (8.0 * random.uniform()).exp(),
            };
            let weight = |random: &mut Random| if case % 4 < 2 { 1.0 } else { 1.0 + random.below(9) as f64 };
            let mut sample: Vec<Weighted> = (0..90).map(|at| (value(at, &mut random), weight(&mut random))).collect();
            statistics::tally(&mut sample);
            let squared = case % 2 == 0;
            for (k, least) in (1..).zip(least_costs(&sample, squared)) {
                let edges = [vec![0], best_cuts(&sample, k, squared), vec![sample.len()]].concat();
                let found: f64 = edges.windows(2).map(|run| run_cost(&sample[run[0]..run[1]], squared)).sum();
                assert_eq!(edges.len(), k + 1);
                assert!(found <= least + 1e-6 * least.min(1.0) + 1e-9 * least, "case {case}, k = {k}");
            }
        }
    }

    #[test]
    fn equals_brute_force_even_on_groups_far_apart() {
        let mut random = Random::new(3);
        for case in 0..400 {
            let (count, squared, far) = (6 + random.below(9), case % 2 == 0, if case % 4 < 2 { 0.0 } else { 1e12 });
            let mut draw =
                || (far * random.below(2) as f64 + random.below(4000) as f64 / 64.0, 1.0 + random.below(4) as f64);
            let mut sample: Vec<Weighted> = (0..count).map(|_| draw()).collect();
            statistics::tally(&mut sample);
            let k = 2 + random.below(4.min(sample.len() - 1));
            let edges = [vec![0], best_cuts(&sample, k, squared), vec![sample.len()]].concat();
            let found: f64 = edges.windows(2).map(|run| run_cost(&sample[run[0]..run[1]], squared)).sum();
            assert_eq!(edges.len(), k + 1);
            assert!(found <= brute_force(&sample, k, squared) * (1.0 + 1e-9), "case {case}");
        }
    }
}
