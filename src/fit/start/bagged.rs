//! Bagged clustering (Leisch 1999): bootstrap samples are cut into many small clusters, and Ward's method joins those
//! into `k`. A centre that only one sample finds has little say.

use super::fitted::descend;
use super::given::of_labels;
use super::spread::kmeans_plus_plus;
use crate::data::statistics::argmin;
use crate::error::{Error, Result};
use crate::family::Partition;
use crate::fit::problem::Problem;
use crate::matrix::Matrix;
use crate::random::Random;

const MOST_SAMPLES: usize = 10;
const SAMPLE_ROWS: usize = 1000;
const SAMPLE_ROWS_PER_CENTER: usize = 20;
/// Joining takes the cube of the number of centres in time, so a large k gets fewer samples.
const MOST_CENTERS: usize = 600;
/// Each sample gets twice `k` centres, and at least this many.
const FEWEST_CENTERS: usize = 10;

pub fn bagged(problem: Problem, k: usize, random: &mut Random) -> Result<Matrix> {
    let Problem { data, family, .. } = problem;
    let each = FEWEST_CENTERS.max(2 * k);
    if each > MOST_CENTERS {
        return Err(Error::limit_exceeded(format!("init \"bagged\" takes a k of {} at most.", MOST_CENTERS / 2)));
    }
    let (lottery, size) = (problem.lottery(), data.len().min(SAMPLE_ROWS.max(SAMPLE_ROWS_PER_CENTER * each)));
    let (mut centers, mut drawn, mut labels) = (Matrix::empty(family.width()), Vec::new(), Vec::new());
    for _ in 0..MOST_SAMPLES.min(MOST_CENTERS / each) {
        let rows: Vec<usize> = (0..size).filter_map(|_| lottery.draw(random)).collect();
        let sample = data.subset(&rows).with_weights(None);
        let problem = Problem::new(&sample, family);
        let clustering = descend(problem, kmeans_plus_plus(problem, each, 0.0, random)?)?;
        labels.extend(clustering.labels().iter().map(|label| label + centers.height() as u32));
        clustering.prototypes.rows().for_each(|center| centers.push(center));
        drawn.extend(rows);
    }

    // What a centre's rows would lose at another centre. Under k-means that is the squared distance between the two.
    let (drawn, count) = (&data.subset(&drawn).with_weights(None), centers.height());
    let partition = Partition::new(drawn, &labels, &vec![true; count]);
    let (mut rises, mut sizes) = (Matrix::empty(count), Vec::new());
    for center in 0..count {
        let members = partition.members(drawn, center);
        let (totals, size) = (members.total_losses(&*family.distance, &centers)?, members.total_weight());
        rises.push(&totals.iter().map(|total| (total - totals[center]) / size).collect::<Vec<_>>());
        sizes.push(size);
    }
    let groups = join_by_ward(&rises, sizes, k);
    let labels: Vec<u32> = labels.iter().map(|&center| groups[center as usize]).collect();
    of_labels(Problem::new(drawn, family), &labels, k)
}

/// Numbers the groups from 0. `squares` need not be symmetric. An item of no size joins nothing and counts for nothing.
fn join_by_ward(squares: &Matrix, mut sizes: Vec<f64>, k: usize) -> Vec<u32> {
    let count = sizes.len();
    let mut costs = vec![f64::INFINITY; count * count];
    let place = |a: usize, b: usize| a.min(b) * count + a.max(b);
    let mut open: Vec<usize> = (0..count).filter(|&item| sizes[item] > 0.0).collect();
    for (at, &a) in open.iter().enumerate() {
        for &b in &open[..at] {
            // A loss may be infinite, and such a pair must still be joined if no other is left.
            let square = (squares.row(a)[b] + squares.row(b)[a]).min(1e250);
            costs[place(a, b)] = square * sizes[a] * sizes[b] / (sizes[a] + sizes[b]);
        }
    }
    let mut roots: Vec<usize> = (0..count).collect();
    while open.len() > k {
        let cheapest = argmin(costs.iter().copied());
        let (kept, joined) = (cheapest / count, cheapest % count);
        let cost = std::mem::replace(&mut costs[cheapest], f64::INFINITY);
        open.retain(|&item| item != joined);
        // Lance and Williams's formula.
        for &other in open.iter().filter(|&&other| other != kept) {
            let part = |item: usize| (sizes[item] + sizes[other]) * costs[place(item, other)];
            let total = sizes[kept] + sizes[joined] + sizes[other];
            costs[place(kept, other)] = (part(kept) + part(joined) - sizes[other] * cost) / total;
            costs[place(joined, other)] = f64::INFINITY;
        }
        sizes[kept] += sizes[joined];
        roots.iter_mut().filter(|root| **root == joined).for_each(|root| *root = kept);
    }
    roots.iter().map(|root| open.iter().position(|item| item == root).unwrap_or(0) as u32).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ward_joins_light_items_before_nearer_heavy_ones() {
        let places = [0.0_f64, 2.0, 5.0, 50.0];
        let squares = Matrix::from_rows(&places.map(|a| places.map(|b| (a - b).powi(2))));
        assert_eq!(join_by_ward(&squares, vec![1.0; 4], 3), [0, 0, 1, 2]);
        assert_eq!(join_by_ward(&squares, vec![9.0, 9.0, 1.0, 1.0], 3), [0, 1, 1, 2]);
        assert_eq!(join_by_ward(&squares, vec![1.0; 4], 2), [0, 0, 0, 1]);
    }
}
