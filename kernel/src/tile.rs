//! Finds the nearest centroids of a tile of rows in f32, by a scan or through a tree.

use crate::Matrix;
use crate::frame::FARTHEST;
use crate::layout::Layout;
use crate::race::{Form, Lanes, Race, TILE_ROWS};
use crate::tree::Tree;
use bytemuck::{cast, cast_ref};
use std::ops::Range;

/// A longer group of centroids would take too many of a sum's bits for its index.
const LONGEST_GROUP: usize = 256;

/// What a scan found for each row of a tile.
pub struct Estimate {
    pub nearest: [u32; TILE_ROWS],
    /// Every other centroid is at least this much farther away. If it is not positive, the call is too close.
    pub margins: [f32; TILE_ROWS],
}

/// The centroids in groups; see [`Race`] for their slots. A tree's leaf is one group, or on axes a group for each pair.
pub struct Centroids {
    /// Two slots at a time, so that each value of a row is loaded once for both: their squared lengths, then their
    /// values (times -2 for [`Form::Products`]) column by column.
    pairs: Vec<[f32; 2]>,
    /// On axes, each pair's places along them.
    pair_guides: Vec<[f32; 2]>,
    width: usize,
    /// The number of slots in a group, which is a power of two, and how many pairs each group fills.
    group_slots: usize,
    group_pairs: Vec<usize>,
    cluster_in_slot: Vec<u32>,
    slot_of_cluster: Vec<u32>,
    tree: Option<Tree>,
    groups_per_leaf: usize,
    guides: Range<usize>,
    form: Form,
    has_gaps: bool,
}

impl Centroids {
    #[inline(never)]
    pub fn new(centroids: &Matrix, layout: &Layout, form: Form, has_gaps: bool) -> Self {
        let (k, stride, points) = (centroids.height(), layout.stride(), layout.place_centroids(centroids));
        let tree = layout.has_tree().then(|| Tree::new(&points, stride, layout.guides.clone(), layout.leaf_points()));
        let (leaves, leaf_slots) = match &tree {
            Some(tree) => (tree.leaves(), layout.leaf_points()),
            None => (k.div_ceil(LONGEST_GROUP), k.next_power_of_two().clamp(2, LONGEST_GROUP)),
        };
        let (width, slots) = (layout.frame.width(), leaves * leaf_slots);
        let group_slots = if layout.has_axes() { 2 } else { leaf_slots };
        let mut placed = Self {
            pairs: vec![[0.0; 2]; slots / 2 * (width + 1)],
            pair_guides: vec![[0.0; 2]; if layout.has_axes() { slots / 2 * layout.guides.len() } else { 0 }],
            width,
            group_slots,
            group_pairs: vec![0; slots / group_slots],
            cluster_in_slot: vec![0; slots],
            slot_of_cluster: vec![0; k],
            tree: None,
            groups_per_leaf: leaf_slots / group_slots,
            guides: layout.guides.clone(),
            form,
            has_gaps,
        };
        let (all, nowhere): (Vec<u32>, _) = ((0..k as u32).collect(), vec![FARTHEST as f32; stride]);
        for (leaf, first) in (0..slots).step_by(leaf_slots).enumerate() {
            let clusters =
                tree.as_ref().map_or_else(|| &all[first..k.min(first + leaf_slots)], |tree| tree.points_of(leaf));
            for (slot, &cluster) in (first..).zip(clusters) {
                (placed.cluster_in_slot[slot], placed.slot_of_cluster[cluster as usize]) = (cluster, slot as u32);
                placed.fill(slot, &points[cluster as usize * stride..]);
            }
            if clusters.len() % 2 == 1 {
                placed.fill(first + clusters.len(), &nowhere);
            }
        }
        Self { tree, ..placed }
    }

    #[inline(never)]
    fn fill(&mut self, slot: usize, point: &[f32]) {
        let (pair, side, factor) = (slot / 2, slot % 2, if self.form == Form::Products { -2.0 } else { 1.0 });
        let cells = &mut self.pairs[pair * (self.width + 1)..][..=self.width];
        cells[0][side] = point[..self.width].iter().map(|&value| f64::from(value).powi(2)).sum::<f64>() as f32;
        cells[1..].iter_mut().zip(point).for_each(|(cells, value)| cells[side] = factor * value);
        if let Some(guides) = self.pair_guides.get_mut(pair * self.guides.len()..) {
            guides.iter_mut().zip(&point[self.guides.clone()]).for_each(|(guides, &value)| guides[side] = value);
        }
        self.group_pairs[slot / self.group_slots] += side;
    }

    /// `tile` holds the rows column by column, as the layout has them. Each row's `excluded` centroid is passed over.
    #[inline(never)]
    pub fn estimate(&self, tile: &[Lanes], excluded: Option<&[u32; TILE_ROWS]>) -> Estimate {
        let mut race = Race::new(&tile[..self.width], self.form, self.has_gaps, self.group_slots);
        race.excluded = excluded.map(|clusters| cast(clusters.map(|cluster| self.slot_of_cluster[cluster as usize])));
        let Some(tree) = &self.tree else {
            (0..self.group_pairs.len()).for_each(|group| race.enter(group, self.pairs_of(group)));
            return Estimate { nearest: race.best_slots(), margins: race.margins() };
        };
        self.walk(tree, &tile[self.guides.clone()], &mut race);
        let nearest = race.best_slots().map(|slot| self.cluster_in_slot[slot as usize]);
        Estimate { nearest, margins: race.margins() }
    }

    /// Enters the leaf of the tile's middle row, then climbs from it, and searches each branch that some row can reach.
    #[inline(never)]
    fn walk(&self, tree: &Tree, guides: &[Lanes], race: &mut Race) {
        let row = |lane: usize| move |column: usize| cast_ref::<_, [f32; TILE_ROWS]>(&guides[column])[lane];
        let has_axes = !self.pair_guides.is_empty();
        let enter = |node: usize, race: &mut Race| self.enter(node - tree.leaves(), guides, race);
        let (mut waiting, mut count, mut node) = ([0; usize::BITS as usize], 0, 1);
        while node < tree.leaves() {
            node = tree.child_towards(node, row(TILE_ROWS / 2));
            (waiting[count], count) = (node ^ 1, count + 1);
        }
        enter(node, race);
        // In many columns the rows of a tile can lie far apart, so each gets its reach from its own leaf first.
        let mut entered = [node; TILE_ROWS];
        for lane in 0..if has_axes { TILE_ROWS } else { 0 } {
            let mut node = 1;
            while node < tree.leaves() {
                node = tree.child_towards(node, row(lane));
            }
            if !entered.contains(&node) {
                enter(node, race);
                entered[lane] = node;
            }
        }
        while count > 0 {
            count -= 1;
            let node = waiting[count];
            if !race.can_reach(guides, tree.sides(node)) {
                continue;
            }
            if node < tree.leaves() {
                let near = tree.child_towards(node, row(TILE_ROWS / 2));
                (waiting[count], waiting[count + 1], count) = (near ^ 1, near, count + 2);
            } else if !(has_axes && entered.contains(&node)) {
                enter(node, race);
            }
        }
    }

    #[inline(never)]
    fn enter(&self, leaf: usize, guides: &[Lanes], race: &mut Race) {
        // Wide margins are no use to a second choice. On axes they cost more than they save, as k is large there.
        if self.pair_guides.is_empty() {
            race.enter(leaf, self.pairs_of(leaf));
            if race.excluded.is_some() {
                race.narrow_reach();
            }
            return;
        }
        for pair in (leaf * self.groups_per_leaf..).take(self.groups_per_leaf) {
            if self.group_pairs[pair] > 0 && race.can_reach_pair(guides, &self.pair_guides[pair * guides.len()..]) {
                race.enter(pair, self.pairs_of(pair));
                race.narrow_reach();
            }
        }
    }

    #[inline(always)]
    fn pairs_of(&self, group: usize) -> &[[f32; 2]] {
        &self.pairs[group * self.group_slots / 2 * (self.width + 1)..][..self.group_pairs[group] * (self.width + 1)]
    }
}
