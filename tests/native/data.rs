//! Data and checks that the native tests share.

use kcentroids::{Error, Result};
use ndarray::{Array2, ArrayView1};
use std::fmt::Debug;

pub fn iris() -> Array2<f64> {
    let lines = include_str!("../../data/iris.csv").lines().skip(1);
    let values = lines.flat_map(|line| line.split(',').take(4)).map(|cell| cell.parse().unwrap()).collect();
    Array2::from_shape_vec((150, 4), values).unwrap()
}

pub fn rows_of(labels: ArrayView1<Option<usize>>, cluster: usize) -> Vec<usize> {
    (0..labels.len()).filter(|&row| labels[row] == Some(cluster)).collect()
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-9 * expected.abs().max(1.0), "{found} is not {expected}");
}

#[track_caller]
pub fn assert_fails<T: Debug>(result: Result<T>, code: &str, words: &str) {
    let error: Error = result.unwrap_err();
    assert_eq!(error.code(), code, "{error}");
    assert!(error.to_string().contains(words), "{error}");
}
