//! The figures of a seat's chart: its gain round by round, with the drafts and the offers around it.

use super::SeatView;
use crate::negotiation::{Kind, Money};

/// A round's drafts stand side by side in this part of its width, clear of the steps at both ends.
const DRAFTS_START: f64 = 0.05;
const DRAFTS_WIDTH: f64 = 0.8;
/// Later drafts share the last place.
const DRAFT_PLACES: usize = 24;
/// While a ballot is open, the chart ends at this multiple of the best offer. A far target would flatten the offers.
const HEADROOM: f64 = 1.3;

/// A point is a number of rounds and a gain over planning alone.
pub struct GainCurve {
    pub agreement: Vec<(f64, f64)>,
    /// The proposals of the open ballot.
    pub offers: Vec<(f64, f64)>,
    pub drafts: Vec<(f64, f64)>,
    /// The target, and whether it is in sight. At the full level it is for a mean, which is no height in this chart.
    pub target: Option<(Money, bool)>,
}

impl GainCurve {
    pub const TITLE: &str = "Your gain over planning alone";

    /// `None` until planning alone is known.
    pub fn of<K: Kind>(view: &SeatView<K>) -> Option<Self> {
        let (alone, start) = view.alone.as_ref().zip(view.start())?;
        let mut agreement = vec![(0.0, view.gain(start).amount())];
        let mut offers = Vec::new();
        for (index, round) in view.rounds.iter().enumerate() {
            let end = index as f64 + 1.0;
            agreement.push((end, view.gain(&round.before).amount()));
            agreement.push((end, view.gain(round.after()).amount()));
            if !round.is_closed {
                offers.extend(round.proposals.iter().map(|proposal| (end, view.gain(&proposal.position).amount())));
            }
        }
        let best_offer = offers.iter().map(|offer| offer.1).fold(0.0, f64::max);
        let ceiling = if best_offer > 0.0 { HEADROOM * best_offer } else { f64::INFINITY };
        let mut drafts = drafts(view, alone.cost);
        drafts.retain(|draft| draft.1 <= ceiling);
        let target = view.target().filter(|_| view.full.is_none()).map(|target| (target, target.amount() <= ceiling));
        Some(Self { agreement, offers, drafts, target })
    }
}

/// The drafts of every round, and of the search that is under way.
fn drafts<K: Kind>(view: &SeatView<K>, cost_alone: Money) -> Vec<(f64, f64)> {
    let by_round = view.rounds.iter().map(|round| &round.drafts).chain([&view.drafts]);
    let mut points = Vec::new();
    for (round, costs) in by_round.enumerate() {
        for (number, &cost) in costs.iter().enumerate() {
            let offset = DRAFTS_WIDTH * number.min(DRAFT_PLACES) as f64 / DRAFT_PLACES as f64;
            points.push((round as f64 + DRAFTS_START + offset, (cost_alone - cost).amount()));
        }
    }
    points
}
