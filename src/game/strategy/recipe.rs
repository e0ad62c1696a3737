//! Ways to play that need no thought: they read no plan, and weigh no answer.

use std::sync::Arc;

use super::player::Player;
use crate::game::{Move, Offer, OfferDraft, ProposalView, SeatCommand};
use crate::negotiation::{Author, Kind, Money, Stance, Violation};

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Recipe {
    pub margin: u32,
    /// It offers a proposal's plan again, asking this many percent more for itself, once for each figure above 0.
    pub counters: [u32; 2],
    /// Whether it counters the proposal with the largest step, and not the first.
    pub is_bold: bool,
    /// Whether it follows a counter-proposal with one that gives each party what it said it lacks.
    pub meets_answers: bool,
    pub tells: bool,
    /// Whether it vetoes everything before the last round.
    pub holds_out: bool,
}

impl Recipe {
    pub const APPROVE: Self =
        Self { margin: 0, counters: [0; 2], is_bold: false, meets_answers: false, tells: false, holds_out: false };
    pub const PAD_AND_COUNTER: Self = Self { margin: 20, counters: [20, 0], ..Self::APPROVE };
    pub const PAD_GREEDILY: Self = Self { margin: 200, ..Self::APPROVE };
    pub const HOLD_OUT: Self = Self { holds_out: true, ..Self::APPROVE };
    pub const TELL: Self = Self { tells: true, ..Self::APPROVE };
    /// As good as any of [`Recipe::variants`] that heeds no answer. Those that tell score nearly alike.
    pub const TUNED: Self = Self { counters: [50, 15], is_bold: true, tells: true, ..Self::APPROVE };
    /// The best of them all on the bundled scenarios: it asks too much in order to hear everybody's price.
    pub const PROBE: Self = Self { counters: [150, 0], meets_answers: true, ..Self::TUNED };

    /// The recipes among which the best is sought.
    pub fn variants() -> Vec<Self> {
        let mut variants = Vec::new();
        for counters in [[20, 0], [40, 0], [50, 15], [80, 30]] {
            for (margin, tells) in [(0, false), (0, true), (5, true)] {
                variants.push(Self { margin, counters, is_bold: true, tells, ..Self::APPROVE });
            }
        }
        for (demand, tells) in [50, 100, 150, 250].into_iter().flat_map(|demand| [(demand, false), (demand, true)]) {
            variants.push(Self { counters: [demand, 0], tells, ..Self::PROBE });
        }
        variants
    }

    pub fn describe(self) -> String {
        let mut steps = Vec::new();
        if self.margin > 0 {
            steps.push(format!("pad by {}%", self.margin));
        }
        if self.tells {
            steps.push("tell every concern".to_owned());
        }
        let counters: Vec<String> =
            self.counters.iter().filter(|&&more| more > 0).map(|more| format!("+{more}%")).collect();
        if !counters.is_empty() {
            steps.push(format!(
                "counter{} for {}",
                if self.is_bold { " on the boldest plan" } else { "" },
                counters.join(" and ")
            ));
        }
        if self.meets_answers {
            steps.push("pay what the others lack".to_owned());
        }
        if self.holds_out {
            steps.push("hold out until the last round".to_owned());
        }
        if steps.is_empty() { "approve every gain".to_owned() } else { steps.join(", ") }
    }

    pub(super) fn brief<K: Kind>(self, player: &mut Player<'_, K>) -> Result<(), Violation> {
        player.send(SeatCommand::Instruct(Stance { margin: self.margin, ..player.view().stance }))
    }

    pub(super) fn play_round<K: Kind>(self, player: &mut Player<'_, K>) -> Result<(), Violation> {
        let view = player.view();
        let Some(ballot) = view.ballot() else { return Ok(()) };
        if self.tells && view.round == 1 {
            for concern in 0..view.concerns().len() {
                player.make(Move::Tell(concern));
            }
        }
        let boldest = ballot.proposals.iter().max_by_key(|proposal| proposal.even_gain);
        if let Some(base) = if self.is_bold { boldest } else { ballot.proposals.first() } {
            for more in self.counters.into_iter().filter(|&more| more > 0) {
                let gain = base.even_gain.scaled(1.0 + f64::from(more) / 100.0);
                let payment = base.position.cost - ballot.before.net_cost() + gain;
                let plan = K::Plan::clone(&base.position.plan);
                player.make(Move::Offer(Offer { plan, payment, base: None, extras: Vec::new() }));
            }
        }
        if self.meets_answers {
            Self::meet_answers(player);
        }
        let view = player.view();
        let Some(ballot) = view.ballot() else { return Ok(()) };
        let refuses_all = self.holds_out && view.round < view.rules.rounds;
        let approves = |proposal: &ProposalView<K::Plan>| {
            !refuses_all
                && (proposal.author == Author::Counter(view.me) && !self.meets_answers
                    || ballot.gain(&proposal.position) >= Money::ZERO)
        };
        player.vote(view.round, ballot.proposals.iter().map(approves).collect())
    }

    fn meet_answers<K: Kind>(player: &mut Player<'_, K>) {
        let view = player.view();
        let Some(ballot) = view.ballot() else { return };
        if let Some(own) = ballot.proposals.iter().position(|proposal| proposal.author == Author::Counter(view.me)) {
            let mut draft = OfferDraft::new(&view, ballot, Arc::clone(&ballot.proposals[own].position.plan), own);
            draft.meet_answers(&view);
            // Refused if nobody lacked anything, or no move is left.
            player.send(draft.command(&view)).ok();
        }
    }
}
