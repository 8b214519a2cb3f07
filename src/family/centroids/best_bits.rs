//! The canonical centroid under a binary distance, which is a corner of the unit cube (Leisch 3.2.1).
//!
//! Finding the best corner is NP-hard. This takes the best of the corners that hold the most frequent columns, and
//! then flips one or two bits for as long as that helps.

use super::{Mean, keep_best};
use crate::data::statistics::{argmin, order_by};
use crate::error::Result;
use crate::family::distances::Binary;
use crate::family::{Center, CentroidRule, Distance, Members};
use crate::kernel::overlap::Counts;
use crate::matrix::Matrix;

/// Pairs of flips are tried among this many columns: those whose single flips hurt least.
const PAIRED_COLUMNS: usize = 8;

pub struct BestBits {
    pub distance: Binary,
    pub squared: bool,
}

/// A corner, with each member's counts against it.
#[derive(Clone)]
struct Corner {
    bits: Vec<f64>,
    counts: Vec<Counts>,
}

impl BestBits {
    fn corner(&self, members: Members, bits: Vec<f64>) -> Corner {
        Corner { counts: members.iter().map(|(row, _)| self.distance.count(row, &bits)).collect(), bits }
    }

    fn flip(&self, members: Members, corner: &mut Corner, column: usize) {
        corner.bits[column] = 1.0 - corner.bits[column];
        let change = (2.0 * corner.bits[column] - 1.0) * self.distance.weights[column];
        for (counts, (row, _)) in
            corner.counts.iter_mut().zip(members.iter()).filter(|(_, (row, _))| !row[column].is_nan())
        {
            counts.in_centroid += change;
            counts.both += change * row[column];
        }
    }

    fn loss(&self, members: Members, corner: &Corner) -> Result<f64> {
        // Many coefficients are undefined for an empty centroid, which can only be best where a row is empty too.
        if !corner.bits.contains(&1.0) && corner.counts.iter().all(|counts| counts.in_row > 0.0) {
            return Ok(f64::INFINITY);
        }
        let mut distances = vec![0.0; corner.counts.len()];
        self.distance.evaluate(&corner.counts, &mut distances)?;
        Ok(distances
            .iter()
            .zip(members.weights)
            .map(|(d, weight)| weight * if self.squared { d * d } else { *d })
            .sum())
    }

    /// The loss after flipping the listed columns, which are then flipped back.
    fn try_flips(&self, members: Members, corner: &mut Corner, columns: &[usize]) -> Result<f64> {
        columns.iter().for_each(|&column| self.flip(members, corner, column));
        let loss = self.loss(members, corner);
        columns.iter().for_each(|&column| self.flip(members, corner, column));
        loss
    }

    fn best_prefix(&self, members: Members) -> Result<Corner> {
        let mut shares = vec![0.0; self.width()];
        Mean::of_numbers(members, &mut shares);
        let by_frequency = order_by(shares.iter().map(|share| -share.max(0.0)));
        let mut corner = self.corner(members, vec![0.0; self.width()]);
        let mut best = (self.loss(members, &corner)?, corner.bits.clone());
        for column in by_frequency.into_iter().take_while(|&column| shares[column] > 0.0) {
            self.flip(members, &mut corner, column);
            let loss = self.loss(members, &corner)?;
            if loss < best.0 {
                best = (loss, corner.bits.clone());
            }
        }
        Ok(self.corner(members, best.1))
    }

    /// The best single flip if it helps, or else the first pair that does.
    fn helpful_flips(&self, members: Members, corner: &mut Corner) -> Result<Vec<usize>> {
        let to_beat = self.loss(members, corner)? * (1.0 - 1e-12);
        let singles =
            (0..self.width()).map(|column| self.try_flips(members, corner, &[column])).collect::<Result<Vec<_>>>()?;
        let best = argmin(singles.iter().copied());
        if singles[best] < to_beat {
            return Ok(vec![best]);
        }
        let mut promising = order_by(singles.into_iter());
        promising.truncate(PAIRED_COLUMNS);
        for (index, &first) in promising.iter().enumerate() {
            for &second in &promising[..index] {
                if self.try_flips(members, corner, &[first, second])? < to_beat {
                    return Ok(vec![first, second]);
                }
            }
        }
        Ok(Vec::new())
    }

    fn descend(&self, members: Members, distance: &dyn Distance, prototype: &mut [f64]) -> Result<()> {
        let mut corner = self.best_prefix(members)?;
        // The cap only matters for a callback that answers differently each time.
        for _ in 0..2 * self.width() {
            let flips = self.helpful_flips(members, &mut corner)?;
            if flips.is_empty() {
                break;
            }
            flips.into_iter().for_each(|column| self.flip(members, &mut corner, column));
        }
        // A start that the caller gave may lie inside the cube.
        prototype.iter_mut().zip(&corner.bits).filter(|(old, _)| old.fract() != 0.0).for_each(|(old, &new)| *old = new);
        keep_best(members, distance, Matrix::from_rows(&[corner.bits]), prototype)
    }
}

impl CentroidRule for BestBits {
    fn width(&self) -> usize {
        self.distance.weights.len()
    }

    fn center(&self) -> Center {
        Center::Other
    }

    fn cost(&self) -> f64 {
        200.0
    }

    fn fit(&self, members: Members, distance: &dyn Distance, prototype: &mut [f64]) -> Result<()> {
        members.gathered(&mut |members| self.descend(members, distance, prototype))
    }
}
