//! The measuring half of a family.

use crate::data::Dataset;
use crate::error::Result;
use crate::matrix::Matrix;

/// Measures rows against prototypes, many at a call.
///
/// The *loss* is what a fit sums and compares; the *distance* is what it reports. Under k-means the first is the
/// square of the second. For any one row, both put the prototypes in the same order.
pub trait Distance: AsDistance {
    fn properties(&self) -> Properties;

    /// One loss for each pair.
    fn paired_losses(&self, pairs: Pairs, losses: &mut [f64]) -> Result<()>;

    /// The listed rows against every prototype, row-major, with the same bits as [`Self::paired_losses`].
    fn losses(&self, data: &Dataset, rows: &[usize], prototypes: &Matrix, losses: &mut [f64]) -> Result<()> {
        losses_by_pairs(self.as_distance(), data, rows, prototypes, losses)
    }

    /// Turns the pairs' losses into their distances, in place.
    fn losses_to_distances(&self, _pairs: Pairs, _values: &mut [f64]) {}

    /// The loss that no prototype takes away from this row. Seeding and refilling look only at what exceeds it.
    fn least_loss(&self, _row: &[f64]) -> f64 {
        0.0
    }

    /// A fit's objective as a quantity that falls towards 0 as a sum of squares does, so that ratios of it have meaning.
    fn dispersion(&self, data: &Dataset, objective: f64) -> f64 {
        excess_of(self.as_distance(), data, objective)
    }

    /// Fails on data outside the distance's domain, and puts the rows in the form that it works on.
    fn admit(&self, _data: &mut Dataset) -> Result<()> {
        Ok(())
    }

    /// Takes from each row what the distance ignores, such as its length, so that rows and centroids can be drawn together.
    fn normalize(&self, _data: &mut Dataset) {}

    /// Whether a saved prototype is one that this distance can measure against.
    fn accepts(&self, _prototype: &[f64]) -> bool {
        true
    }
}

/// Lets default methods share one compiled body, where a generic one would be compiled for every distance.
pub trait AsDistance {
    fn as_distance(&self) -> &dyn Distance;
}

impl<T: Distance> AsDistance for T {
    fn as_distance(&self) -> &dyn Distance {
        self
    }
}

/// [`Distance::losses`] for a distance with no faster way than one prototype at a time.
pub(super) fn losses_by_pairs(
    distance: &dyn Distance,
    data: &Dataset,
    rows: &[usize],
    prototypes: &Matrix,
    losses: &mut [f64],
) -> Result<()> {
    let k = prototypes.height();
    let mut column = vec![0.0; rows.len()];
    for cluster in 0..k {
        let clusters = &vec![cluster as u32; rows.len()];
        distance.paired_losses(Pairs { data, rows, prototypes, clusters }, &mut column)?;
        losses.iter_mut().skip(cluster).step_by(k).zip(&column).for_each(|(slot, &loss)| *slot = loss);
    }
    Ok(())
}

#[inline(never)]
fn excess_of(distance: &dyn Distance, data: &Dataset, objective: f64) -> f64 {
    let least_losses: Vec<f64> = data.values().rows().map(|row| distance.least_loss(row)).collect();
    (objective - data.weighted_sum(&least_losses)).max(0.0)
}

impl dyn Distance + '_ {
    /// Like [`Distance::losses`], but the distances.
    pub fn distances(&self, data: &Dataset, rows: &[usize], prototypes: &Matrix, out: &mut [f64]) -> Result<()> {
        self.losses(data, rows, prototypes, out)?;
        let clusters: &[u32] = &(0..prototypes.height() as u32).collect::<Vec<_>>();
        let mut repeated = vec![0; clusters.len()];
        for (&row, values) in rows.iter().zip(out.chunks_mut(clusters.len())) {
            repeated.fill(row);
            self.losses_to_distances(Pairs { data, rows: &repeated, prototypes, clusters }, values);
        }
        Ok(())
    }

    /// Like [`Distance::paired_losses`], but the distances.
    pub fn paired_distances(&self, pairs: Pairs, out: &mut [f64]) -> Result<()> {
        self.paired_losses(pairs, out)?;
        self.losses_to_distances(pairs, out);
        Ok(())
    }
}

/// What the engine may assume of a distance.
#[derive(Debug, Clone, Copy)]
pub struct Properties {
    /// Set when a SIMD filter can stand in for the distance.
    pub geometry: Option<Geometry>,
    /// The distance between complete rows and centres obeys the triangle inequality.
    pub metric: bool,
    /// The loss is the squared Euclidean distance, in a space where categories are the corners of a simplex.
    pub sum_of_squares: bool,
    /// Roughly how many times longer a loss takes than one of k-means.
    pub cost: f64,
}

impl Properties {
    /// No promises.
    pub const fn costing(cost: f64) -> Self {
        Self { geometry: None, metric: false, sum_of_squares: false, cost }
    }
}

/// A norm, over a row's available columns and with their weights, that orders the centres as the loss does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Geometry {
    Euclidean,
    Manhattan,
    /// Euclidean, but only for rows without gaps.
    Sphere,
}

/// Each listed row with the prototype of the cluster listed in the same place.
#[derive(Clone, Copy)]
pub struct Pairs<'a> {
    pub data: &'a Dataset,
    pub rows: &'a [usize],
    pub prototypes: &'a Matrix,
    pub clusters: &'a [u32],
}

impl<'a> Pairs<'a> {
    #[inline(always)]
    pub fn get(&self, index: usize) -> (&'a [f64], &'a [f64]) {
        (self.data.row(self.rows[index]), self.prototypes.row(self.clusters[index] as usize))
    }

    /// Replaces each value with `formula(row, prototype, value)`.
    #[inline]
    pub fn update(&self, values: &mut [f64], mut formula: impl FnMut(&[f64], &[f64], f64) -> f64) {
        for (index, value) in values.iter_mut().enumerate() {
            let (row, prototype) = self.get(index);
            *value = formula(row, prototype, *value);
        }
    }

    /// Sets each value to `formula(row, prototype)`.
    #[inline]
    pub fn measure(&self, values: &mut [f64], mut formula: impl FnMut(&[f64], &[f64]) -> f64) -> Result<()> {
        self.update(values, |row, prototype, _| formula(row, prototype));
        Ok(())
    }
}
