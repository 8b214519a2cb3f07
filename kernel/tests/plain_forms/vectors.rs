//! Kernels on one or two vectors.

use crate::{for_each_length, plain_dot};
use kcentroids_kernel::overlap::Counts;
use kcentroids_kernel::{cells, cycle, medians, pair, vector};

#[test]
fn products_and_sums() {
    for_each_length(|length, draws| {
        let (a, b) = (draws.numbers(length, 9), draws.numbers(length, 9));
        assert_eq!(vector::dot(&a, &b), plain_dot(&a, &b));
        assert_eq!(vector::weighted_sum(&a, Some(&b)), plain_dot(&a, &b));
        assert_eq!(vector::sums_beyond(&a, 4.0), [a.iter().sum(), a.iter().filter(|&&a| a > 4.0).sum::<f64>()]);

        let mut sum = a.clone();
        vector::add_scaled(&mut sum, -3.0, &b);
        assert_eq!(sum, a.iter().zip(&b).map(|(a, b)| a - 3.0 * b).collect::<Vec<_>>());

        let (left, right) = (draws.matrix(3, length, 9), draws.matrix(length, 5, 9));
        assert_eq!(vector::multiply(&left, &right).view(), left.view().dot(&right.view()));
        assert_eq!(vector::multiply_transposed(&left, &left).view(), left.view().dot(&left.view().t()));
    });
}

#[test]
fn distances_of_one_pair() {
    for_each_length(|length, draws| {
        let [row, point, weights] = [(); 3].map(|()| draws.numbers(length, 4));
        let terms = |term: fn(f64, f64) -> f64| -> Vec<f64> {
            (0..length).map(|at| weights[at] * term(row[at], point[at])).collect()
        };
        let sum = |term| terms(term).iter().sum::<f64>();
        let longest = terms(|x, c| (x - c).abs()).into_iter().fold(0.0, f64::max);
        assert_eq!(pair::longest_difference(&row, &point, &weights), longest);
        assert_eq!(pair::difference_and_total(&row, &point, &weights), [sum(|x, c| (x - c).abs()), sum(|x, c| x + c)]);
        let relative = sum(|x, c| if x == c { 0.0 } else { (x - c).abs() / (x + c) });
        assert!((pair::relative_differences(&row, &point, &weights) - relative).abs() < 1e-12);

        let Counts { both, in_row, in_centroid, columns } = Counts::of(&row, &point, &weights);
        assert_eq!(
            [both, in_row, in_centroid, columns],
            [sum(|x, c| x * c), sum(|x, _| x), sum(|_, c| c), sum(|_, _| 1.0)]
        );
    });
}

#[test]
fn a_survey_finds_a_gap_and_the_greatest_size_in_any_place() {
    for_each_length(|length, _| {
        for place in 0..length {
            let mut values = vec![1.0; length + 1];
            values[place] = -7.0;
            assert_eq!(cells::survey(&values), (false, 7.0));
            values[place] = f64::NAN;
            assert_eq!(cells::survey(&values), (true, 1.0));
        }
    });
}

#[test]
fn selection_finds_what_sorting_does() {
    for_each_length(|length, draws| {
        let mut sample: Vec<_> = (0..length).map(|_| (draws.below(20) as f64, 1.0 + draws.below(3) as f64)).collect();
        let mut copies: Vec<f64> = sample.iter().flat_map(|&(value, weight)| vec![value; weight as usize]).collect();
        let mut sorted = copies.clone();
        sorted.sort_by(f64::total_cmp);
        let count = sorted.len();
        assert_eq!(medians::plain_median(&mut copies), (sorted[(count - 1) / 2] + sorted[count / 2]) / 2.0);
        for (rank, &value) in sorted.iter().enumerate() {
            let crossing = medians::weighted_select(&mut sample, rank as f64 + 1.0);
            let passed = sorted.partition_point(|&other| other <= value);
            let next = sorted.get(passed).copied().unwrap_or(f64::INFINITY);
            assert_eq!((crossing.value, crossing.passed, crossing.next), (value, passed as f64, next));
        }
    });
}

#[test]
fn a_place_on_a_cycle_is_the_remainder() {
    for_each_length(|length, draws| {
        for period in [24.0, 0.1, 1e-300, std::f64::consts::TAU * length as f64] {
            for scale in [0.0, period, -period, 0.37, -0.37, 1e15, -1e300, -1e-30] {
                let value = scale * draws.below(1000) as f64;
                assert_eq!(cycle::wrapped(value, period).to_bits(), value.rem_euclid(period).to_bits());
            }
        }
    });
    assert!(cycle::wrapped(f64::NAN, 24.0).is_nan());
}
