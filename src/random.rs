//! Seeded random numbers that are the same on every platform.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

#[derive(Debug, Clone)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self::stream(seed, 0)
    }

    /// One of a seed's independent streams. Each restart or sample has its own, so they can run in any order.
    pub fn stream(seed: u64, stream: u64) -> Self {
        let mixed: u64 = Xoshiro256PlusPlus::seed_from_u64(seed).random();
        Self(Xoshiro256PlusPlus::seed_from_u64(mixed.wrapping_add(stream)))
    }

    /// Uniform on [0, 1).
    pub fn uniform(&mut self) -> f64 {
        self.0.random()
    }

    /// Standard normal, by the Box-Muller transform.
    pub fn normal(&mut self) -> f64 {
        (-2.0 * (1.0 - self.uniform()).ln()).sqrt() * (std::f64::consts::TAU * self.uniform()).cos()
    }

    /// Uniform on `0..count`, which must not be empty.
    pub fn below(&mut self, count: usize) -> usize {
        self.0.random_range(0..count as u64) as usize
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// `count` different indices below `population` (all of them if there are fewer), in rising order.
    pub fn sample(&mut self, population: usize, count: usize) -> Vec<usize> {
        let mut chosen = Vec::with_capacity(count.min(population));
        for index in 0..population {
            if self.below(population - index) < count - chosen.len() {
                chosen.push(index);
            }
        }
        chosen
    }
}

/// Draws indices in proportion to their masses. A mass of 3 draws as three neighbours of mass 1 do.
#[derive(Debug, Default)]
pub struct Lottery {
    running_totals: Vec<f64>,
}

impl Lottery {
    pub fn new(masses: impl Iterator<Item = f64>) -> Self {
        let mut total = 0.0;
        let add = |mass| {
            total += mass;
            total
        };
        Self { running_totals: masses.map(add).collect() }
    }

    /// `None` when there is no mass at all.
    pub fn draw(&self, random: &mut Random) -> Option<usize> {
        let total = *self.running_totals.last().filter(|&&total| total > 0.0)?;
        let ticket = random.uniform() * total;
        Some(self.running_totals.partition_point(|&running| running <= ticket && running < total))
    }
}
