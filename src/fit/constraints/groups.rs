//! Rows that must share a cluster, or must not (Leisch and Grün).

use super::{costs, transport};
use crate::data::Dataset;
use crate::data::statistics::{argmin, order_by};
use crate::error::{Error, Result};
use crate::fit::GroupRule;
use crate::fit::problem::Problem;
use crate::matrix::Matrix;

pub struct Groups {
    pub rule: GroupRule,
    /// The rows of each group that has more than one.
    pub groups: Vec<Vec<usize>>,
}

impl Groups {
    /// `ids` has a group for each row of the caller's data.
    pub fn new(data: &Dataset, k: usize, ids: &[u32], rule: GroupRule) -> Result<Self> {
        let id = |row: usize| ids[data.source_row(row)];
        let by_group = order_by((0..data.len()).map(|row| f64::from(id(row))));
        let groups: Vec<&[usize]> = by_group.chunk_by(|&a, &b| id(a) == id(b)).collect();
        if rule != GroupRule::Apart && groups.len() < k {
            let message = format!("groups keeps the rows in {} groups, too few to fill {k} clusters.", groups.len());
            return Err(Error::impossible_constraint(message));
        }
        if let Some(crowd) = groups.iter().find(|group| rule == GroupRule::Apart && group.len() > k) {
            return Err(Error::impossible_constraint(format!(
                "The group of row {} has {} rows, which groups cannot keep apart in {k} clusters.",
                data.source_row(crowd[0]),
                crowd.len()
            )));
        }
        Ok(Self { rule, groups: groups.into_iter().filter(|group| group.len() > 1).map(<[usize]>::to_vec).collect() })
    }

    /// The sets of rows that must share their fate: each group that stays together, and each other row alone.
    pub fn units(&self, rows: usize) -> Vec<Vec<usize>> {
        let mut units: Vec<Vec<usize>> = (0..rows).map(|row| vec![row]).collect();
        for group in self.groups.iter().filter(|_| self.rule != GroupRule::Apart) {
            group.iter().for_each(|&row| units[row].clear());
            units[group[0]].clone_from(group);
        }
        units.retain(|unit| !unit.is_empty());
        units
    }

    /// Gives each empty cluster the worst-fitting unit that another can spare. A single row would only follow its group
    /// back.
    pub fn refill(&self, problem: Problem, prototypes: &Matrix, labels: &mut [u32]) -> Result<()> {
        let (data, k) = (problem.data, prototypes.height() as u32);
        while let Some(empty) = (0..k).find(|cluster| !labels.contains(cluster)) {
            let (units, losses) = (self.units(data.len()), problem.family.own_losses(data, prototypes, labels)?);
            let mut counts = vec![0; k as usize + 1];
            units.iter().for_each(|rows| counts[labels[rows[0]].min(k) as usize] += 1);
            let error = |rows: &Vec<usize>| match labels[rows[0]] {
                label if label >= k || counts[label as usize] < 2 => 0.0,
                _ => rows.iter().map(|&row| data.weight(row) * problem.excess(row, losses[row])).sum(),
            };
            let worst = &units[argmin(units.iter().map(|rows| -error(rows)))];
            if error(worst) <= 0.0 {
                break;
            }
            worst.iter().for_each(|&row| labels[row] = empty);
        }
        Ok(())
    }

    /// `labels` come as the nearest prototypes.
    pub fn apply(&self, problem: Problem, prototypes: &Matrix, labels: &mut [u32]) -> Result<()> {
        let k = prototypes.height();
        for rows in &self.groups {
            if self.rule == GroupRule::Apart {
                let apart = transport::assign(&costs(problem, rows, prototypes)?, &vec![[0, 1]; k], &mut vec![0.0; k]);
                rows.iter().zip(apart).for_each(|(&row, label)| labels[row] = label);
            } else if rows.iter().any(|&row| labels[row] != labels[rows[0]]) {
                let mut votes = vec![0.0; k];
                if self.rule == GroupRule::Majority {
                    rows.iter().for_each(|&row| votes[labels[row] as usize] += problem.data.weight(row));
                }
                // Of the clusters with the most votes, which without voting is all of them, the cheapest wins.
                let (most, costs) = (votes.iter().copied().fold(0.0, f64::max), costs(problem, rows, prototypes)?);
                let best =
                    argmin((0..k).map(|cluster| {
                        if votes[cluster] == most { costs.column(cluster).sum() } else { f64::INFINITY }
                    }));
                rows.iter().for_each(|&row| labels[row] = best as u32);
            }
        }
        Ok(())
    }
}
