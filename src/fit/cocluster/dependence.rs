//! How far a table is from independence (Bock's equation 21), and moves of single lines that increase it.

use crate::error::Result;
use crate::linalg::{add_scaled, combine_rows};
use crate::matrix::Matrix;

/// A move must gain this share of the two clusters' terms, so that rounding moves nothing.
const LEAST_GAIN: f64 = 1e-12;

/// The convex function that is averaged over the ratios of the cells to what independence would give them.
#[derive(Clone, Copy)]
pub enum Dependence<'a> {
    /// Chi-square over the total count.
    ChiSquare,
    /// In nats.
    MutualInformation,
    /// The caller's own.
    Convex(&'a dyn Fn(f64) -> Result<f64>),
}

/// The sums of the rows, and those of the columns.
pub fn margins(cells: &Matrix) -> [Vec<f64>; 2] {
    [cells.rows().map(|counts| counts.iter().sum()).collect(), combine_rows(&vec![1.0; cells.height()], cells)]
}

impl Dependence<'_> {
    pub(super) fn of(self, cells: &Matrix) -> Result<f64> {
        let [_, columns] = margins(cells);
        let total = cells.rows().try_fold(0.0, |sum, counts| self.term(counts, &columns).map(|term| sum + term))?;
        Ok(if matches!(self, Self::Convex(_)) { total } else { total.max(0.0) })
    }

    /// One row's part of it, in a table whose columns have these sums.
    fn term(self, counts: &[f64], columns: &[f64]) -> Result<f64> {
        let (row, total) = (counts.iter().sum::<f64>(), columns.iter().sum::<f64>());
        let mut sum = 0.0;
        for (count, column) in counts.iter().zip(columns).filter(|&(_, &column)| column > 0.0 && row > 0.0) {
            let (share, ratio) = (count / total, count.max(0.0) / row / (column / total));
            sum += match self {
                Self::Convex(convex) => row / total * (column / total) * convex(ratio)?,
                _ if ratio == 0.0 => 0.0,
                Self::ChiSquare => share * (ratio - 1.0),
                Self::MutualInformation => share * ratio.ln(),
            };
        }
        Ok(sum)
    }

    /// Moves each row of `profiles` in turn to the cluster where it adds most. Unlike a step to the nearest prototype,
    /// this allows for the row's own effect on both clusters, and zeros do not bar the way.
    pub(super) fn exchange(self, profiles: &Matrix, labels: &mut [u32], k: usize) -> Result<()> {
        let [_, columns] = margins(profiles);
        let (mut blocks, mut counts) = (Matrix::zeros(k, profiles.width()), vec![0; k]);
        for (profile, &label) in profiles.rows().zip(&*labels).filter(|&(_, &label)| (label as usize) < k) {
            add_scaled(blocks.row_mut(label as usize), 1.0, profile);
            counts[label as usize] += 1;
        }
        let mut terms = blocks.rows().map(|block| self.term(block, &columns)).collect::<Result<Vec<_>>>()?;
        let mut changed = vec![0.0; profiles.width()];
        for (profile, label) in profiles.rows().zip(labels) {
            let from = *label as usize;
            if counts.get(from).is_none_or(|&count| count < 2) {
                continue;
            }
            let mut term_after = |cluster: usize, sign: f64| {
                changed.copy_from_slice(blocks.row(cluster));
                add_scaled(&mut changed, sign, profile);
                self.term(&changed, &columns)
            };
            let (without, mut best) = (term_after(from, -1.0)?, None);
            let mut most = LEAST_GAIN * (terms[from].abs() + profile.iter().sum::<f64>() / columns.iter().sum::<f64>());
            for to in (0..k).filter(|&to| to != from) {
                let with = term_after(to, 1.0)?;
                let gain = (with - terms[to]) + (without - terms[from]);
                if gain > most {
                    (best, most) = (Some((to, with)), gain);
                }
            }
            if let Some((to, with)) = best {
                add_scaled(blocks.row_mut(from), -1.0, profile);
                add_scaled(blocks.row_mut(to), 1.0, profile);
                (terms[from], terms[to], *label) = (without, with, to as u32);
                counts[from] -= 1;
                counts[to] += 1;
            }
        }
        Ok(())
    }
}
