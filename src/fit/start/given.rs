//! Starts that the caller supplies.

use crate::data::Dataset;
use crate::data::statistics::argmin;
use crate::error::{Error, Result};
use crate::family::Partition;
use crate::fit::clustering::Clustering;
use crate::fit::problem::Problem;
use crate::matrix::Matrix;

/// Prototypes at the given points. A medoid goes to the row nearest its point.
pub fn at_points(problem: Problem, points: &Dataset) -> Result<Matrix> {
    let Problem { data, family, .. } = problem;
    let mut prototypes = Matrix::zeros(points.len(), family.width());
    for (prototype, point) in prototypes.rows_mut().zip(points.values().rows()) {
        family.rule.start_at(point, prototype)?;
        family.fill_gaps(prototype);
        if family.rule.center().is_row() {
            let row = match data.values().rows().position(|row| row == point) {
                Some(row) => row,
                // Such a point lists its own dissimilarities to the rows.
                None if !family.rows_are_points => argmin((0..data.len()).map(|row| point[data.source_row(row)])),
                None => {
                    argmin(Partition::whole(data).members(data, 0).losses(&*family.distance, prototype)?.into_iter())
                }
            };
            family.prototype_at(data, row, prototype)?;
        }
    }
    Ok(prototypes)
}

pub fn whole(problem: Problem, prototypes: &Matrix, k: usize) -> Result<Matrix> {
    match (prototypes.height(), prototypes.width()) == (k, problem.family.width()) {
        true => Ok(prototypes.clone()),
        false => Err(Error::invalid_option("The prototypes in init do not suit k and the family.")),
    }
}

/// The prototypes of a partition into `k` clusters. A cluster that has no rows takes the worst-fitting one.
pub fn of_labels(problem: Problem, labels: &[u32], k: usize) -> Result<Matrix> {
    let mut first_rows = vec![0; k];
    for (row, &label) in labels.iter().enumerate().rev() {
        if let Some(first) = first_rows.get_mut(label as usize) {
            *first = row;
        }
    }
    let mut clustering = Clustering::new(problem, problem.family.prototypes_at(problem.data, &first_rows)?);
    clustering.relabel(labels);
    if clustering.counts().contains(&0) {
        // Which row fits worst can only be told once the other clusters are fitted.
        let partition = Partition::new(problem.data, labels, &vec![true; k]);
        problem.family.update(problem.data, &partition, &mut clustering.prototypes)?;
    }
    clustering.update()?;
    Ok(clustering.prototypes)
}
