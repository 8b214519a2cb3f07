//! Labels from any source, as lists of rows.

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

/// A model's labels, in which no cluster is -1.
pub fn signed(labels: &[u32]) -> &[i32] {
    bytemuck::cast_slice(labels)
}
