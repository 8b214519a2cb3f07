//! What the distances have in common in their treatment of columns: kinds, weights and gaps.

use crate::data::{Column, Dataset, Kind};
use crate::error::{Error, Result};
use crate::family::Pairs;
use crate::matrix::Matrix;

/// The columns' weights, for a distance that works on plain numbers only.
pub fn numeric_weights(columns: &[Column], distance: &str) -> Result<Vec<f64>> {
    let Some(column) = columns.iter().find(|column| !column.is_linear()) else {
        return Ok(columns.iter().map(|column| column.weight).collect());
    };
    let kind = if column.kind == Kind::Nominal { "holds categories" } else { "is cyclic" };
    Err(Error::out_of_domain(format!(
        "{distance} needs plain numbers, but {} {kind}. Set its type in the option columns, \
         or use a family that takes mixed columns: gower, kmeans, kmedians, kmedoids, kmodes or spatialMedians.",
        column.label()
    )))
}

/// The row's value, the point's value and the weight, for each column in which both have a value.
#[inline(always)]
pub fn shared_cells<'a>(row: &'a [f64], point: &'a [f64], weights: &'a [f64]) -> impl Iterator<Item = (f64, f64, f64)> {
    SharedCells { row, point, weights, column: 0 }
}

/// Written out, because this crate is compiled for size, and a chain of adapters would stay a chain of calls.
struct SharedCells<'a> {
    row: &'a [f64],
    point: &'a [f64],
    weights: &'a [f64],
    column: usize,
}

impl Iterator for SharedCells<'_> {
    type Item = (f64, f64, f64);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let at = self.column;
            let (x, c, weight) = (*self.row.get(at)?, *self.point.get(at)?, *self.weights.get(at)?);
            self.column += 1;
            if !(x - c).is_nan() {
                return Some((x, c, weight));
            }
        }
    }
}

/// [`Distance::losses`](crate::family::Distance::losses) for a formula so short that looking up each pair would show.
#[inline(never)]
pub fn measure_block(
    (data, rows): (&Dataset, &[usize]),
    prototypes: &Matrix,
    losses: &mut [f64],
    formula: &dyn Fn(&[f64], &[f64]) -> f64,
) -> Result<()> {
    let points: Vec<&[f64]> = prototypes.rows().collect();
    for (&row, losses) in rows.iter().zip(losses.chunks_mut(points.len())) {
        let row = data.row(row);
        (0..losses.len()).for_each(|cluster| losses[cluster] = formula(row, points[cluster]));
    }
    Ok(())
}

/// Scales a sum over the shared columns up to all of them (Allinger), so that rows with different gaps compare.
/// `rescale` gets the loss and the ratio of total to shared weight. With nothing shared, the distance is infinite.
pub fn extrapolate(pairs: Pairs, weights: &[f64], values: &mut [f64], rescale: &dyn Fn(f64, f64) -> f64) {
    if !pairs.data.has_gaps() {
        return;
    }
    let total: f64 = weights.iter().sum();
    pairs.update(values, |row, point, value| {
        let shared: f64 = shared_cells(row, point, weights).map(|(_, _, weight)| weight).sum();
        if shared > 0.0 { rescale(value, total / shared) } else { f64::INFINITY }
    });
}
