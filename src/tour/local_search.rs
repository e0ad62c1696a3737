//! The local search: 2-opt and Or-opt over lists of near cities, with kicks out of local optima.

use std::collections::VecDeque;

use super::distances::Distances;
use super::params::{LONGEST_KICK, SECOND_NEIGHBOURS};
use crate::colony::{Rng, Sampling};
use crate::tolerance;

/// A tour being improved.
pub struct LocalSearch<'a> {
    distances: &'a Distances<'a>,
    pub order: Vec<usize>,
    position: Vec<usize>,
    pub length: f64,
    /// The cities around which an improvement may be found.
    queue: VecDeque<usize>,
    is_queued: Vec<bool>,
    /// The stretches of positions reversed since the last kick.
    reversals: Vec<(usize, usize)>,
    /// The cities looked at so far.
    pub steps: u64,
}

impl<'a> LocalSearch<'a> {
    pub fn new(distances: &'a Distances<'a>, order: Vec<usize>) -> Self {
        let mut position = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &city)| position[city] = place);
        let length = distances.around(&order);
        Self {
            distances,
            position,
            length,
            queue: order.iter().copied().collect(),
            is_queued: vec![true; order.len()],
            order,
            reversals: Vec::new(),
            steps: 0,
        }
    }

    /// The neighbour of a city, forwards or backwards.
    #[inline]
    fn next(&self, city: usize, is_forward: bool) -> usize {
        let (place, last) = (self.position[city], self.order.len() - 1);
        if is_forward {
            self.order[if place == last { 0 } else { place + 1 }]
        } else {
            self.order[if place == 0 { last } else { place - 1 }]
        }
    }

    fn reverse(&mut self, first: usize, length: usize) {
        let count = self.order.len();
        let (mut low, mut high) = (first, (first + length + count - 1) % count);
        for _ in 0..length / 2 {
            self.order.swap(low, high);
            (self.position[self.order[low]], self.position[self.order[high]]) = (low, high);
            (low, high) = (if low + 1 == count { 0 } else { low + 1 }, if high == 0 { count - 1 } else { high - 1 });
        }
    }

    /// Replaces the edges a-b and c-d, which run the same way, with a-c and b-d.
    fn exchange(&mut self, a: usize, b: usize, c: usize, d: usize) {
        let count = self.order.len();
        let (from, to) = if self.next(a, true) == b { (b, c) } else { (a, d) };
        let length = (self.position[to] + count - self.position[from]) % count + 1;
        // Reversing the rest of the tour comes to the same.
        let stretch = if 2 * length <= count {
            (self.position[from], length)
        } else {
            ((self.position[to] + 1) % count, count - length)
        };
        self.reverse(stretch.0, stretch.1);
        self.reversals.push(stretch);
        let distance = |from: usize, to: usize| self.distances.between(from, to);
        self.length += distance(a, c) + distance(b, d) - distance(a, b) - distance(c, d);
        for city in [a, b, c, d] {
            if !std::mem::replace(&mut self.is_queued[city], true) {
                self.queue.push_back(city);
            }
        }
    }

    /// Whether `city` lies on the way from `first` to `last`.
    #[inline]
    fn is_between(&self, first: usize, city: usize, last: usize, is_forward: bool) -> bool {
        let (first, last) = if is_forward { (first, last) } else { (last, first) };
        let (first, city, last) = (self.position[first], self.position[city], self.position[last]);
        if first <= last { first <= city && city <= last } else { first <= city || city <= last }
    }

    /// Looks for an improving exchange of two or three edges that starts at `t2`. The three-edge
    /// moves take in Or-opt, for segments of any length and in both directions.
    fn improve_at(&mut self, t2: usize) -> bool {
        let distances = self.distances;
        let least = tolerance::SEARCH_RELATIVE * self.length / self.order.len() as f64 + tolerance::LONG_SUM;
        for way in [true, false] {
            // Along `way`, t2 follows t1.
            let t1 = self.next(t2, !way);
            let removed = distances.between(t1, t2);
            for &t3 in &distances.near[t2] {
                let first_gain = removed - distances.between(t2, t3);
                if first_gain <= least {
                    break;
                }
                for (t4, closes) in [(self.next(t3, !way), true), (self.next(t3, way), false)] {
                    if t4 == t2 || t3 == t1 {
                        continue;
                    }
                    let open_gain = first_gain + distances.between(t3, t4);
                    if closes && open_gain - distances.between(t4, t1) > least {
                        self.exchange(t1, t2, t4, t3);
                        return true;
                    }
                    for &t5 in distances.near[t4].iter().take(SECOND_NEIGHBOURS) {
                        let second_gain = open_gain - distances.between(t4, t5);
                        if second_gain <= least {
                            break;
                        }
                        let gains =
                            |t6: usize| second_gain + distances.between(t5, t6) - distances.between(t6, t1) > least;
                        if t5 != t3 && self.finish_move([t1, t2, t3, t4, t5], way, closes, gains) {
                            return true;
                        }
                    }
                }
            }
        }
        false
    }

    /// Makes the three-edge move that t5 allows, if one `gains`.
    #[inline]
    fn finish_move(
        &mut self,
        [t1, t2, t3, t4, t5]: [usize; 5],
        way: bool,
        closes: bool,
        gains: impl Fn(usize) -> bool,
    ) -> bool {
        if closes {
            let t6 = self.next(t5, way == self.is_between(t2, t5, t4, way));
            let is_move = t5 != t1 && t6 != t4 && gains(t6);
            if is_move {
                self.exchange(t1, t2, t4, t3);
                self.exchange(t1, t4, t6, t5);
            }
            return is_move;
        }
        // The first exchange alone would cut t2 to t3 off as a loop, so t5 must open that.
        if !self.is_between(t2, t5, t3, way) {
            return false;
        }
        let (after, before) = (self.next(t5, way), self.next(t5, !way));
        if gains(after) {
            self.swap_stretches([t1, t2, t5, after, t3, t4]);
        } else if t5 != t2 && gains(before) {
            self.exchange(t1, t2, before, t5);
            self.exchange(t2, t5, t3, t4);
        } else {
            return false;
        }
        true
    }

    /// Turns a, b..c, d..e, f into a, d..e, b..c, f.
    fn swap_stretches(&mut self, [a, b, c, d, e, f]: [usize; 6]) {
        self.exchange(a, b, e, f);
        self.exchange(a, e, d, c);
        self.exchange(e, c, b, f);
    }

    /// Improves the tour until no move does.
    pub fn descend(&mut self) {
        while let Some(city) = self.queue.pop_front() {
            self.is_queued[city] = false;
            self.steps += 1;
            self.improve_at(city);
        }
    }

    /// Swaps two neighbouring stretches at random, and descends from there. A longer tour is taken back.
    pub fn kick(&mut self, rng: &mut Rng) {
        let (count, before) = (self.order.len(), self.length);
        let (start, longest) = (rng.below(count), ((count - 2) / 2).min(LONGEST_KICK));
        let (first, second) = (1 + rng.below(longest), 1 + rng.below(longest));
        self.reversals.clear();
        self.swap_stretches(
            [0, 1, first, first + 1, first + second, first + second + 1]
                .map(|offset| self.order[(start + offset) % count]),
        );
        self.descend();
        if self.length > before {
            while let Some((first, length)) = self.reversals.pop() {
                self.reverse(first, length);
            }
            self.length = before;
        }
    }
}
