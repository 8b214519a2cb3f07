//! How the f32 scan holds a point, and whether a tree leads it to the centroids that matter.

use crate::axes::leading_axes;
use crate::tree::Tree;
use crate::vector::dot;
use crate::{Frame, Matrix, Rows};
use std::ops::Range;

/// The most centroids in a leaf. Boxes are looser on axes, where a leaf's centroids are tested in turn instead.
const LEAF_POINTS: usize = 8;
const LEAF_POINTS_ON_AXES: usize = 32;
/// The rows are ordered by a tree with a leaf for every two points of a sample.
const SAMPLE_POINTS_PER_CENTROID: usize = 2;
/// Up to this many columns, a tree cuts the columns themselves. Beyond, it cuts the data's leading axes.
const MOST_CUT_COLUMNS: usize = 5;
/// There is an axis for every four columns, within these limits.
const FEWEST_AXES: usize = 4;
const MOST_AXES: usize = 12;
/// A tree on axes prunes if they hold this share of the variance, and pays for finding them from this many centroids.
const LEAST_AXES_SHARE: f64 = 0.9;
const LEAST_CENTROIDS_FOR_AXES: usize = 256;
const AXES_SAMPLE_ROWS: usize = 256;
/// With fewer rows for each centroid, building a tree at every iteration costs more than it saves.
const LEAST_ROWS_PER_CENTROID: usize = 4;
const LEAST_ROWS: usize = 2048;

/// A point is its columns in the frame, then its places along the axes if there are any, padded to whole vectors.
#[derive(Clone)]
pub struct Layout {
    pub frame: Frame,
    axes: Matrix,
    /// The values of a point that a tree cuts; none if there is to be no tree.
    pub guides: Range<usize>,
}

impl Layout {
    /// For about `k` centroids.
    #[inline(never)]
    pub fn new(data: &dyn Rows, has_gaps: bool, frame: Frame, k: usize) -> Self {
        let width = frame.width();
        let mut layout = Self { frame, axes: Matrix::empty(width), guides: 0..0 };
        if has_gaps || data.height() < LEAST_ROWS.max(LEAST_ROWS_PER_CENTROID * k) {
            return layout;
        }
        if width <= MOST_CUT_COLUMNS {
            // A tree prunes once it has more leaves than a box has corners.
            layout.guides = 0..if k >= LEAF_POINTS << width.max(2) { width } else { 0 };
        } else if layout.frame.is_euclidean && k >= LEAST_CENTROIDS_FOR_AXES {
            let (placed, mut sample) = (layout.place_sample(data, AXES_SAMPLE_ROWS), Vec::new());
            placed.chunks(layout.stride()).for_each(|row| sample.extend(row[..width].iter().map(|&x| f64::from(x))));
            let (axes, share) =
                leading_axes(Matrix::new(sample, width), width.div_ceil(4).clamp(FEWEST_AXES, MOST_AXES));
            if share >= LEAST_AXES_SHARE {
                (layout.guides, layout.axes) = (width..width + axes.height(), axes);
            }
        }
        layout
    }

    pub fn has_tree(&self) -> bool {
        !self.guides.is_empty()
    }

    pub fn has_axes(&self) -> bool {
        self.axes.height() > 0
    }

    pub fn leaf_points(&self) -> usize {
        if self.has_axes() { LEAF_POINTS_ON_AXES } else { LEAF_POINTS }
    }

    /// The number of values that a point takes up.
    #[inline]
    pub fn stride(&self) -> usize {
        (self.frame.width() + self.axes.height()).next_multiple_of(4)
    }

    /// From row-major cells to points.
    #[inline(never)]
    pub fn place_rows(&self, cells: &[f64], points: &mut [f32]) {
        self.frame.place_rows(cells, points, self.stride());
        self.add_guides(&mut points[..cells.len() / self.frame.width() * self.stride()]);
    }

    pub fn place_centroids(&self, centroids: &Matrix) -> Vec<f32> {
        let mut points = vec![0.0; centroids.height() * self.stride()];
        for (centroid, point) in centroids.rows().zip(points.chunks_exact_mut(self.stride())) {
            self.frame.place_centroid(centroid, point);
        }
        self.add_guides(&mut points);
        points
    }

    /// The rows in an order that keeps neighbours together, so that the rows of a tile need the same few leaves.
    #[inline(never)]
    pub fn spatial_order(&self, data: &dyn Rows, k: usize) -> Vec<usize> {
        let sample = self.place_sample(data, (SAMPLE_POINTS_PER_CENTROID * k).min(data.height() / 2));
        let tree = Tree::new(&sample, self.stride(), self.guides.clone(), 2);
        let (mut leaves, mut points) = (vec![0; data.height()], Vec::new());
        data.in_order(&mut |first, cells| {
            let count = cells.len() / data.width();
            points.resize(count * self.stride(), 0.0);
            self.place_rows(cells, &mut points);
            tree.find_leaves(&points[self.guides.start..], self.stride(), &mut leaves[first..first + count]);
        });
        crate::labels::grouped(&leaves, tree.leaves()).0
    }

    /// `count` rows, or all if there are fewer, from all over the data.
    fn place_sample(&self, data: &dyn Rows, count: usize) -> Vec<f32> {
        let count = count.min(data.height()) as u64;
        let rows: Vec<usize> = (0..count).map(|index| (index * data.height() as u64 / count) as usize).collect();
        let mut points = vec![0.0; rows.len() * self.stride()];
        self.place_listed(data, &rows, &mut points);
        points
    }

    pub fn place_listed(&self, data: &dyn Rows, rows: &[usize], points: &mut [f32]) {
        const BATCH_ROWS: usize = 256;
        for (rows, points) in rows.chunks(BATCH_ROWS).zip(points.chunks_mut(BATCH_ROWS * self.stride())) {
            self.place_rows(data.select(rows).values(), points);
        }
    }

    #[inline(never)]
    fn add_guides(&self, points: &mut [f32]) {
        if !self.has_axes() {
            return;
        }
        let mut widened = vec![0.0; self.frame.width()];
        for point in points.chunks_exact_mut(self.stride()) {
            widened.iter_mut().zip(&*point).for_each(|(wide, &value)| *wide = value.into());
            let guides = point[self.guides.clone()].iter_mut().zip(self.axes.rows());
            guides.for_each(|(guide, axis)| *guide = dot(&widened, axis) as f32);
        }
    }
}
