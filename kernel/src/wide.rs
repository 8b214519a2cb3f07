//! Nearest centroids for long rows: Elkan's bounds skip most pairs of row and centroid, and integer products decide
//! nearly all of the rest.

use crate::pair_bounds::PairBounds;
use crate::quantized::{Estimates, Quantized};
use crate::{Frame, Matrix};

/// Pairs that only an exact loss can decide between, each row's in the order of the clusters.
#[derive(Default)]
pub struct Contenders {
    pub rows: Vec<usize>,
    pub clusters: Vec<u32>,
}

impl Contenders {
    fn add(&mut self, row: usize, clusters: &[u32]) {
        self.clusters.extend_from_slice(clusters);
        self.rows.resize(self.clusters.len(), row);
    }
}

pub struct WideBounds {
    frame: Frame,
    rows: Quantized,
    centroids: Quantized,
    bounds: PairBounds,
    estimates: Estimates,
    /// The number of pairs estimated so far.
    pub estimated: usize,
}

impl WideBounds {
    /// The data must have no gaps.
    #[inline(never)]
    pub fn new(data: &Matrix, frame: Frame) -> Self {
        let rows = Quantized::new(data, &frame, Frame::place_row);
        let centroids = Quantized::new(&Matrix::empty(data.width()), &frame, Frame::place_centroid);
        Self {
            frame,
            rows,
            centroids,
            bounds: PairBounds::new(data.height()),
            estimates: Estimates::default(),
            estimated: 0,
        }
    }

    /// Each row's nearest centroid, once the caller has settled the contenders in it.
    pub fn nearest(&mut self) -> &mut [u32] {
        &mut self.bounds.nearest
    }

    /// Follows the centroids to where they are now.
    #[inline(never)]
    pub fn revise(&mut self, centroids: &Matrix) -> Contenders {
        let previous = self.bounds.follow(centroids);
        let drifts = previous.rows().zip(centroids.rows()).map(|(from, to)| self.frame.drift(from, to));
        self.bounds.set_drifts(&drifts.collect::<Vec<_>>());
        self.centroids = Quantized::new(centroids, &self.frame, Frame::place_centroid);
        let (mut listed, mut contenders) = (Vec::new(), Contenders::default());
        for row in 0..self.bounds.nearest.len() {
            if self.bounds.loosen(row) && self.revise_row(row, &mut listed) {
                contenders.add(row, &listed);
            }
        }
        contenders
    }

    /// The pairs that could be the nearest or second-nearest of these rows, after [`Self::revise`].
    #[inline(never)]
    pub fn two_nearest(&mut self, rows: &[usize]) -> Contenders {
        let (mut listed, mut contenders) = (Vec::new(), Contenders::default());
        for &row in rows {
            // Any other centroid bounds the second distance, and the one that looks nearest does so best.
            let own = self.bounds.nearest[row];
            let others = (0..).zip(&*self.bounds.lower(row)).filter(|&(cluster, _)| cluster != own);
            let (likely, _) =
                others.fold((own, f32::INFINITY), |best, (j, &low)| if low < best.1 { (j, low) } else { best });
            listed.clear();
            listed.extend([own, likely]);
            for _ in 0..2 {
                self.tighten(row, &listed);
                self.bounds.list_within(row, self.estimates.second_least_high(listed.len()), &mut listed);
            }
            contenders.add(row, &listed);
        }
        contenders
    }

    /// Says whether the row is too close to call, in which case `listed` has its contenders.
    #[inline(never)]
    fn revise_row(&mut self, row: usize, listed: &mut Vec<u32>) -> bool {
        // Its own centroid is measured first, since that tighter bound may rule out most of the others.
        let own = self.bounds.nearest[row];
        let (own_low, own_high) = self.rows.single_bounds(row, &self.centroids, own);
        self.bounds.list_rivals(row, own_high, listed);
        self.bounds.lower(row)[own as usize] = own_low;
        self.estimated += listed.len() + 1;
        let (least_low, least_high) = self.tighten(row, listed);
        let reach = if least_high < own_high { least_high } else { own_high };
        self.bounds.upper[row] = reach;
        if least_low > reach {
            return false;
        }
        self.bounds.list_within(row, reach, listed);
        self.bounds.nearest[row] = listed[0];
        listed.len() > 1
    }

    /// Estimates the listed centroids anew, and gives the least of their bounds below and of those above.
    #[inline(never)]
    fn tighten(&mut self, row: usize, listed: &[u32]) -> (f32, f32) {
        let least = self.rows.estimate(row, &self.centroids, listed, &mut self.estimates);
        let lower = self.bounds.lower(row);
        listed.iter().zip(self.estimates.lows()).for_each(|(&cluster, &low)| lower[cluster as usize] = low);
        least
    }
}
