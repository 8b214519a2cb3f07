//! Assignment through the SIMD filters, with the family's exact losses settling whatever they cannot.

use super::{Assigner, Ranking, Scan};
use crate::error::Result;
use crate::family::Pairs;
use crate::kernel::Frame;
use crate::kernel::narrow::NarrowBounds;
use crate::kernel::wide::{Contenders, WideBounds};
use crate::matrix::Matrix;

fn frame(scan: &Scan, is_euclidean: bool) -> Frame {
    let weights: Vec<f64> = scan.data.columns().iter().map(|column| column.weight).collect();
    Frame::new(scan.data.values(), scan.data.magnitude(), &weights, is_euclidean)
}

pub struct NarrowFilter<'a> {
    scan: Scan<'a>,
    pub(super) bounds: NarrowBounds,
}

impl<'a> NarrowFilter<'a> {
    pub fn new(scan: Scan<'a>, is_euclidean: bool) -> Self {
        Self { bounds: NarrowBounds::new(scan.data.values(), scan.data.has_gaps(), frame(&scan, is_euclidean)), scan }
    }
}

impl Assigner for NarrowFilter<'_> {
    fn nearest(&mut self, centroids: &Matrix) -> Result<&[u32]> {
        let close_calls = self.bounds.revise(centroids);
        self.scan.settle(&close_calls, centroids, self.bounds.nearest())?;
        Ok(self.bounds.nearest())
    }

    fn nearest_two(&mut self, prototypes: &Matrix) -> Result<Ranking> {
        if prototypes.height() <= 4 {
            return self.scan.ranking(prototypes);
        }
        let (data, distance) = (self.scan.data, self.scan.distance);
        let mut ranking = Ranking::unassigned(data.len());
        ranking.first.copy_from_slice(self.nearest(prototypes)?);
        let close_calls = self.bounds.runners_up(prototypes, &mut ranking.second);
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
    pub(super) bounds: WideBounds,
}

impl<'a> WideFilter<'a> {
    pub fn new(scan: Scan<'a>) -> Self {
        Self { bounds: WideBounds::new(scan.data.values(), frame(&scan, true)), scan }
    }

    fn losses(&self, Contenders { rows, clusters }: &Contenders, prototypes: &Matrix) -> Result<Vec<f64>> {
        let mut losses = vec![0.0; rows.len()];
        self.scan.distance.paired_losses(Pairs { data: self.scan.data, rows, prototypes, clusters }, &mut losses)?;
        Ok(losses)
    }
}

impl Assigner for WideFilter<'_> {
    fn nearest(&mut self, centroids: &Matrix) -> Result<&[u32]> {
        let contenders = self.bounds.revise(centroids);
        let mut least = f64::INFINITY;
        for (index, loss) in self.losses(&contenders, centroids)?.into_iter().enumerate() {
            let row = contenders.rows[index];
            if index == 0 || contenders.rows[index - 1] != row || loss < least {
                (self.bounds.nearest()[row], least) = (contenders.clusters[index], loss);
            }
        }
        Ok(self.bounds.nearest())
    }

    fn nearest_two(&mut self, centroids: &Matrix) -> Result<Ranking> {
        self.nearest(centroids)?;
        let mut ranking = Ranking::unassigned(self.scan.data.len());
        self.scan.data.for_each_block(&mut |_, rows| {
            let contenders = self.bounds.two_nearest(rows);
            for (index, loss) in self.losses(&contenders, centroids)?.into_iter().enumerate() {
                ranking.offer(contenders.rows[index], contenders.clusters[index], loss);
            }
            Ok(())
        })?;
        Ok(ranking)
    }
}
