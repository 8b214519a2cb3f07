//! A balanced k-d tree. Nodes are numbered from the root, 1, and node n has the children 2n and 2n + 1.

use crate::medians::midpoint_of_ranks;
use std::ops::Range;

/// An f32 that is widened to f64 leaves these bits 0, so a sort key can carry its point's index in them.
const INDEX_BITS: u64 = (1 << 29) - 1;

pub struct Tree {
    depth: u32,
    width: usize,
    /// The points' indices, leaf by leaf.
    order: Vec<u32>,
    /// For each node above the leaves, the column that it cuts and where.
    cuts: Vec<(usize, f32)>,
    /// For each node, the least and the greatest value in each column.
    boxes: Vec<[f32; 2]>,
}

impl Tree {
    /// Over the `columns` of row-major points that are `stride` values apart. There must be a point, and no gap.
    /// No leaf gets more than `leaf_points`, which is at least 2.
    #[inline(never)]
    pub fn new(points: &[f32], stride: usize, columns: Range<usize>, leaf_points: usize) -> Self {
        let (count, width) = (points.len() / stride, columns.len());
        let leaves = count.div_ceil(leaf_points).next_power_of_two();
        let mut tree = Self {
            depth: leaves.ilog2(),
            width,
            order: (0..count as u32).collect(),
            cuts: vec![(0, 0.0); leaves],
            boxes: vec![[f32::MAX, f32::MIN]; 2 * leaves * width],
        };
        let mut keys = Vec::new();
        for node in 1..2 * leaves {
            tree.grow(node, &points[columns.start..], stride, &mut keys);
        }
        tree
    }

    /// Finds the node's box, and unless it is a leaf, cuts it at the median of its longest side.
    #[inline(never)]
    fn grow(&mut self, node: usize, points: &[f32], stride: usize, keys: &mut Vec<f64>) {
        let span = self.span(node);
        let sides = &mut self.boxes[node * self.width..][..self.width];
        for &point in &self.order[span.clone()] {
            for ([low, high], &value) in sides.iter_mut().zip(&points[point as usize * stride..]) {
                (*low, *high) = (if value < *low { value } else { *low }, if value > *high { value } else { *high });
            }
        }
        if node >= self.leaves() {
            return;
        }
        let sides = self.sides(node);
        let length = |column: usize| sides[column][1] - sides[column][0];
        let column = (1..self.width).fold(0, |best, column| if length(column) > length(best) { column } else { best });
        let key = |&point: &u32| {
            f64::from_bits(f64::from(points[point as usize * stride + column]).to_bits() | u64::from(point))
        };
        keys.clear();
        keys.extend(self.order[span.clone()].iter().map(key));
        self.cuts[node] = (column, midpoint_of_ranks(keys, self.span(2 * node).len(), false) as f32);
        self.order[span].iter_mut().zip(keys).for_each(|(point, key)| *point = (key.to_bits() & INDEX_BITS) as u32);
    }

    /// Where the node's points are in `order`.
    #[inline]
    fn span(&self, node: usize) -> Range<usize> {
        let level = node.ilog2();
        let edge = |place: usize| ((self.order.len() as u64 * place as u64) >> level) as usize;
        edge(node - (1 << level))..edge(node + 1 - (1 << level))
    }

    /// The number of leaves, which is also the number of the first leaf's node.
    #[inline]
    pub fn leaves(&self) -> usize {
        1 << self.depth
    }

    #[inline]
    pub fn points_of(&self, leaf: usize) -> &[u32] {
        &self.order[self.span(self.leaves() + leaf)]
    }

    /// The least and the greatest value of the node's points in each column.
    #[inline]
    pub fn sides(&self, node: usize) -> &[[f32; 2]] {
        &self.boxes[node * self.width..][..self.width]
    }

    /// The child on whose side a point lies, given its value in each column.
    #[inline(always)]
    pub fn child_towards(&self, node: usize, value: impl Fn(usize) -> f32) -> usize {
        let (column, cut) = self.cuts[node];
        2 * node + usize::from(value(column) >= cut)
    }

    /// Writes the leaf that each point falls in. The points are laid out as for [`Self::new`], from their first column.
    #[inline(never)]
    pub fn find_leaves(&self, points: &[f32], stride: usize, leaves: &mut [u32]) {
        leaves.fill(1);
        // Level by level, so that no point waits for the one before.
        for _ in 0..self.depth {
            for (node, point) in leaves.iter_mut().zip(points.chunks(stride)) {
                *node = self.child_towards(*node as usize, |column| point[column]) as u32;
            }
        }
        leaves.iter_mut().for_each(|node| *node -= self.leaves() as u32);
    }
}
