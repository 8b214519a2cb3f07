//! A clustering in progress, and the steps that every batch algorithm is made of.

use super::assign::{Assigner, UNASSIGNED};
use super::problem::Problem;
use super::sums::Sums;
use crate::data::statistics::argmin;
use crate::error::Result;
use crate::family::{Center, Family, Partition};
use crate::kernel::labels::{count, differences, new_labels, renumber};
use crate::matrix::Matrix;

#[derive(Clone)]
pub struct Clustering<'a> {
    pub problem: Problem<'a>,
    pub prototypes: Matrix,
    labels: Vec<u32>,
    counts: Vec<usize>,
    /// The clusters whose rows have changed since their prototype was fitted.
    stale: Vec<bool>,
    sums: Option<Sums>,
    fingerprint: u64,
    /// No row has been labelled yet.
    is_new: bool,
}

impl<'a> Clustering<'a> {
    /// No row is assigned yet.
    pub fn new(problem: Problem<'a>, prototypes: Matrix) -> Self {
        let (data, k) = (problem.data, prototypes.height());
        Self {
            problem,
            prototypes,
            labels: vec![UNASSIGNED; data.len()],
            counts: vec![0; k],
            stale: vec![true; k],
            sums: problem.has_linear_means().then(|| Sums::new(data, k, problem.may_run_sums)),
            fingerprint: 0,
            is_new: true,
        }
    }

    /// With every row assigned.
    pub fn assigned(problem: Problem<'a>, prototypes: Matrix, assigner: &mut dyn Assigner) -> Result<Self> {
        let mut clustering = Self::new(problem, prototypes);
        clustering.assign(assigner)?;
        Ok(clustering)
    }

    pub fn k(&self) -> usize {
        self.counts.len()
    }

    pub fn is_new(&self) -> bool {
        self.is_new
    }

    pub fn labels(&self) -> &[u32] {
        &self.labels
    }

    /// The number of rows in each cluster.
    pub fn counts(&self) -> &[usize] {
        &self.counts
    }

    /// The weight in each cluster.
    pub fn sizes(&self) -> Vec<f64> {
        match self.problem.data.weights() {
            Some(weights) => self.totals(weights),
            None => self.counts.iter().map(|&count| count as f64).collect(),
        }
    }

    /// One value for each row, summed by cluster.
    pub fn totals(&self, values: &[f64]) -> Vec<f64> {
        let mut totals = vec![0.0; self.k()];
        self.labels
            .iter()
            .zip(values)
            .filter(|&(&label, _)| label != UNASSIGNED)
            .for_each(|(&label, value)| totals[label as usize] += value);
        totals
    }

    /// Equal whenever this clustering has equal labels, and almost surely different otherwise.
    pub fn fingerprint(&self) -> u64 {
        self.fingerprint
    }

    /// Each row's loss, and 0 for an unassigned row.
    pub fn losses(&self) -> Result<Vec<f64>> {
        self.problem.family.own_losses(self.problem.data, &self.prototypes, &self.labels)
    }

    /// How much of the objective each row could lose with a prototype of its own.
    pub fn errors(&self) -> Result<Vec<f64>> {
        let mut errors = self.excesses()?;
        errors.iter_mut().enumerate().for_each(|(row, excess)| *excess *= self.problem.data.weight(row));
        Ok(errors)
    }

    /// Like [`Self::errors`], as if every weight were 1.
    fn excesses(&self) -> Result<Vec<f64>> {
        let mut losses = self.losses()?;
        for (row, loss) in losses.iter_mut().enumerate().filter(|&(row, _)| self.labels[row] != UNASSIGNED) {
            *loss = self.problem.excess(row, *loss);
        }
        Ok(losses)
    }

    pub fn objective(&self) -> Result<f64> {
        Ok(self.problem.data.weighted_sum(&self.losses()?))
    }

    /// The assignment step. Gives the number of rows that moved.
    pub fn assign(&mut self, assigner: &mut dyn Assigner) -> Result<usize> {
        let nearest = assigner.nearest(&self.prototypes)?;
        Ok(self.relabel(nearest))
    }

    /// Gives the number of rows that moved.
    pub fn relabel(&mut self, labels: &[u32]) -> usize {
        const CHUNK: usize = 4096;
        if std::mem::take(&mut self.is_new) {
            self.labels.copy_from_slice(labels);
            labels.chunks(CHUNK).for_each(|labels| count(labels, &mut self.counts));
            return labels.len();
        }
        let (mut moved, mut changes) = (Vec::new(), 0);
        for (start, labels) in (0..).step_by(CHUNK).zip(labels.chunks(CHUNK)) {
            moved.clear();
            differences(&self.labels[start..start + labels.len()], labels, start, &mut moved);
            self.problem.data.cells().prefetch(if self.sums.is_some() { &moved } else { &[] });
            moved.iter().for_each(|&row| self.move_row(row, labels[row - start]));
            changes += moved.len();
        }
        changes
    }

    /// The rows must have been labelled once.
    #[inline(never)]
    pub fn move_row(&mut self, row: usize, to: u32) {
        let from = std::mem::replace(&mut self.labels[row], to);
        for (cluster, change) in [(from as usize, -1), (to as usize, 1)] {
            if let Some(count) = self.counts.get_mut(cluster) {
                *count = count.wrapping_add_signed(change);
                self.stale[cluster] = true;
            }
        }
        self.fingerprint ^= scramble(row, from) ^ scramble(row, to);
        if let Some(sums) = &mut self.sums {
            sums.move_row(self.problem.data, row, from, to);
        }
    }

    /// Has the next update refit every cluster, for when the prototypes have been moved by hand.
    pub fn invalidate(&mut self) {
        self.stale.fill(true);
    }

    /// The update step: refills empty clusters, then refits those that changed.
    pub fn update(&mut self) -> Result<()> {
        self.update_as(self.problem.family)
    }

    /// Like [`Self::update`], in the problem's family or its rough form.
    pub fn update_as(&mut self, family: &Family) -> Result<()> {
        self.refill()?;
        let data = self.problem.data;
        if let Some(sums) = &mut self.sums {
            let sums = sums.refreshed(data, &self.labels);
            for cluster in (0..self.counts.len()).filter(|&cluster| self.stale[cluster] && self.counts[cluster] > 0) {
                let prototype = self.prototypes.row_mut(cluster);
                sums.write_mean(cluster, prototype);
                family.rule.settle(prototype);
                family.fill_gaps(prototype);
            }
        } else {
            if family.rule.center() == Center::Pooled {
                self.invalidate();
            }
            family.update(data, &Partition::new(data, &self.labels, &self.stale), &mut self.prototypes)?;
        }
        self.stale.fill(false);
        Ok(())
    }

    /// Gives each empty cluster the worst-fitting row, with its copies, as long as there is one that another cluster
    /// can spare. Says whether any was filled.
    pub fn refill(&mut self) -> Result<bool> {
        if !self.counts.contains(&0) {
            return Ok(false);
        }
        let Problem { data, family, .. } = self.problem;
        let mut excess = self.excesses()?;
        let mut any_filled = false;
        while let Some(empty) = self.counts.iter().position(|&count| count == 0) {
            let worst = argmin(excess.iter().map(|excess| -excess));
            if excess[worst] <= 0.0 {
                break;
            }
            let from = self.labels[worst];
            let copies: Vec<usize> =
                (0..data.len()).filter(|&row| self.labels[row] == from && data.rows_are_equal(row, worst)).collect();
            copies.iter().for_each(|&row| excess[row] = 0.0);
            if copies.len() < self.counts[from as usize] {
                copies.into_iter().for_each(|row| self.move_row(row, empty as u32));
                family.prototype_at(data, worst, self.prototypes.row_mut(empty))?;
                any_filled = true;
            }
        }
        Ok(any_filled)
    }

    /// Keeps the listed clusters, in the listed order. The rows of the others become unassigned.
    pub fn renumbered(&self, order: &[usize]) -> Self {
        let mut renumbered = Self::new(self.problem, self.prototypes.select(order));
        renumbered.labels.copy_from_slice(&self.labels);
        renumber(&mut renumbered.labels, &new_labels(order, self.k()));
        renumbered.counts = order.iter().map(|&cluster| self.counts[cluster]).collect();
        renumbered.is_new = false;
        renumbered
    }
}

#[inline]
fn scramble(row: usize, label: u32) -> u64 {
    let mixed = ((row as u64) << 32 | u64::from(label)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9)
}
