//! Kernels on the rows of a matrix.

use crate::{for_each_length, plain_dot};
use kcentroids_kernel::bits::PackedBits;
use kcentroids_kernel::conditional::Conditional;
use kcentroids_kernel::distinct::distinct;
use kcentroids_kernel::exact::{Gauge, Listed, Mixed, Terms};
use kcentroids_kernel::medians::{column_medians, plain_median};
use kcentroids_kernel::sums::ClusterSums;

const ROWS: [usize; 7] = [8, 0, 3, 3, 5, 1, 7];

fn assert_sums(terms: Terms, listed: Listed, plain: impl Fn(usize, &[f64]) -> f64) {
    let Listed { rows, centroids, .. } = listed;
    let (k, plain) = (centroids.height(), &plain);
    let mut sums = vec![0.0; rows.len() * k];
    terms.block(listed, &mut sums);
    assert_eq!(
        sums,
        rows.iter().flat_map(|&row| centroids.rows().map(move |point| plain(row, point))).collect::<Vec<_>>()
    );

    let clusters: Vec<u32> = (0..rows.len()).map(|place| (place % k) as u32).collect();
    terms.pairs(listed, &clusters, &mut sums[..rows.len()]);
    for (place, &row) in rows.iter().enumerate() {
        assert_eq!(sums[place], plain(row, centroids.row(place % k)));
    }
}

#[test]
fn sums_over_columns() {
    for_each_length(|width, draws| {
        for k in [1, 2, 5, 9] {
            let (data, centroids) = (&draws.matrix(9, width, 12), &draws.matrix(k, width, 12));
            let listed = Listed { data, rows: &ROWS, centroids };
            let lengths = |row: usize, point: &[f64]| -> Vec<f64> {
                data.row(row).iter().zip(point).map(|(x, c)| (x - c).abs()).collect()
            };
            assert_sums(Terms::Squares, listed, |row, point| lengths(row, point).iter().map(|d| d * d).sum());
            assert_sums(Terms::Absolutes, listed, |row, point| lengths(row, point).iter().sum());

            let gappy = &draws.with_gaps(data.clone());
            let gauges = [Gauge::Line, Gauge::Mismatch, Gauge::Cycle(12.0)].into_iter().cycle();
            let mixed = Mixed { columns: gauges.zip(draws.numbers(width, 4)).collect(), squared: true };
            assert_sums(Terms::Mixed(&mixed), Listed { data: gappy, ..listed }, |row, point| {
                let term = |(length, &(gauge, weight)): (f64, &(Gauge, f64))| match gauge {
                    Gauge::Line => weight * length * length,
                    Gauge::Mismatch => weight * f64::from(length > 0.0),
                    Gauge::Cycle(period) => weight * length.min(period - length).powi(2),
                };
                let terms = lengths(row, point).into_iter().zip(&mixed.columns).map(term);
                terms.zip(gappy.row(row)).filter(|(_, cell)| !cell.is_nan()).map(|(term, _)| term).sum()
            });
        }
    });
}

#[test]
fn products_of_packed_bits() {
    for_each_length(|width, draws| {
        let data = &draws.matrix(9, width, 2);
        // Centroids of zeros and ones take another path than the rest.
        for centroids in [draws.matrix(11, width, 2), draws.matrix(11, width, 5)] {
            let mut products = vec![0.0; ROWS.len() * centroids.height()];
            PackedBits::new(data, 1.0).products(&ROWS, &centroids, &mut products);
            let plain = ROWS.iter().flat_map(|&row| centroids.rows().map(move |point| plain_dot(data.row(row), point)));
            assert_eq!(products, plain.collect::<Vec<_>>());
        }
    });
}

#[test]
fn means_and_medians_leave_out_gaps() {
    for_each_length(|width, draws| {
        let complete = draws.matrix(40, width, 30);
        let (data, mut labels) = (draws.with_gaps(complete), draws.labels(40, 2));
        labels[0] = 0;
        let mut sums = ClusterSums::new(2, width, true);
        sums.rebuild(&data, None, &labels);
        sums.transfer(labels[1] as usize, 1 - labels[1] as usize, data.row(1), 1.0);
        labels[1] = 1 - labels[1];

        let members: Vec<usize> = (0..40).filter(|&row| labels[row] == 0).collect();
        let (mut means, mut medians) = (vec![0.0; width], vec![0.0; width]);
        sums.write_mean(0, &mut means);
        column_medians(&data, &members, &(0..width).collect::<Vec<_>>(), &mut medians);
        for column in 0..width {
            let mut cells: Vec<f64> = data.select(&members).column(column).filter(|cell| !cell.is_nan()).collect();
            assert!((means[column] - cells.iter().sum::<f64>() / cells.len() as f64).abs() < 1e-12);
            assert_eq!(medians[column], plain_median(&mut cells));
        }
    });
}

#[test]
fn each_row_is_of_the_kind_of_the_first_that_equals_it() {
    for_each_length(|length, draws| {
        let data = draws.matrix(10 * length, 3, 6);
        let found = distinct(&data, data.height()).unwrap();
        for (row, &kind) in data.rows().zip(&found.kinds) {
            assert_eq!(Some(found.rows[kind as usize]), data.rows().position(|other| other == row));
        }
        assert_eq!(found.kinds.len(), data.height());
    });
}

#[test]
fn a_gap_is_expected_on_the_regression_line() {
    let mut deviation = [f64::NAN, 6.0];
    let (squared_length, log_volume) = Conditional::default().on(&[5.0, 2.0, 2.0, 4.0], &mut deviation);
    assert_eq!((deviation, squared_length), ([3.0, 6.0], 9.0));
    assert!((log_volume - (std::f64::consts::TAU * 4.0).ln()).abs() < 1e-12);
}
