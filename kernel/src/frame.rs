//! The coordinates that the estimating kernels work in.

use crate::Matrix;
use crate::medians::plain_median;
use wide::f64x2;

/// Rows get coordinates of at most about this size, far from both ends of f32's range even when squared.
const EXTENT: f64 = 1_048_576.0;
/// A centroid given far outside the data is drawn in to here, which only shortens its distances.
pub const FARTHEST: f64 = 1e15;
/// An estimated distance beyond this may be to such a centroid, and so is no upper bound.
pub const TRUSTED_DISTANCE: f32 = 1e12;
/// Covers what f32 loses to underflow.
pub const LEAST_ERROR: f32 = 1e-14;

/// Centres the data, so that a large offset costs no precision, and folds in the columns' weights.
pub struct Frame {
    center: Vec<f64>,
    factors: Vec<f64>,
    pub is_euclidean: bool,
}

impl Frame {
    /// `magnitude` is the data's greatest absolute value.
    pub fn new(data: &Matrix, magnitude: f64, weights: &[f64], is_euclidean: bool) -> Self {
        // Any point in the thick of the data will do; the median of a few rows is not drawn off by outliers.
        let (mut center, mut factors, mut sample) = (Vec::new(), Vec::new(), Vec::new());
        let heaviest = weights.iter().copied().fold(0.0, f64::max);
        for (column, weight) in weights.iter().enumerate() {
            sample.clear();
            sample.extend(data.rows().step_by(data.height() / 31 + 1).map(|row| row[column]).filter(|x| !x.is_nan()));
            center.push(if sample.is_empty() { 0.0 } else { plain_median(&mut sample) });
            let share = weight / heaviest;
            factors.push((if is_euclidean { share.sqrt() } else { share }) * EXTENT / magnitude.max(1e-100));
        }
        Self { center, factors, is_euclidean }
    }

    pub fn width(&self) -> usize {
        self.center.len()
    }

    /// A gap stays a gap.
    #[inline(never)]
    pub fn place_row(&self, row: &[f64], placed: &mut [f32]) {
        let ((cells, last), (centers, last_center)) =
            (row[..self.width()].as_chunks::<2>(), self.center.as_chunks::<2>());
        let (factors, last_factor) = self.factors.as_chunks::<2>();
        for (((placed, &cells), &centers), &factors) in
            placed.as_chunks_mut::<2>().0.iter_mut().zip(cells).zip(centers).zip(factors)
        {
            *placed = ((f64x2::from(cells) - f64x2::from(centers)) * f64x2::from(factors))
                .to_array()
                .map(|value| value as f32);
        }
        if let ([cell], [center], [factor]) = (last, last_center, last_factor) {
            placed[self.width() - 1] = ((cell - center) * factor) as f32;
        }
    }

    pub fn place_centroid(&self, centroid: &[f64], placed: &mut [f32]) {
        self.place_row(centroid, placed);
        placed.iter_mut().for_each(|value| *value = value.clamp(-FARTHEST as f32, FARTHEST as f32));
    }

    /// How far a centroid has moved, rounded up.
    pub fn drift(&self, from: &[f64], to: &[f64]) -> f32 {
        let steps = from.iter().zip(to).zip(&self.factors).map(|((from, to), factor)| ((to - from) * factor).abs());
        let length: f64 =
            if self.is_euclidean { steps.map(|step| step * step).sum::<f64>().sqrt() } else { steps.sum() };
        (length * (1.0 + 1e-6)) as f32
    }
}
