//! A model of prototypes that were fitted elsewhere.

use super::clustering::Clustering;
use super::{ActiveRows, Model};
use crate::data::Dataset;
use crate::error::Result;
use crate::family::Family;
use crate::matrix::Matrix;

/// Gives each row its nearest prototype, in one pass. The prototypes and their order stay as they are.
pub fn adopt(data: &Dataset, family: &Family, prototypes: Matrix) -> Result<Model> {
    let active = ActiveRows::of(data)?;
    let problem = active.problem(family);
    let ranking = problem.assigner(prototypes.height()).nearest_two(&prototypes)?;
    let mut clustering = Clustering::new(problem, prototypes);
    clustering.relabel(&ranking.first);
    Model::describe(data, active.rows.as_deref(), clustering, ranking)
}
