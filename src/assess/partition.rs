//! Labels from any source, as lists of rows.

use crate::data::Dataset;

/// The rows of each cluster, rising. A negative label is no cluster.
pub fn members(labels: &[i32]) -> Vec<Vec<usize>> {
    let mut members = vec![Vec::new(); cluster_count(labels)];
    for (row, &label) in labels.iter().enumerate().filter(|&(_, &label)| label >= 0) {
        members[label as usize].push(row);
    }
    members
}

/// One more than the highest label.
pub fn cluster_count(labels: &[i32]) -> usize {
    labels.iter().fold(0, |count, &label| count.max(label + 1)) as usize
}

/// How many rows have a cluster. A weight of 3 is three rows, but a weight that is a share is still one.
pub fn assigned_rows(data: &Dataset, labels: &[i32]) -> f64 {
    let weights = (0..data.len()).filter(|&row| labels[row] >= 0).map(|row| data.weight(row));
    weights.filter(|&weight| weight > 0.0).map(|weight| weight.max(1.0)).sum()
}

/// A model's labels, in which no cluster is -1.
pub fn signed(labels: &[u32]) -> &[i32] {
    bytemuck::cast_slice(labels)
}
