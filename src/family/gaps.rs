//! For families that give a gap no meaning.

use crate::data::Dataset;
use crate::error::Result;

/// Fails on a gap in a column that is `needed`. A row with no value at all passes, since it is never measured.
pub fn require_values(data: &Dataset, family: &str, needed: &dyn Fn(usize) -> bool) -> Result<()> {
    let has_gap = |row: usize| data.row(row).iter().enumerate().any(|(at, value)| value.is_nan() && needed(at));
    let searched = if data.has_gaps() { data.len() } else { 0 };
    let Some(row) = (0..searched).find(|&row| has_gap(row) && !data.is_blank(row)) else { return Ok(()) };
    let rule = format!("{family} needs a value there. Leave the row out, or fill its gaps with impute");
    data.subset(&[row]).require(&rule, &|at, value| !value.is_nan() || !needed(at))
}
