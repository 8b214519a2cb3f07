//! Every assigner against a plain loop, as centroids drift, jump, appear and vanish.

use super::*;
use crate::data::Column;
use crate::data::Scaling;
use crate::family::{CentroidSpec, Composed, DistanceSpec, Family, FamilySpec, Preset};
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
fn awkward_data(random: &mut Random, flavour: usize, rows: usize, width: usize) -> Dataset {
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
    let values = Matrix::new((0..rows * width).map(|_| cell()).collect(), width);
    let weight = |index: usize| if width.is_multiple_of(2) { 1.0 } else { 1.0 + index as f64 };
    let columns = (0..width).map(|index| Column { weight: weight(index), ..Column::numeric("x") }).collect();
    Dataset::training(values, columns, None, Scaling::None, &mut Vec::new()).unwrap()
}

fn check(spec: &FamilySpec, widths: &[usize]) {
    let mut random = Random::new(7);
    for (flavour, &width) in (0..7).flat_map(|flavour| widths.iter().map(move |width| (flavour, width))) {
        let mut data = awkward_data(&mut random, flavour, 150, width);
        let family = Family::new(spec, None, &mut data).unwrap();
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
        let family = Family::new(&FamilySpec::kmeans(), None, &mut data).unwrap();
        let problem = Problem::new(&data, &family);
        let frame = frame_of(&data, Geometry::Euclidean);
        let share = if width == 3 {
            let mut filter = filters::NarrowFilter::new(problem.scan(), Layout::new(data.cells(), false, frame, k), k);
            let iterations = iterations_on_blobs(&mut filter, problem, k);
            filter.bounds.unwrap().scanned as f64 / (iterations * rows) as f64
        } else {
            let mut filter = filters::WideFilter::new(problem.scan(), frame, true);
            let iterations = iterations_on_blobs(&mut filter, problem, k);
            filter.bounds.unwrap().estimated as f64 / (iterations * rows * k) as f64
        };
        assert!(share < 0.35, "{share} of the distances were worked out for {width} columns");
    }
}

/// Both answers of the assigner, as the centroids drift towards other rows and then lose one of their number.
fn check_drifting(data: &Dataset, family: &Family, k: usize, assigner: &mut dyn Assigner, random: &mut Random) {
    let mut at_random_rows = || {
        let rows: Vec<usize> = (0..k).map(|_| random.below(data.len())).collect();
        family.prototypes_at(data, &rows).unwrap()
    };
    let mut centroids = at_random_rows();
    for share in [0.02, 1e-4, 0.0] {
        let expected = Scan::new(data, &*family.distance).ranking(&centroids).unwrap();
        assert!(assigner.nearest(&centroids).unwrap() == expected.first);
        assert!(assigner.nearest_two(&centroids).unwrap() == expected);
        let cells = centroids.values_mut().iter_mut().zip(at_random_rows().into_values());
        cells.for_each(|(value, target)| *value += share * (target - *value));
        if share < 0.01 {
            centroids = centroids.select(&(1..centroids.height()).collect::<Vec<_>>());
        }
    }
}

#[test]
fn a_scan_ranks_as_a_plain_loop_does() {
    let mut random = Random::new(2);
    for (flavour, k) in [(0, 1), (1, 2), (1, 9), (6, 5)] {
        let data = awkward_data(&mut random, flavour, 301, 3);
        let family = Family::kmeans(&data).unwrap();
        let centroids = family.prototypes_at(&data, &(0..k).collect::<Vec<_>>()).unwrap();
        let ranking = Scan::new(&data, &*family.distance).ranking(&centroids).unwrap();
        assert_eq!(ranking, plain_ranking(&data, &*family.distance, &centroids));
    }
}

#[test]
fn a_tree_on_the_columns_matches_a_scan() {
    let mut random = Random::new(3);
    for (flavour, (width, k)) in (0..6).flat_map(|flavour| [(1, 33), (2, 77), (3, 300)].map(|shape| (flavour, shape))) {
        for (preset, geometry) in [(Preset::Kmeans, Geometry::Euclidean), (Preset::Kmedians, Geometry::Manhattan)] {
            let mut data = awkward_data(&mut random, flavour, 2100, width);
            let family = Family::new(&FamilySpec::new(preset).unwrap(), None, &mut data).unwrap();
            assert!(Layout::new(data.cells(), false, frame_of(&data, geometry), k).has_tree());
            check_drifting(&data, &family, k, &mut *assigner(&data, &*family.distance, k), &mut random);
        }
    }
}

#[test]
fn a_tree_on_leading_axes_matches_a_scan() {
    let mut random = Random::new(4);
    for (flavour, width) in [(0, 6), (1, 21), (2, 9), (3, 12), (5, 60)] {
        // Two factors drive all the columns, which have a little noise of their own or none.
        let (factors, noise) = (awkward_data(&mut random, flavour, 2100, 2), if flavour == 0 { 0.1 } else { 0.0 });
        let cell = |at: usize| factors.row(at / width)[at % width % 2] * (1 + at % width % 3) as f64;
        let values = (0..2100 * width).map(|at| cell(at) + noise * random.normal()).collect();
        let data = Dataset::numeric(Matrix::new(values, width)).unwrap();
        let family = Family::kmeans(&data).unwrap();
        assert!(Layout::new(data.cells(), false, frame_of(&data, Geometry::Euclidean), 301).has_axes());
        check_drifting(&data, &family, 301, &mut *for_one_call(&data, &*family.distance, 301), &mut random);
    }
}

#[test]
fn many_centroids_match_a_scan_with_bounds_and_without() {
    let mut random = Random::new(5);
    for (flavour, width, k) in [(0, 7, 530), (0, 70, 530), (1, 64, 61), (4, 200, 190), (5, 57, 99)] {
        let data = awkward_data(&mut random, flavour, 601, width);
        let family = Family::kmeans(&data).unwrap();
        for make in [assigner, for_one_call] {
            check_drifting(&data, &family, k, &mut *make(&data, &*family.distance, k), &mut random);
        }
    }
}

#[test]
fn repeated_rows_are_assigned_once_and_match_a_scan() {
    let mut random = Random::new(6);
    for flavour in [1, 6] {
        let data = awkward_data(&mut random, flavour, 20_500, 4);
        assert!(data.repeats().is_some_and(|repeats| repeats.distinct.len() <= 6 * 6 * 6 * 6));
        let family = Family::kmeans(&data).unwrap();
        check_drifting(&data, &family, 12, &mut *assigner(&data, &*family.distance, 12), &mut random);
    }
    assert!(awkward_data(&mut random, 0, 20_500, 4).repeats().is_none());
}
