//! Portable random numbers: one seed gives the same draws on every machine and thread count.

use rand::{Rng as _, SeedableRng};

/// The generator of every search. Its output is fixed by its name, unlike `StdRng`'s.
pub type Rng = rand_xoshiro::Xoshiro256PlusPlus;

/// Derives the seed of a sub-task (a generation, an ant) from its parent's seed and a label.
pub fn mix(seed: u64, label: u64) -> u64 {
    let spread = label.wrapping_add(1).wrapping_mul(0xD6E8_FEB8_6659_FD93);
    rand_xoshiro::SplitMix64::seed_from_u64(seed ^ spread).next_u64()
}

/// The generator that belongs to a seed.
pub fn stream(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}

/// Draws for inner loops. Each takes one word, so results do not depend on `rand`'s sampling code.
pub trait Sampling {
    /// A whole number in `0..bound`, for bounds below 2^32.
    fn below(&mut self, bound: usize) -> usize;

    /// A number in `0.0..1.0`.
    fn unit(&mut self) -> f64;

    /// True with the given probability.
    fn chance(&mut self, probability: f64) -> bool {
        self.unit() < probability
    }

    /// One entry of a table of choices, each with a probability in proportion to its weight.
    #[inline]
    fn pick<T: Copy, const N: usize>(&mut self, table: &[(T, usize); N]) -> T {
        let mut ticket = self.below(table.iter().map(|&(_, weight)| weight).sum());
        for &(choice, weight) in table {
            if ticket < weight {
                return choice;
            }
            ticket -= weight;
        }
        table[N - 1].0
    }

    /// Puts the slice in random order.
    fn shuffle<T>(&mut self, values: &mut [T]) {
        for last in (1..values.len()).rev() {
            values.swap(last, self.below(last + 1));
        }
    }
}

impl Sampling for Rng {
    #[inline]
    fn below(&mut self, bound: usize) -> usize {
        (((self.next_u64() >> 32) * bound as u64) >> 32) as usize
    }

    #[inline]
    fn unit(&mut self) -> f64 {
        (self.next_u64() >> 11) as i64 as f64 / (1u64 << 53) as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_is_picked_from_by_its_weights() {
        let (mut rng, mut counts) = (stream(1), [0; 3]);
        for _ in 0..4_000 {
            counts[rng.pick(&[(0, 1), (1, 0), (2, 3)])] += 1;
        }
        assert!((900..1_100).contains(&counts[0]) && counts[1] == 0, "{counts:?}");
    }
}
