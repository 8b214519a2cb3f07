//! How far apart a model's centroids lie.

use crate::data::Dataset;
use crate::error::Result;
use crate::family::{Center, Family};
use crate::fit::{self, Model};
use crate::linalg::rescale;
use crate::matrix::Matrix;

/// The square matrix of distances from each centroid to each other one.
pub fn centroid_distances(data: &Dataset, family: &Family, model: &Model) -> Result<Matrix> {
    match centroids_as_rows(data, family, &model.prototypes) {
        Some(rows) => fit::distances_to(&rows, &*family.distance, &model.prototypes),
        None => distances_by_members(data, family, model),
    }
}

/// The Davies-Bouldin index, over the clusters that have rows. `None` for fewer than two.
pub fn davies_bouldin(data: &Dataset, family: &Family, model: &Model) -> Result<Option<f64>> {
    let filled: Vec<usize> = (0..model.clusters.len()).filter(|&cluster| model.clusters[cluster].size > 0.0).collect();
    if filled.len() < 2 {
        return Ok(None);
    }
    let distances = centroid_distances(data, family, model)?;
    let overlap = |a: usize, b: usize| {
        let spread = model.clusters[a].mean_distance + model.clusters[b].mean_distance;
        spread / ((distances.row(a)[b] + distances.row(b)[a]) / 2.0)
    };
    let worst = |&a: &usize| filled.iter().filter(|&&b| b != a).fold(0.0, |worst, &b| overlap(a, b).max(worst));
    Ok(Some(filled.iter().map(worst).sum::<f64>() / filled.len() as f64))
}

/// `None` if no row could hold a centroid: one with shares of categories, say, or of yes under `jaccard`.
fn centroids_as_rows(data: &Dataset, family: &Family, prototypes: &Matrix) -> Option<Dataset> {
    if family.width() > data.width() && family.rule.center() != Center::Medoid {
        return None;
    }
    let mut centers = Matrix::empty(data.width());
    prototypes.rows().for_each(|prototype| centers.push(&prototype[..data.width()]));
    let mut rows = data.with_points(centers);
    family.distance.admit(&mut rows).is_ok().then_some(rows)
}

/// The root of what the mean squared distance of a cluster's rows would gain at the other centroid. Under k-means that
/// is exactly the distance between the centroids.
fn distances_by_members(data: &Dataset, family: &Family, model: &Model) -> Result<Matrix> {
    let k = model.clusters.len();
    let mut table = Matrix::zeros(k, k);
    data.for_each_block(&mut |_, rows| {
        let mut distances = vec![0.0; rows.len() * k];
        let rows: Vec<usize> = rows.iter().copied().filter(|&row| model.labels[row] != fit::UNASSIGNED).collect();
        family.distance.distances(data, &rows, &model.prototypes, &mut distances[..rows.len() * k])?;
        for (&row, distances) in rows.iter().zip(distances.chunks(k)) {
            let squares = table.row_mut(model.labels[row] as usize);
            squares
                .iter_mut()
                .zip(distances)
                .for_each(|(sum, distance)| *sum += data.weight(row) * distance * distance);
        }
        Ok(())
    })?;
    for (own, (squares, cluster)) in table.rows_mut().zip(&model.clusters).enumerate() {
        rescale(squares, 1.0 / cluster.size.max(f64::MIN_POSITIVE));
        let at_home = squares[own];
        squares.iter_mut().for_each(|square| *square = (*square - at_home).max(0.0).sqrt());
    }
    Ok(table)
}
