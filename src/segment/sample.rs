//! The rows that a search works on.

use crate::data::{Column, Dataset};
use crate::error::Result;
use crate::matrix::Matrix;
use crate::random::Random;

/// Rows of some data, each with a weight. A weight of 1 counts as one observation.
pub struct Draw {
    pub rows: Vec<usize>,
    pub weights: Vec<f64>,
}

impl Draw {
    pub fn all(data: &Dataset) -> Self {
        Self { rows: (0..data.len()).collect(), weights: (0..data.len()).map(|row| data.weight(row)).collect() }
    }

    /// All the rows that can bear on a fit, or if there are more than `size`, that many in proportion to their weights.
    pub fn at_most(size: usize, data: &Dataset, random: &mut Random) -> Self {
        let rows = data.active_rows().unwrap_or_else(|| (0..data.len()).collect());
        let total: f64 = rows.iter().map(|&row| data.weight(row)).sum();
        let step = total / rows.len().min(size) as f64;
        if rows.len() <= size {
            return Self { weights: rows.iter().map(|&row| data.weight(row) / step).collect(), rows };
        }
        // One ticket falls in each step of the running weight, so that sorted data is covered evenly.
        let (mut counts, mut drawn, mut passed) = (vec![0.0; data.len()], 0, 0.0);
        let mut ticket = random.uniform();
        for row in rows {
            passed += data.weight(row) / step;
            while ticket < passed && drawn < size {
                counts[row] += 1.0;
                drawn += 1;
                ticket = drawn as f64 + random.uniform();
            }
        }
        Self::of_counts(&counts)
    }

    /// As many rows as the data has, with replacement.
    pub fn bootstrap(data: &Dataset, random: &mut Random) -> Self {
        let mut counts = vec![0.0; data.len()];
        for _ in 0..data.len() {
            let row = random.below(data.len());
            counts[row] += data.weight(row);
        }
        Self::of_counts(&counts)
    }

    fn of_counts(counts: &[f64]) -> Self {
        let rows: Vec<usize> = (0..counts.len()).filter(|&row| counts[row] > 0.0).collect();
        Self { weights: rows.iter().map(|&row| counts[row]).collect(), rows }
    }

    pub fn of(&self, data: &Dataset) -> Dataset {
        data.subset(&self.rows).with_weights(Some(self.weights.clone()))
    }
}

/// The listed columns of data in the user's units, coded as `columns` says. At least one must be listed.
pub fn coded(raw: &Dataset, columns: &[Column], listed: &[usize]) -> Result<Dataset> {
    let mut cells = Vec::with_capacity(raw.len() * listed.len());
    (0..raw.len()).for_each(|row| cells.extend(listed.iter().map(|&index| raw.row(row)[index])));
    let columns: Vec<Column> = listed.iter().map(|&index| columns[index].clone()).collect();
    let data = Dataset::coded_as(Matrix::new(cells, listed.len()), columns.into())?;
    Ok(data.with_weights(raw.weights().map(<[f64]>::to_vec)))
}
