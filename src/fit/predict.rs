//! New rows against fitted prototypes.

use super::assign::{self, Scan, UNASSIGNED};
use crate::data::Dataset;
use crate::error::Result;
use crate::family::Distance;
use crate::matrix::Matrix;

/// Each row's nearest prototype, or [`UNASSIGNED`] for a row with no value at all.
pub fn predict(data: &Dataset, distance: &dyn Distance, prototypes: &Matrix) -> Result<Vec<u32>> {
    let k = prototypes.height();
    let mut labels = vec![UNASSIGNED; data.len()];
    // Of the faster assigners, only the SIMD filters gain anything on a first call.
    if distance.properties().geometry.is_some() && k >= 8 {
        labels.copy_from_slice(assign::for_one_call(data, distance, k).nearest(prototypes)?);
        (0..data.len()).filter(|&row| data.is_blank(row)).for_each(|row| labels[row] = UNASSIGNED);
    } else {
        Scan::new(data, distance).settle(&filled_rows(data), prototypes, &mut labels)?;
    }
    Ok(labels)
}

/// Every row's distance to every prototype; infinite for a row with no value at all.
pub fn distances_to(data: &Dataset, distance: &dyn Distance, prototypes: &Matrix) -> Result<Matrix> {
    let k = prototypes.height();
    let mut distances = Matrix::new(vec![f64::INFINITY; data.len() * k], k);
    for rows in filled_rows(data).chunks(256) {
        let mut block = vec![0.0; rows.len() * k];
        distance.distances(data, rows, prototypes, &mut block)?;
        rows.iter().zip(block.chunks(k)).for_each(|(&row, values)| distances.row_mut(row).copy_from_slice(values));
    }
    Ok(distances)
}

fn filled_rows(data: &Dataset) -> Vec<usize> {
    (0..data.len()).filter(|&row| !data.is_blank(row)).collect()
}
