//! Starts that come from too many clusters, joined two at a time. K-means cuts a long or a large group before it parts
//! two that lie close. With clusters to spare it does both, and the needless cuts are the cheapest to undo.

use super::soft::{Fit, count_of, slopes};
use crate::data::statistics::argmin;
use crate::error::Result;
use crate::family::mixture::Estimator;
use std::cell::OnceCell;

/// Joining begins with this many clusters, or with `SPARE_CLUSTERS` more than k if that is more.
const USUAL_CLUSTERS: usize = 16;
const SPARE_CLUSTERS: usize = 4;
/// Soft steps before the first join, and before each.
const FIRST_STEPS: usize = 6;
const LATER_STEPS: usize = 2;

/// The labels for the usual number of clusters, for one fewer, and so on. Every k below takes its start from them.
#[derive(Default)]
pub struct Merges(OnceCell<Result<Vec<Vec<u32>>>>);

impl Merges {
    /// `k` is at least 2. `cut` gives k-means' labels for a k, and `descend` the fit after some soft steps from labels.
    pub fn labels(
        &self,
        k: usize,
        estimator: &Estimator,
        cut: &dyn Fn(usize) -> Result<Vec<u32>>,
        descend: &dyn Fn(&[u32], usize) -> Fit,
    ) -> Result<Vec<u32>> {
        let chain = |most: usize, least: usize| {
            let mut chain = vec![descend(&cut(most)?, FIRST_STEPS).labels];
            while let Some(labels) = chain.last().filter(|labels| count_of(labels) > least) {
                chain.push(join_closest(estimator, &descend(labels, LATER_STEPS)));
            }
            Ok(chain)
        };
        let with_k = |chain: &[Vec<u32>]| chain[chain.partition_point(|labels| count_of(labels) > k)].clone();
        if k + SPARE_CLUSTERS > USUAL_CLUSTERS {
            return Ok(with_k(&chain(k + SPARE_CLUSTERS, k)?));
        }
        self.0.get_or_init(|| chain(USUAL_CLUSTERS, 2)).as_deref().map(with_k).map_err(Clone::clone)
    }
}

/// The labels of a fit with one cluster fewer: the two whose union loses the least likelihood become one.
fn join_closest(estimator: &Estimator, fit: &Fit) -> Vec<u32> {
    let (slopes, means) = (slopes(estimator, &fit.components), &fit.components.means);
    let pairs: Vec<(usize, usize)> = (0..fit.k()).flat_map(|b| (0..b).map(move |a| (a, b))).collect();
    // Ward's cost, with the symmetric Kullback-Leibler divergence for the squared distance. Term 0 is the share.
    let cost = |&(a, b): &(usize, usize)| {
        let term = |at: usize| (slopes.row(a)[at] - slopes.row(b)[at]) * (means.row(a)[at] - means.row(b)[at]);
        let (first, second) = (means.row(a)[0], means.row(b)[0]);
        (1..means.width()).map(term).sum::<f64>() * first * second / (first + second)
    };
    let (kept, gone) = pairs[argmin(pairs.iter().map(cost))];
    let renumbered =
        |label: u32| if label == gone as u32 { kept as u32 } else { label - u32::from(label > gone as u32) };
    fit.labels.iter().copied().map(renumbered).collect()
}
