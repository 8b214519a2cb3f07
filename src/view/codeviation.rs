//! Components from three stand-ins for the covariance, after Allinger (2017).

use super::components::{Components, leading_pairs};
use super::features::{Features, feature_count};
use crate::data::statistics::{self, Weighted};
use crate::error::{Error, Result, Warning};
use crate::matrix::Matrix;
use crate::random::Random;

/// These matrices have no shortcut: every pair of features needs its own pass over the rows.
const MOST_FEATURES: usize = 2048;
const MOST_PRODUCTS: usize = 1 << 29;
const FEWEST_SAMPLED_ROWS: usize = 500;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Association {
    /// The mean of (|u + v| - |u - v|) / 2, about the medians.
    Codeviation,
    /// (max |u + v| - max |u - v|) / 2, about the midranges.
    MaximumCodeviation,
    /// The median of u v, about the medians.
    Comedian,
}

impl Association {
    /// Also moves the centre of `features` to the one that suits this measure.
    pub fn components(self, features: &mut Features, count: usize, warnings: &mut Vec<Warning>) -> Result<Components> {
        let (data, width) = (features.data, features.width());
        let rows = rows_to_measure(features, warnings)?;
        let weights: Vec<f64> = rows.iter().map(|&row| data.weight(row)).collect();
        let mut columns = Matrix::zeros(width, rows.len());
        let mut point = vec![0.0; width];
        for (index, &row) in rows.iter().enumerate() {
            features.write(row, &mut point);
            columns.rows_mut().zip(&point).for_each(|(column, &value)| column[index] = value);
        }

        // Indicators stay centred on their means: the median of most is 0, which would hide them.
        let mut feature = 0;
        for column in data.columns().iter() {
            if column.is_linear() {
                let shift = self.center(columns.row(feature), &weights);
                columns.row_mut(feature).iter_mut().for_each(|value| *value -= shift);
                features.center[feature] += shift;
            }
            feature += feature_count(column);
        }

        let (mut matrix, mut trace) = (Matrix::zeros(width, width), 0.0);
        for i in 0..width {
            for j in 0..=i {
                let value = self.between(columns.row(i), columns.row(j), &weights);
                (matrix.row_mut(i)[j], matrix.row_mut(j)[i]) = (value, value);
            }
            trace += matrix.row(i)[i];
        }
        Ok(Components::new(leading_pairs(&matrix, count)?, trace))
    }

    fn center(self, values: &[f64], weights: &[f64]) -> f64 {
        let center = if self == Self::MaximumCodeviation {
            let extreme = |pick: fn(f64, f64) -> f64| values.iter().copied().fold(f64::NAN, pick);
            (extreme(f64::min) + extreme(f64::max)) / 2.0
        } else {
            let sample = values.iter().copied().zip(weights.iter().copied());
            statistics::median(&mut sample.filter(|(value, _)| !value.is_nan()).collect::<Vec<_>>())
        };
        if center.is_nan() { 0.0 } else { center }
    }

    /// Over the rows that have both features; 0 if none has.
    fn between(self, first: &[f64], second: &[f64], weights: &[f64]) -> f64 {
        let pairs = first.iter().zip(second).zip(weights).filter(|((u, v), _)| !(*u + *v).is_nan());
        let value = match self {
            Self::Codeviation => {
                let add = |(sum, total): Weighted, ((u, v), weight): ((&f64, &f64), &f64)| {
                    (sum + weight * ((u + v).abs() - (u - v).abs()), total + weight)
                };
                let (sum, total) = pairs.fold((0.0, 0.0), add);
                sum / total / 2.0
            }
            Self::MaximumCodeviation => {
                let (mut sum, mut difference) = (0.0_f64, 0.0_f64);
                pairs.for_each(|((u, v), _)| {
                    (sum, difference) = (sum.max((u + v).abs()), difference.max((u - v).abs()))
                });
                (sum - difference) / 2.0
            }
            Self::Comedian => {
                statistics::median(&mut pairs.map(|((u, v), &weight)| (u * v, weight)).collect::<Vec<_>>())
            }
        };
        if value.is_nan() { 0.0 } else { value }
    }
}

fn rows_to_measure(features: &Features, warnings: &mut Vec<Warning>) -> Result<Vec<usize>> {
    let (data, width) = (features.data, features.width());
    if width > MOST_FEATURES {
        return Err(Error::limit_exceeded(format!(
            "This method takes at most {MOST_FEATURES} columns and categories, but there are {width}. Use \"pca\"."
        )));
    }
    let rows = data.active_rows().unwrap_or_else(|| (0..data.len()).collect());
    let most = (MOST_PRODUCTS / (width * width)).max(FEWEST_SAMPLED_ROWS);
    if rows.len() <= most {
        return Ok(rows);
    }
    let message = format!("The axes come from a sample of {most} of the {} rows. All rows are projected.", rows.len());
    warnings.push(Warning::new("SAMPLED_ROWS", message));
    Ok(Random::new(0).sample(rows.len(), most).iter().map(|&index| rows[index]).collect())
}
