//! The tasks as the searches read them.

use super::{Leg, Task};

/// Times in millionths, and precedence in both directions. Tasks are in an order that keeps to it.
#[derive(Debug)]
pub struct Graph {
    pub times: Vec<i64>,
    pub total: i64,
    /// Every load is a multiple of this.
    pub step: i64,
    /// By leg: the tasks that must be placed first when a task goes on that leg, and those that it frees.
    pub waits_for: [Vec<Vec<usize>>; 2],
    /// By leg: a task's time plus that of everything it holds up. For the front leg this is the
    /// forward positional weight of the thesis (equation 4.1), for the back leg the backward one (4.2).
    pub weights: [Vec<i64>; 2],
}

impl Graph {
    pub fn new(tasks: &[Task]) -> Self {
        let times: Vec<i64> = tasks.iter().map(|task| task.time.0).collect();
        let before: Vec<Vec<usize>> =
            tasks.iter().map(|task| task.after.iter().map(|first| first.0).collect()).collect();
        let mut followers = vec![Vec::new(); tasks.len()];
        for (task, firsts) in before.iter().enumerate() {
            firsts.iter().for_each(|&first| followers[first].push(task));
        }
        let weights = [reach(&times, &followers, (0..tasks.len()).rev()), reach(&times, &before, 0..tasks.len())];
        let step = times.iter().fold(0, |step, &time| gcd(step, time)).max(1);
        Self { total: times.iter().sum(), step, times, waits_for: [before, followers], weights }
    }

    pub fn len(&self) -> usize {
        self.times.len()
    }

    /// The tasks that may become ready on a leg once `task` is placed there.
    #[inline]
    pub fn frees(&self, task: usize, leg: Leg) -> &[usize] {
        &self.waits_for[1 - leg as usize][task]
    }
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// Each task's time plus the times of all that it reaches over `links`. `order` visits those first.
fn reach(times: &[i64], links: &[Vec<usize>], order: impl Iterator<Item = usize>) -> Vec<i64> {
    let words = times.len().div_ceil(64);
    let (mut sets, mut sums) = (vec![0u64; words * times.len()], times.to_vec());
    let mut set = vec![0u64; words];
    for task in order {
        // Start from the heaviest neighbour's sum, and add only what it does not reach.
        let Some(&main) = links[task].iter().max_by_key(|&&other| sums[other]) else {
            sets[task * words + task / 64] |= 1 << (task % 64);
            continue;
        };
        set.copy_from_slice(&sets[main * words..][..words]);
        sums[task] += sums[main];
        for &other in &links[task] {
            for (word, (known, &more)) in set.iter_mut().zip(&sets[other * words..][..words]).enumerate() {
                let mut new = more & !*known;
                *known |= more;
                while new != 0 {
                    sums[task] += times[64 * word + new.trailing_zeros() as usize];
                    new &= new - 1;
                }
            }
        }
        set[task / 64] |= 1 << (task % 64);
        sets[task * words..][..words].copy_from_slice(&set);
    }
    sums
}
