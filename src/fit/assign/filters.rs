//! Assignment through the SIMD filters, with the family's exact losses settling whatever they cannot.

use super::{Assigner, Ranking, Scan};
use crate::error::Result;
use crate::family::Pairs;
use crate::kernel::narrow::NarrowBounds;
use crate::kernel::wide::{Contenders, WideBounds};
use crate::kernel::{Frame, Layout};
use crate::matrix::Matrix;

/// Up to this many centroids, or this many numbers in them all, measuring every pair exactly ranks the rows sooner
/// than estimating first.
const MOST_SCANNED_CENTROIDS: usize = 4;
const MOST_SCANNED_CELLS: usize = 40;

pub struct NarrowFilter<'a> {
    scan: Scan<'a>,
    layout: Layout,
    k: usize,
    /// Built on first use, so that its memory can be that which the search for a start has given back.
    pub(super) bounds: Option<NarrowBounds>,
}

impl<'a> NarrowFilter<'a> {
    pub fn new(scan: Scan<'a>, layout: Layout, k: usize) -> Self {
        Self { scan, layout, k, bounds: None }
    }

    fn bounds(&mut self) -> &mut NarrowBounds {
        let data = self.scan.data;
        self.bounds.get_or_insert_with(|| NarrowBounds::new(data.cells(), data.has_gaps(), self.layout.clone(), self.k))
    }
}

impl Assigner for NarrowFilter<'_> {
    fn nearest(&mut self, centroids: &Matrix) -> Result<&[u32]> {
        let scan = Scan::new(self.scan.data, self.scan.distance);
        let bounds = self.bounds();
        let close_calls = bounds.revise(centroids);
        scan.settle(&close_calls, centroids, bounds.nearest())?;
        Ok(bounds.nearest())
    }

    fn nearest_two(&mut self, prototypes: &Matrix) -> Result<Ranking> {
        if prototypes.height() <= MOST_SCANNED_CENTROIDS || prototypes.values().len() <= MOST_SCANNED_CELLS {
            return self.scan.ranking(prototypes);
        }
        let (data, distance) = (self.scan.data, self.scan.distance);
        let mut ranking = Ranking::unassigned(data.len());
        ranking.first.copy_from_slice(self.nearest(prototypes)?);
        let close_calls = self.bounds().runners_up(prototypes, &mut ranking.second);
        data.for_each_block(&mut |range, rows| {
            let pairs = |clusters| Pairs { data, rows, prototypes, clusters };
            distance.paired_losses(pairs(&ranking.first[range.clone()]), &mut ranking.first_loss[range.clone()])?;
            distance.paired_losses(pairs(&ranking.second[range.clone()]), &mut ranking.second_loss[range])
        })?;
        self.scan.for_each(&close_calls, prototypes, &mut |row, losses| ranking.rank(row, losses))?;
        Ok(ranking)
    }
}

pub struct WideFilter<'a> {
    scan: Scan<'a>,
    frame: Frame,
    remembers: bool,
    /// Built on first use, as in [`NarrowFilter`].
    pub(super) bounds: Option<WideBounds>,
}

impl<'a> WideFilter<'a> {
    pub fn new(scan: Scan<'a>, frame: Frame, remembers: bool) -> Self {
        Self { scan, frame, remembers, bounds: None }
    }

    fn bounds(&mut self) -> &mut WideBounds {
        self.bounds.get_or_insert_with(|| WideBounds::new(self.scan.data.cells(), self.frame.clone(), self.remembers))
    }

    fn losses(&self, Contenders { rows, clusters }: &Contenders, prototypes: &Matrix) -> Result<Vec<f64>> {
        let mut losses = vec![0.0; rows.len()];
        self.scan.distance.paired_losses(Pairs { data: self.scan.data, rows, prototypes, clusters }, &mut losses)?;
        Ok(losses)
    }
}

impl Assigner for WideFilter<'_> {
    fn nearest(&mut self, centroids: &Matrix) -> Result<&[u32]> {
        let contenders = self.bounds().revise(centroids);
        let mut least = f64::INFINITY;
        for (index, loss) in self.losses(&contenders, centroids)?.into_iter().enumerate() {
            let row = contenders.rows[index];
            if index == 0 || contenders.rows[index - 1] != row || loss < least {
                (self.bounds().nearest()[row], least) = (contenders.clusters[index], loss);
            }
        }
        Ok(self.bounds().nearest())
    }

    fn nearest_two(&mut self, centroids: &Matrix) -> Result<Ranking> {
        if self.remembers {
            self.nearest(centroids)?;
        } else {
            self.bounds().take(centroids);
        }
        let mut ranking = Ranking::unassigned(self.scan.data.len());
        self.scan.data.for_each_block(&mut |_, rows| {
            let contenders = self.bounds().two_nearest(rows);
            for (index, loss) in self.losses(&contenders, centroids)?.into_iter().enumerate() {
                ranking.offer(contenders.rows[index], contenders.clusters[index], loss);
            }
            Ok(())
        })?;
        Ok(ranking)
    }
}
