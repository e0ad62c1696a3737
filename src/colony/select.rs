//! How an ant chooses its next step, and which ants lay pheromone.

use super::{Rng, Sampling};

/// Picks a position with a probability in proportion to its weight, given a number from 0 to 1.
/// This is the random-proportional rule. Without any weight, the first position is taken.
#[inline]
pub fn roulette(weights: &[f64], draw: f64) -> usize {
    // Blocks are summed apart, so that the additions need not wait for each other.
    const BLOCK: usize = 8;
    let sum = |block: &[f64]| match *block {
        [a, b, c, d, e, f, g, h] => ((a + e) + (b + f)) + ((c + g) + (d + h)),
        _ => block.iter().sum(),
    };
    let (mut left, mut start) = (draw * weights.chunks(BLOCK).map(sum).sum::<f64>(), 0);
    for block in weights.chunks(BLOCK).map(sum) {
        if block > left {
            break;
        }
        (left, start) = (left - block, start + BLOCK);
    }
    let passes = |&position: &usize| {
        left -= weights[position];
        left < 0.0
    };
    (start..weights.len()).find(passes).or_else(|| weights.iter().rposition(|&weight| weight > 0.0)).unwrap_or(0)
}

/// The pseudo-random-proportional rule of the ant colony system: with probability `greed` the
/// heaviest position, else [`roulette`].
#[inline]
pub fn choose(weights: &[f64], greed: f64, rng: &mut Rng) -> usize {
    if greed > 0.0 && rng.chance(greed) {
        (0..weights.len()).min_by(|&a, &b| weights[b].total_cmp(&weights[a])).unwrap_or(0)
    } else {
        roulette(weights, rng.unit())
    }
}

/// Who lays pheromone after a generation (Bullnheimer, Hartl and Strauss, 1997).
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Depositors {
    /// Every ant: the ant system.
    All,
    /// Every ant, and this many more on the best path so far (equation 3).
    Elitist(usize),
    /// This many on the best path so far, and the generation's best with one fewer each (equation 4).
    Ranked(usize),
}

impl Depositors {
    /// The paths that get pheromone, each with its weight. `ants` are sorted, the best first.
    pub fn weigh<'a, T>(self, ants: &'a [T], best: &'a T) -> impl Iterator<Item = (&'a T, f64)> {
        let (elite, count) = match self {
            Self::All => (0, ants.len()),
            Self::Elitist(elite) => (elite, ants.len()),
            Self::Ranked(elite) => (elite, elite.saturating_sub(1)),
        };
        let weight = move |rank: usize| if let Self::Ranked(_) = self { (elite - rank) as f64 } else { 1.0 };
        let generation = (1..).zip(ants.iter().take(count)).map(move |(rank, ant)| (ant, weight(rank)));
        generation.chain((elite > 0).then_some((best, elite as f64)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranked_weights_fall_by_one() {
        let weights: Vec<_> = Depositors::Ranked(3).weigh(&['a', 'b', 'c'], &'z').collect();
        assert_eq!(weights, [(&'a', 2.0), (&'b', 1.0), (&'z', 3.0)]);
    }

    #[test]
    fn roulette_never_picks_what_has_no_weight() {
        assert_eq!([0.0, 0.3, 1.0].map(|draw| roulette(&[0.0, 1.0, 3.0, 0.0], draw)), [1, 2, 2]);
    }
}
