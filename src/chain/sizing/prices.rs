//! The search's price on each limit's excess.
//!
//! At the true cost of overtime no move could cross a full period. So each limit has a price of its
//! own, which rises while it is exceeded and falls while it is not, and so hovers near its worth.

use super::params;
use super::solution::Solution;

impl Solution<'_> {
    /// One step for every price. Towards the end of a run they stop falling, so that it ends within its limits.
    /// None falls below `floor` times its first value, or rises above the true cost.
    pub fn adapt_prices(&mut self, progress: f64, floor: f64) {
        let fading = (progress / params::FALL_ENDS).powf(params::FALL_SHAPE).min(1.0);
        let fall = 1.0 - params::PRICE_FALL * (1.0 - fading);
        for ((price, limit), &load) in self.prices.iter_mut().zip(&self.problem.limits).zip(&self.loads) {
            let factor = if limit.excess(load) > 0.0 { 1.0 + params::PRICE_RISE } else { fall };
            *price = (*price * factor).max(floor * limit.first_price).min(limit.excess_cost);
        }
    }
}
