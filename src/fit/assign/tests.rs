//! Every assigner against a plain loop, as centroids drift, jump, appear and vanish.

use super::*;
use crate::data::Column;
use crate::data::Scaling;
use crate::family::{CentroidSpec, Composed, DistanceSpec, FamilySpec, Preset};
use crate::fit::algorithms::lloyd;
use crate::fit::clustering::Clustering;
use crate::fit::problem::Problem;
use crate::fit::progress::Progress;
use crate::random::Random;

fn plain_ranking(data: &Dataset, distance: &dyn Distance, centroids: &Matrix) -> Ranking {
    let mut ranking = Ranking::unassigned(data.len());
    for row in 0..data.len() {
        for cluster in 0..centroids.height() as u32 {
            let mut loss = [0.0];
            let pairs = crate::family::Pairs { data, rows: &[row], prototypes: centroids, clusters: &[cluster] };
            distance.paired_losses(pairs, &mut loss).unwrap();
            ranking.offer(row, cluster, loss[0]);
        }
    }
    ranking
}

/// Smooth, tied, offset, tiny, heavy-tailed or incomplete data, by `flavour`.
fn awkward_data(random: &mut Random, flavour: usize, width: usize) -> Dataset {
    let mut cell = || match flavour {
        0 => random.normal(),
        1 => random.below(3) as f64,
        2 => 1e12 + random.below(40) as f64 / 8.0,
        3 => 1e-60 * random.normal(),
        4 => (8.0 * random.normal()).exp(),
        5 => 1e4 * random.below(2) as f64 + 1e-4 * random.normal(),
        _ if random.below(5) == 0 => f64::NAN,
        _ => random.below(5) as f64 / 10.0,
    };
    let values = Matrix::new((0..150 * width).map(|_| cell()).collect(), width);
    let weight = |index: usize| if width.is_multiple_of(2) { 1.0 } else { 1.0 + index as f64 };
    let columns = (0..width).map(|index| Column { weight: weight(index), ..Column::numeric("x") }).collect();
    Dataset::training(values, columns, None, Scaling::None, &mut Vec::new()).unwrap()
}

fn check(spec: &FamilySpec, widths: &[usize]) {
    let mut random = Random::new(7);
    for (flavour, &width) in (0..7).flat_map(|flavour| widths.iter().map(move |width| (flavour, width))) {
        let mut data = awkward_data(&mut random, flavour, width);
        let family = crate::family::Family::new(spec, None, &mut data).unwrap();
        let mut rows: Vec<usize> = (0..2 + random.below(18)).map(|_| random.below(data.len())).collect();
        let mut centroids = family.prototypes_at(&data, &rows).unwrap();
        // Chosen as for many centroids, so that the width alone decides between the filters.
        let mut assigner = assigner(&data, &*family.distance, 100);
        for step in 0..12 {
            let expected = plain_ranking(&data, &*family.distance, &centroids);
            let case = format!("flavour {flavour}, width {width}, step {step}");
            assert_eq!(assigner.nearest(&centroids).unwrap(), expected.first, "{case}");
            assert_eq!(assigner.nearest_two(&centroids).unwrap(), expected, "{case}");
            rows = (0..centroids.height()).map(|_| random.below(data.len())).collect();
            let targets = family.prototypes_at(&data, &rows).unwrap();
            for (centroid, target) in centroids.rows_mut().zip(targets.rows()) {
                let share = [0.0, 1e-9, 1e-3, 0.05][random.below(4)];
                centroid.iter_mut().zip(target).for_each(|(value, target)| *value += share * (target - *value));
                family.rule.settle(centroid);
            }
            match step {
                3 => centroids.push(targets.row(0)),
                6 => centroids = centroids.select(&(1..centroids.height()).collect::<Vec<_>>()),
                7 => centroids = centroids.select(&(0..centroids.height()).rev().collect::<Vec<_>>()),
                10 => (0..5).for_each(|index| centroids.push(targets.row(index % targets.height()))),
                8 => {
                    centroids.row_mut(0).fill(1e90);
                    family.rule.settle(centroids.row_mut(0));
                }
                _ => {}
            }
        }
    }
}

#[test]
fn euclidean_filters_match_a_plain_loop() {
    check(&FamilySpec::kmeans(), &[1, 2, 3, 5, 16, 41, 57, 64, 150]);
}

#[test]
fn the_manhattan_filter_matches_a_plain_loop() {
    check(&FamilySpec::new(Preset::Kmedians).unwrap(), &[1, 4, 7, 50]);
}

#[test]
fn the_cosine_filters_match_a_plain_loop() {
    check(&FamilySpec::new(DistanceSpec::Cosine).unwrap(), &[2, 3, 60]);
}

#[test]
fn metric_bounds_and_live_sets_match_a_plain_loop() {
    check(&FamilySpec::new(Composed::new(DistanceSpec::Maximum, CentroidSpec::Mean)).unwrap(), &[2, 5]);
    check(&FamilySpec::new(Preset::Kmodes(Default::default())).unwrap(), &[4]);
}

fn iterations_on_blobs(assigner: &mut dyn Assigner, problem: Problem, k: usize) -> usize {
    let start = problem.family.prototypes_at(problem.data, &(0..k).collect::<Vec<_>>()).unwrap();
    let mut clustering = Clustering::assigned(problem, start, assigner).unwrap();
    let mut progress = Progress::silent(300, 0);
    lloyd::descend(&mut clustering, assigner, &mut progress).unwrap();
    progress.iterations
}

#[test]
fn bounds_skip_most_of_the_work() {
    let (rows, k, mut random) = (4000, 12, Random::new(1));
    for width in [3, 48] {
        let centers: Vec<f64> = (0..7 * width).map(|_| 3.0 * random.normal()).collect();
        let values = (0..rows * width).map(|cell| centers[cell % centers.len()] + random.normal()).collect();
        let mut data = Dataset::numeric(Matrix::new(values, width)).unwrap();
        let family = crate::family::Family::new(&FamilySpec::kmeans(), None, &mut data).unwrap();
        let problem = Problem::new(&data, &family);
        let share = if width == 3 {
            let mut filter = filters::NarrowFilter::new(problem.scan(), true);
            let iterations = iterations_on_blobs(&mut filter, problem, k);
            filter.bounds.scanned as f64 / (iterations * rows) as f64
        } else {
            let mut filter = filters::WideFilter::new(problem.scan());
            let iterations = iterations_on_blobs(&mut filter, problem, k);
            filter.bounds.estimated as f64 / (iterations * rows * k) as f64
        };
        assert!(share < 0.35, "{share} of the distances were worked out for {width} columns");
    }
}
