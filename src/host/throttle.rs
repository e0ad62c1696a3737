//! Bounds the connections, and slows down whoever guesses codes without ever locking anybody out.

use std::collections::HashMap;
use std::net::IpAddr;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Connections that have yet to give a code: in all, and from one address. A whole room can share an address.
const MOST_WAITING: usize = 256;
const MOST_WAITING_PER_ADDRESS: usize = 64;
/// The wait before an address's next attempt is answered grows by this much with each wrong code, up to a limit.
const DELAY_STEP: Duration = Duration::from_millis(200);
const LONGEST_DELAY: Duration = Duration::from_secs(3);
/// Wrong codes are forgotten once an address has sent none for this long.
const FORGET_AFTER: Duration = Duration::from_secs(60);
const MOST_REMEMBERED: usize = 4_096;

#[derive(Default)]
struct Counts {
    waiting: HashMap<IpAddr, usize>,
    wrong: HashMap<IpAddr, (u32, Instant)>,
}

#[derive(Clone, Default)]
pub struct Throttle(Arc<Mutex<Counts>>);

/// A place among the connections that have yet to give a code.
pub struct Permit {
    throttle: Throttle,
    address: IpAddr,
}

impl Throttle {
    fn counts(&self) -> MutexGuard<'_, Counts> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Notes an attempt, and says how long its answer must wait. A right code waits too, or the
    /// lack of a quick yes would give a wrong one away.
    pub fn attempt(&self, address: IpAddr, is_right: bool) -> Duration {
        let wrong = &mut self.counts().wrong;
        wrong.retain(|_, (_, last)| last.elapsed() < FORGET_AFTER);
        let is_overrun = wrong.len() >= MOST_REMEMBERED;
        let count = wrong.get(&address).map_or(0, |entry| entry.0);
        if !is_right && (count > 0 || !is_overrun) {
            wrong.insert(address, (count.saturating_add(1), Instant::now()));
        }
        if is_overrun { LONGEST_DELAY } else { DELAY_STEP.saturating_mul(count).min(LONGEST_DELAY) }
    }

    pub fn admit(&self, address: IpAddr) -> Option<Permit> {
        let waiting = &mut self.counts().waiting;
        let has_room = waiting.values().sum::<usize>() < MOST_WAITING
            && waiting.get(&address).is_none_or(|&count| count < MOST_WAITING_PER_ADDRESS);
        if !has_room {
            return None;
        }
        *waiting.entry(address).or_default() += 1;
        Some(Permit { throttle: self.clone(), address })
    }
}

impl Permit {
    pub fn attempt(&self, is_right: bool) -> Duration {
        self.throttle.attempt(self.address, is_right)
    }
}

impl Drop for Permit {
    fn drop(&mut self) {
        let waiting = &mut self.throttle.counts().waiting;
        waiting.entry(self.address).and_modify(|count| *count -= 1);
        waiting.retain(|_, count| *count > 0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_guesser_is_slowed_and_bounded_but_nobody_is_locked_out() {
        let (throttle, guesser, other) =
            (Throttle::default(), IpAddr::from([127, 0, 0, 2]), IpAddr::from([127, 0, 0, 3]));
        let permits: Vec<Permit> = std::iter::from_fn(|| throttle.admit(guesser)).collect();
        assert_eq!(permits.len(), MOST_WAITING_PER_ADDRESS);
        let delays: Vec<Duration> = permits.iter().map(|permit| permit.attempt(false)).collect();
        assert_eq!((delays[0], delays[1], delays[63]), (Duration::ZERO, DELAY_STEP, LONGEST_DELAY));
        assert_eq!(throttle.admit(other).unwrap().attempt(true), Duration::ZERO);
        drop(permits);
        assert_eq!(throttle.admit(guesser).unwrap().attempt(true), LONGEST_DELAY);
    }
}
