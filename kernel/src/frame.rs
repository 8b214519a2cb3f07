//! The coordinates that the estimating kernels work in.

use crate::Rows;
use crate::convert::to_singles;
use crate::medians::plain_median;
use wide::{f32x4, f64x4};

/// Rows get coordinates of at most about this size, far from both ends of f32's range even when squared.
const EXTENT: f64 = 1_048_576.0;
/// A centroid given far outside the data is drawn in to here, which only shortens its distances.
pub const FARTHEST: f64 = 1e15;
/// An estimated distance beyond this may be to such a centroid, and so is no upper bound.
pub const TRUSTED_DISTANCE: f32 = 1e12;
/// Covers what f32 loses to underflow.
pub const LEAST_ERROR: f32 = 1e-14;

/// Centres the data, so that a large offset costs no precision, and folds in the columns' weights.
#[derive(Clone)]
pub struct Frame {
    center: Vec<f64>,
    factors: Vec<f64>,
    pub is_euclidean: bool,
}

impl Frame {
    /// `magnitude` is the data's greatest absolute value.
    pub fn new(data: &dyn Rows, magnitude: f64, weights: &[f64], is_euclidean: bool) -> Self {
        // Any point in the thick of the data will do; the median of a few rows is not drawn off by outliers.
        let (mut center, mut factors, mut sample) = (Vec::new(), Vec::new(), Vec::new());
        let few = data.select(&(0..data.height()).step_by(data.height() / 31 + 1).collect::<Vec<_>>());
        let heaviest = weights.iter().copied().fold(0.0, f64::max);
        for (column, weight) in weights.iter().enumerate() {
            sample.clear();
            sample.extend(few.column(column).filter(|x| !x.is_nan()));
            center.push(if sample.is_empty() { 0.0 } else { plain_median(&mut sample) });
            let share = weight / heaviest;
            factors.push((if is_euclidean { share.sqrt() } else { share }) * EXTENT / magnitude.max(1e-100));
        }
        Self { center, factors, is_euclidean }
    }

    pub fn width(&self) -> usize {
        self.center.len()
    }

    /// From row-major cells to points that are `stride` values apart. A gap stays a gap.
    #[inline(never)]
    pub fn place_rows(&self, cells: &[f64], points: &mut [f32], stride: usize) {
        let width = self.width();
        if width >= 8 {
            return cells
                .chunks_exact(width)
                .zip(points.chunks_mut(stride))
                .for_each(|(row, to)| self.place_row(row, to));
        }
        // Short rows go column by column, which spares each of them a loop of its own.
        for (column, (center, factor)) in self.center.iter().zip(&self.factors).enumerate() {
            for (row, point) in cells.chunks_exact(width).zip(points.chunks_exact_mut(stride)) {
                point[column] = ((row[column] - center) * factor) as f32;
            }
        }
    }

    #[inline(never)]
    pub fn place_row(&self, row: &[f64], placed: &mut [f32]) {
        let width = self.width();
        let whole = width - width % 4;
        let frames = self.center.as_chunks::<4>().0.iter().zip(self.factors.as_chunks::<4>().0);
        for ((placed, &cells), (&centers, &factors)) in
            placed.as_chunks_mut().0.iter_mut().zip(row.as_chunks::<4>().0).zip(frames)
        {
            *placed = to_singles(((f64x4::from(cells) - f64x4::from(centers)) * f64x4::from(factors)).to_array());
        }
        (whole..width).for_each(|at| placed[at] = ((row[at] - self.center[at]) * self.factors[at]) as f32);
    }

    /// `placed` is padded to whole vectors.
    pub fn place_centroid(&self, centroid: &[f64], placed: &mut [f32]) {
        self.place_row(centroid, placed);
        let limit = f32x4::splat(FARTHEST as f32);
        for values in placed.as_chunks_mut::<4>().0 {
            *values = f32x4::from(*values).fast_max(-limit).fast_min(limit).to_array();
        }
    }

    /// How far a centroid has moved, rounded up.
    pub fn drift(&self, from: &[f64], to: &[f64]) -> f32 {
        let steps = from.iter().zip(to).zip(&self.factors).map(|((from, to), factor)| ((to - from) * factor).abs());
        let length: f64 =
            if self.is_euclidean { steps.map(|step| step * step).sum::<f64>().sqrt() } else { steps.sum() };
        (length * (1.0 + 1e-6)) as f32
    }
}
