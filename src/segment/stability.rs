//! Each segment's stability within one k and across k (Dolnicar and Leisch 2017).

use super::search::{Sample, Search, Solution};
use super::soft::Fit;
use crate::assess::agreement::CrossTable;
use crate::assess::partition::signed;
use crate::data::Dataset;
use crate::error::Result;
use crate::matrix::Matrix;

/// How a solution came back in the bootstrap samples so far.
#[derive(Default)]
pub struct Recoveries {
    /// For each sample, the adjusted Rand index.
    pub agreements: Vec<f64>,
    /// For each segment, its best Jaccard index in each sample.
    pub matches: Vec<Vec<f64>>,
}

impl Recoveries {
    pub fn mean(&self) -> f64 {
        (self.agreements.iter().sum::<f64>() / self.agreements.len().max(1) as f64).clamp(0.0, 1.0)
    }

    /// How much higher the mean may well be. A solution can fail in two samples and come back in the next eight.
    pub fn doubt(&self) -> f64 {
        (1.0 - self.mean()) * 1.5 / self.agreements.len().max(1) as f64
    }

    /// Adds how the solution comes back in one more sample.
    pub fn test(&mut self, search: &Search, solution: &Solution, sample: &Sample) -> Result<()> {
        let labels = search.repeat(solution, sample)?;
        let table = CrossTable::new(signed(&solution.fit.labels), signed(&labels), search.all.rows.data.weights());
        let matches = table.best_matches().into_iter().chain(std::iter::repeat(0.0));
        self.matches.resize(solution.fit.k(), Vec::new());
        self.matches.iter_mut().zip(matches).for_each(|(matches, jaccard)| matches.push(jaccard));
        self.agreements.push(table.agreement().adjusted_rand);
        Ok(())
    }
}

/// The share of the weight in each pair of a segment of one partition (a row) and one of another (a column).
pub fn flows(data: &Dataset, from: &Fit, to: &Fit) -> Matrix {
    let (mut flows, total) = (Matrix::zeros(from.k(), to.k()), data.total_weight());
    for (row, (&from, &to)) in from.labels.iter().zip(&to.labels).enumerate() {
        flows.row_mut(from as usize)[to as usize] += data.weight(row) / total;
    }
    flows
}

/// 1 if a segment's rows are all in one segment of another partition, and 0 if they are spread evenly over all of them.
pub fn cohesion(parts: &[f64]) -> f64 {
    let total: f64 = parts.iter().sum();
    let entropy: f64 = parts.iter().filter(|&&part| part > 0.0).map(|part| part / total * (total / part).ln()).sum();
    (1.0 - entropy / (parts.len().max(2) as f64).ln()).clamp(0.0, 1.0)
}
