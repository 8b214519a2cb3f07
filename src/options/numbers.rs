//! The ranges of numeric options, each stated once.

use super::wording::{invalid, member_path};
use crate::error::{Result, number_phrase};

/// A struct of options.
pub trait Options: Default {
    /// Every number among the options, with its range.
    fn numbers(&self) -> Vec<Number> {
        Vec::new()
    }

    /// Fails on the first option that is not allowed. `parent` is what messages call the whole, if anything.
    fn check(&self, parent: &str) -> Result<()> {
        check_numbers(&self.numbers(), parent)
    }
}

/// The values that a number may take. All are finite.
#[derive(Clone, Copy)]
pub enum Allowed {
    /// Whole numbers from the first to the second.
    Whole(u32, u32),
    /// Those that pass the test, which the text describes.
    Where(&'static str, fn(f64) -> bool),
}

impl Allowed {
    /// The upper limit of a count that has no other.
    pub const MOST: u32 = i32::MAX as u32;
    pub const POSITIVE: Self = Self::Where("a number above 0", |value| value > 0.0);
    pub const NOT_NEGATIVE: Self = Self::Where("a number from 0 up", |value| value >= 0.0);
    /// A seed has to survive JSON and JavaScript, which hold whole numbers exactly only below 2^53.
    pub const SEED: Self = Self::Where("a whole number", |seed| seed.abs() < (1_u64 << 53) as f64);

    /// The option called `name`, if it is given.
    pub fn number(self, name: &'static str, value: impl Into<Option<f64>>) -> Number {
        Number { name, value: value.into(), allowed: self }
    }

    /// Like [`Self::number`], for an option that counts something.
    pub fn count(self, name: &'static str, value: impl Into<Option<usize>>) -> Number {
        self.number(name, value.into().map(|count| count as f64))
    }

    pub(super) fn phrase(self) -> String {
        match self {
            Self::Whole(least, most) => format!("a whole number from {least} to {most}"),
            Self::Where(phrase, _) => phrase.into(),
        }
    }

    fn holds(self, value: f64) -> bool {
        match self {
            Self::Whole(least, most) => value.fract() == 0.0 && (f64::from(least)..=f64::from(most)).contains(&value),
            Self::Where(_, holds) => value.is_finite() && holds(value),
        }
    }
}

/// One numeric option, under its name in JavaScript.
pub struct Number {
    pub(super) name: &'static str,
    pub(super) allowed: Allowed,
    value: Option<f64>,
}

pub fn check_numbers(numbers: &[Number], parent: &str) -> Result<()> {
    for &Number { name, value, allowed } in numbers {
        if let Some(value) = value.filter(|&value| !allowed.holds(value)) {
            return Err(invalid(&member_path(parent, name), &allowed.phrase(), &number_phrase(value)));
        }
    }
    Ok(())
}
