//! Which columns go with which: those that repeat another, and those that go with none.

use crate::data::Dataset;
use crate::data::statistics::{order_by, tally, total_weight};
use crate::family::mixture::{level_of, levels_of};

/// With fewer rows, chance makes columns look alike and hides real links.
const FEWEST_ROWS: usize = 30;
/// The rows that are looked at, times the pairs of columns, stay under this. That bounds the time for wide tables.
const MOST_PAIRED_CELLS: usize = 20_000_000;
const FEWEST_ROWS_WHEN_WIDE: usize = 100;
/// Of the rank correlation, or for categories of the share of each one's information that the other holds.
const REPEATS_FROM: f64 = 0.9995;
const NEARLY_REPEATS_FROM: f64 = 0.97;
/// The chance that a column of noise passes for related.
const FALSE_ALARM: f64 = 0.02;
/// Columns are only set aside if some pair is related by this many standard errors more than it needs to be.
const CLEAR_MARGIN: f64 = 1.5;
/// A column whose strongest link is a correlation of this size counts in full where the segments are first cut.
const FULL_STRENGTH: f64 = 0.25;
/// Numbers with at most this many different values are tabulated value by value.
const MOST_PLAIN_VALUES: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    /// With how much the column counts where the segments are first cut, up to 1.
    Keep(f64),
    Repeats(usize),
    Unrelated,
}

/// A column as the tests of a pair see it. Gaps are NaN, or past the last bin.
struct Summary {
    bins: Vec<usize>,
    bin_count: usize,
    /// Both are empty if the values have no order.
    values: Vec<f64>,
    ranks: Vec<f64>,
    gaps: usize,
}

struct Link {
    /// How many standard errors the pair is from independence.
    evidence: f64,
    /// On the scale of a correlation.
    strength: f64,
    sameness: f64,
}

/// A verdict for each column. Those that are `forced` are always kept, in full.
pub fn screen(data: &Dataset, forced: &[bool]) -> Vec<Verdict> {
    let width = data.width();
    let mut verdicts = vec![Verdict::Keep(1.0); width];
    if data.len() < FEWEST_ROWS || width < 2 {
        return verdicts;
    }
    let stride = data.len().div_ceil((MOST_PAIRED_CELLS / (width * width / 2)).max(FEWEST_ROWS_WHEN_WIDE));
    let data = &data.subset(&(0..data.len()).step_by(stride).collect::<Vec<_>>()).with_weights(None);
    let summaries: Vec<Summary> = (0..width).map(|index| summarise(data, index)).collect();

    // Of two columns that repeat each other the earlier in this order stays, which does not depend on the table's.
    let names = |index: usize| &data.columns()[index].name;
    let order = order_by((0..width).map(|index| {
        let by_name = (0..width).filter(|&other| names(other) < names(index)).count();
        if forced[index] { -1.0 } else { (summaries[index].gaps * width + by_name) as f64 }
    }));
    let (mut evidence, mut strength, mut copies) = (vec![0.0_f64; width], vec![0.0_f64; width], vec![1.0; width]);
    let mut kept: Vec<usize> = Vec::new();
    for index in order {
        let links: Vec<Link> = kept.iter().map(|&other| link(&summaries[index], &summaries[other])).collect();
        if let Some(at) = links.iter().position(|link| link.sameness >= REPEATS_FROM && !forced[index]) {
            verdicts[index] = Verdict::Repeats(kept[at]);
            continue;
        }
        for (&other, link) in kept.iter().zip(links) {
            for column in [index, other] {
                if link.sameness >= NEARLY_REPEATS_FROM {
                    copies[column] += 1.0;
                } else {
                    evidence[column] = evidence[column].max(link.evidence);
                    strength[column] = strength[column].max(link.strength);
                }
            }
        }
        kept.push(index);
    }

    // The normal quantile for this tail, near enough. Each pair is tested in two ways.
    let needed = (2.0 * (2.0 * kept.len() as f64 / FALSE_ALARM).ln()).sqrt() - 0.65;
    let some_are_related = evidence.iter().any(|&evidence| evidence >= needed + CLEAR_MARGIN);
    let is_number = |index: usize| levels_of(&data.columns()[index]) == 0;
    let has_numbers = kept.iter().any(|&index| is_number(index));
    for index in kept.into_iter().filter(|&index| !forced[index]) {
        verdicts[index] = match some_are_related {
            true if evidence[index] >= needed => {
                Verdict::Keep((strength[index] / FULL_STRENGTH).min(1.0).powi(2) / copies[index])
            }
            // Something has to be cut. Numbers may still have gaps, where a category could only be cut along itself.
            false if is_number(index) || !has_numbers || evidence[index] >= needed => {
                Verdict::Keep(1.0 / copies[index])
            }
            _ => Verdict::Unrelated,
        };
    }
    verdicts
}

fn summarise(data: &Dataset, index: usize) -> Summary {
    let (column, cells) = (&data.columns()[index], (0..data.len()).map(|row| data.row(row)[index]));
    let mut sorted = data.sample_of(index);
    let gaps = data.len() - sorted.len();
    tally(&mut sorted);
    let (total, mut below) = (total_weight(&sorted), 0.0);
    for (_, weight) in &mut sorted {
        below += *weight;
        *weight = (below - *weight / 2.0) / total;
    }
    let place = |cell: f64| (!cell.is_nan()).then(|| sorted.partition_point(|&(value, _)| value < cell));
    // About eight rows to a cell of the cross table, and no more than five bins.
    let quantiles = ((total / 8.0).sqrt() as usize).clamp(2, 5);
    let levels = levels_of(column);
    let bin = |cell: f64| match levels {
        0 if sorted.len() <= MOST_PLAIN_VALUES => place(cell),
        0 => place(cell).map(|place| (sorted[place].1 * quantiles as f64) as usize),
        _ => level_of(column, cell),
    };
    let ordered = cells.clone().take(if levels <= 2 { data.len() } else { 0 });
    Summary {
        bins: cells.map(|cell| bin(cell).unwrap_or(usize::MAX)).collect(),
        bin_count: if levels == 0 { MOST_PLAIN_VALUES } else { levels },
        ranks: ordered.clone().map(|cell| place(cell).map_or(f64::NAN, |place| sorted[place].1)).collect(),
        values: ordered.collect(),
        gaps,
    }
}

/// A test of the cross table finds any kind of link, and one of the correlation finds a weak or a rare straight one.
fn link(a: &Summary, b: &Summary) -> Link {
    let mut both = vec![0.0; a.bin_count * b.bin_count];
    let (mut first, mut second) = (vec![0.0; a.bin_count], vec![0.0; b.bin_count]);
    for (&i, &j) in a.bins.iter().zip(&b.bins).filter(|&(&i, &j)| i < a.bin_count && j < b.bin_count) {
        both[i * b.bin_count + j] += 1.0;
        first[i] += 1.0;
        second[j] += 1.0;
    }
    let rows: f64 = first.iter().sum();
    let filled = |counts: &[f64]| counts.iter().filter(|&&count| count > 0.0).count() as f64;
    let freedom = (filled(&first) - 1.0) * (filled(&second) - 1.0);
    if rows < FEWEST_ROWS as f64 / 2.0 || freedom < 1.0 {
        return Link { evidence: 0.0, strength: 0.0, sameness: 0.0 };
    }
    let entropy = |counts: &[f64]| counts.iter().map(|&count| count * (rows / count.max(1.0)).ln()).sum::<f64>();
    let shared = (entropy(&first) + entropy(&second) - entropy(&both)).max(0.0);
    // Williams's correction for thin cells, then Wilson and Hilferty's approximation to the chi-squared distribution.
    let thinness = (filled(&first).powi(2) - 1.0) * (filled(&second).powi(2) - 1.0) / (6.0 * rows * freedom);
    let (statistic, spread) = (2.0 * shared / (1.0 + thinness), 2.0 / (9.0 * freedom));
    let by_table = (((statistic / freedom).ln() / 3.0).exp() - 1.0 + spread) / spread.sqrt();
    let straight = correlation(&a.values, &b.values);
    let sameness = match a.values.is_empty() || b.values.is_empty() {
        true => shared / entropy(&first).max(entropy(&second)),
        false if straight > 0.5 => correlation(&a.ranks, &b.ranks),
        false => straight,
    };
    // Columns that are seldom filled in the same rows are not the same, however well they agree there.
    let overlap = rows / (a.bins.len() - a.gaps.max(b.gaps)) as f64;
    Link {
        evidence: by_table.max(straight * rows.sqrt()),
        strength: straight.max(((statistic - freedom).max(0.0) / rows).sqrt()),
        sameness: if overlap > 0.9 { sameness } else { 0.0 },
    }
}

/// The size of the correlation over the rows that have both values, or 0 where there is none.
fn correlation(a: &[f64], b: &[f64]) -> f64 {
    let [mut count, mut x, mut y, mut xx, mut yy, mut xy] = [0.0; 6];
    for (&a, &b) in a.iter().zip(b).filter(|&(a, b)| !(a + b).is_nan()) {
        (count, x, y, xx, yy, xy) = (count + 1.0, x + a, y + b, xx + a * a, yy + b * b, xy + a * b);
    }
    let spreads = (count * xx - x * x) * (count * yy - y * y);
    if spreads > 0.0 { ((count * xy - x * y).abs() / spreads.sqrt()).min(1.0) } else { 0.0 }
}
