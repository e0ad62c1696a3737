//! A player who reads the plans, asks, edits and adapts.
//!
//! It learns what multiple of an even share each party needs, and offers the plan that is best for it at just those
//! shares. It does not pad, so its even gain from a plan is everybody's even share.

use super::player::Player;
use crate::game::{Heard, Move, Offer, RoundView, SeatView, Talk};
use crate::negotiation::{Author, Kind, Money, PartyId, Violation};

/// What a party that has not answered yet is taken to need, in even shares.
const FIRST_GUESS: f64 = 0.85;
/// Parties give way as time passes, by about this many even shares over the whole game.
const GIVING_WAY: f64 = 0.2;
/// Offered on top of what a party is thought to need, since a refused offer is remembered.
const CUSHION: f64 = 0.03;
/// A reworking is taken to cost the others as much again as it costs this seat, or at least this part of the step.
const LEAST_REWORK_COST: f64 = 0.1;
/// A need beyond this many even shares belongs to one plan, and says little of the next.
const MOST_NEED: f64 = 1.3;
/// An offer is made if it brings this much of the best proposal, which may well not pass.
const WORTH_OFFERING: f64 = 0.7;
/// Covers the rounding of a split.
const SPARE_CENTS: i64 = 3;
/// It pays for winning a concern at most this much of its worth, since a later draft may bring it for nothing.
const WINNING_WEIGHT: f64 = 0.7;
/// It tells no more once the table has charged this much of a concern's worth.
const DEAREST_CHARGE: f64 = 0.6;
/// With fewer rounds left, a concern that is told has too little time to pay.
const ROUNDS_FOR_TELLING: usize = 3;

/// Switching one of these off shows what it is worth.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Attentive {
    pub reads_plans: bool,
    pub asks: bool,
    pub offers: bool,
    pub tells: bool,
    pub audits: bool,
}

impl Attentive {
    pub const WHOLE: Self = Self { reads_plans: true, asks: true, offers: true, tells: true, audits: true };
}

/// What it has learned of another party.
#[derive(Debug, Clone, Copy)]
struct Guess {
    need: f64,
    /// The round of its last answer with a figure.
    heard_in: Option<usize>,
}

/// A plan that it could offer, with what it expects of it.
struct Prospect<P> {
    plan: P,
    cost: Money,
    even_share: Money,
    /// What the seat's concerns add.
    concerns: Money,
    is_reworked: bool,
}

pub(super) struct Mind {
    style: Attentive,
    guesses: Vec<Guess>,
}

impl Mind {
    pub fn new(style: Attentive, parties: usize) -> Self {
        Self { style, guesses: vec![Guess { need: FIRST_GUESS, heard_in: None }; parties] }
    }

    pub fn play_round<K: Kind>(&mut self, player: &mut Player<'_, K>) -> Result<(), Violation> {
        let view = player.view();
        self.guesses.iter_mut().for_each(|guess| guess.need -= GIVING_WAY / view.rules.rounds as f64);
        // A reworked plan is offered blind, and so may need both moves.
        if let Some(suspect) = self.suspect(&view)
            && !self.prospects(&view).first().is_some_and(|prospect| prospect.is_reworked)
        {
            player.make(Move::Audit(suspect));
        }
        let view = player.view();
        let prospects = self.prospects(&view);
        if let Some(concern) = self.concern_to_tell(&view, prospects.first()) {
            player.make(Move::Tell(concern));
        }
        if player.view().moves_left() > 1 && prospects.first().is_some_and(|prospect| !prospect.is_reworked) {
            self.ask(player);
        }
        for prospect in prospects {
            if player.view().moves_left() == 0 || self.bargain(player, &prospect) {
                break;
            }
        }
        self.vote(player)
    }

    /// A party whose prices are said to look high, unless an audit has shown what it is.
    fn suspect<K: Kind>(&self, view: &SeatView<K>) -> Option<PartyId> {
        let heard = &view.full.as_ref().filter(|_| self.style.audits)?.heard;
        let is_known = |suspect: PartyId| {
            heard.iter().any(|heard| matches!(heard.talk, Talk::Audited { party, .. } if party == suspect))
        };
        heard.iter().find_map(|heard| match heard.talk {
            Talk::Rumour { about } if heard.round == view.round && about != view.me && !is_known(about) => Some(about),
            _ => None,
        })
    }

    /// What the seat's concerns add to a plan over what stands, as far as it looks.
    fn concerns<K: Kind>(&self, view: &SeatView<K>, ballot: &RoundView<K::Plan>, plan: &K::Plan) -> Money {
        let read = view.concerns().iter().filter(|_| self.style.reads_plans);
        let gains = read.map(|own| own.concern.gain(&*view.model, plan, &ballot.before.plan));
        gains.map(|gain| gain.min(gain.scaled(WINNING_WEIGHT))).sum()
    }

    /// The even shares that are left for the seat once the others have what they need.
    fn own_shares<K: Kind>(&self, view: &SeatView<K>) -> f64 {
        1.0 + view.others().map(|party| 1.0 - self.guesses[party].need - CUSHION).sum::<f64>()
    }

    /// The ballot's plans, as they are and reworked for the seat's concerns, the best first.
    fn prospects<K: Kind>(&self, view: &SeatView<K>) -> Vec<Prospect<K::Plan>> {
        let (Some(ballot), true) = (view.ballot(), self.style.offers) else { return Vec::new() };
        let all: Vec<usize> = (0..view.concerns().len()).filter(|_| self.style.reads_plans).collect();
        let choices: Vec<&[usize]> = all.chunks(1).chain((all.len() > 1).then_some(&all[..])).collect();
        let mut prospects = Vec::new();
        for proposal in &ballot.proposals {
            let (plan, cost, even_share) =
                (K::Plan::clone(&proposal.position.plan), proposal.position.cost, proposal.even_gain);
            for reworked in
                choices.iter().filter_map(|wanted| view.reworked(&plan, wanted)).filter(|near| *near != plan)
            {
                let new_cost = view.cost_of(&reworked);
                let of_others = (new_cost - cost)
                    .abs()
                    .scaled(1.0 / view.parties.len() as f64)
                    .max(even_share.scaled(LEAST_REWORK_COST));
                let even_share = even_share - (new_cost - cost).scaled(1.0 / view.parties.len() as f64) - of_others;
                let concerns = self.concerns(view, ballot, &reworked);
                prospects.push(Prospect { plan: reworked, cost: new_cost, even_share, concerns, is_reworked: true });
            }
            let concerns = self.concerns(view, ballot, &plan);
            prospects.push(Prospect { plan, cost, even_share, concerns, is_reworked: false });
        }
        prospects.sort_by_key(|prospect| -(self.expected_gain(view, prospect.even_share) + prospect.concerns));
        prospects
    }

    /// Where a plan saves less than what stands, the seat must make everybody whole.
    fn expected_gain<K: Kind>(&self, view: &SeatView<K>, even_share: Money) -> Money {
        even_share.scaled(if even_share > Money::ZERO { self.own_shares(view) } else { view.parties.len() as f64 })
    }

    /// The most valuable concern that it cannot get by itself. Without reading plans it knows only what stands.
    fn concern_to_tell<K: Kind>(&self, view: &SeatView<K>, prospect: Option<&Prospect<K::Plan>>) -> Option<usize> {
        let ballot = view.ballot()?;
        if !self.style.tells || view.round + ROUNDS_FOR_TELLING > view.rules.rounds {
            return None;
        }
        let is_dear = |heard: &Heard| match &heard.talk {
            Talk::Told { by, concern, charges } if *by == view.me => {
                charges.iter().copied().sum::<Money>() > view.concerns()[*concern].concern.worth.scaled(DEAREST_CHARGE)
            }
            _ => false,
        };
        if view.full.as_ref()?.heard.iter().any(is_dear) {
            return None;
        }
        let plan = match prospect {
            Some(prospect) if self.style.reads_plans => &prospect.plan,
            _ => &*ballot.before.plan,
        };
        let open = view
            .concerns()
            .iter()
            .enumerate()
            .filter(|(_, own)| !own.is_told && !own.concern.holds(&*view.model, plan));
        open.max_by_key(|(_, own)| own.concern.worth).map(|(index, _)| index)
    }

    /// Asks the party that it has not heard from for longest about the mediator's proposal, whose split is even.
    fn ask<K: Kind>(&mut self, player: &mut Player<'_, K>) {
        let view = player.view();
        let first = view.ballot().and_then(|ballot| ballot.proposals.first());
        let Some(even_share) = first.filter(|first| first.author == Author::Mediator).map(|first| first.even_gain)
        else {
            return;
        };
        let stalest = view.others().min_by_key(|&party| self.guesses[party].heard_in);
        if let Some(party) = stalest.filter(|&party| self.style.asks && self.guesses[party].heard_in.is_none())
            && player.make(Move::Ask { party, proposal: 0 })
        {
            self.learn(&player.view(), party, 0, (even_share, even_share));
        }
    }

    /// Takes in a party's answer on a proposal that gave it `share`. Returns what it still needs.
    fn learn<K: Kind>(
        &mut self,
        view: &SeatView<K>,
        party: PartyId,
        proposal: usize,
        (share, even_share): (Money, Money),
    ) -> Money {
        let Some(answer) = view.full.as_ref().and_then(|full| full.answer(view.round, party, proposal)) else {
            return Money::ZERO;
        };
        if let (Some(need), None, true) = (answer.need, answer.concern, even_share > Money::ZERO) {
            let need = (share + need).share_of(even_share).clamp(0.0, MOST_NEED);
            self.guesses[party] = Guess { need, heard_in: Some(view.round) };
        }
        answer.need.unwrap_or_default()
    }

    /// Offers the plan at the shares that it expects to pass. If they do not, it pays what is lacking.
    /// Returns whether everybody would sign.
    fn bargain<K: Kind>(&mut self, player: &mut Player<'_, K>, prospect: &Prospect<K::Plan>) -> bool {
        let view = player.view();
        let Some(ballot) = view.ballot() else { return false };
        let fallback = (0..ballot.proposals.len())
            .filter(|&index| ballot.proposals[index].author != Author::Counter(view.me))
            .map(|index| self.value(&view, ballot, index))
            .max()
            .unwrap_or_default();
        let mut shares = self.shares(&view, prospect.even_share);
        let mut gain = self.expected_gain(&view, prospect.even_share);
        for _ in 0..view.moves_left() {
            let index = player.view().ballot().map_or(0, |ballot| ballot.proposals.len());
            let payment = prospect.cost - ballot.before.net_cost() + gain;
            let offer = Offer { plan: prospect.plan.clone(), payment, base: None, extras: shares.clone() };
            if gain + prospect.concerns <= fallback.scaled(WORTH_OFFERING) || !player.make(Move::Offer(offer)) {
                return false;
            }
            let view = player.view();
            let Some(even_share) = view.ballot().map(|ballot| ballot.proposals[index].even_gain) else { return false };
            let whole = even_share.scaled(view.parties.len() as f64);
            let rest = (whole - gain - shares.iter().copied().sum()).among_others(view.me.0, view.parties.len());
            let (enough, mut is_signed) = (self.shares(&view, even_share), true);
            for party in view.others() {
                let share = shares[party] + rest[party];
                let lack = self.learn(&view, party, index, (share, even_share));
                is_signed &= lack <= Money::ZERO;
                shares[party] = if lack > Money::ZERO {
                    share + lack + Money::from_cents(SPARE_CENTS)
                } else {
                    share.min(enough[party])
                };
            }
            if is_signed {
                return true;
            }
            gain = whole - shares.iter().copied().sum();
        }
        false
    }

    /// What it expects each of the others to need of a plan.
    fn shares<K: Kind>(&self, view: &SeatView<K>, even_share: Money) -> Vec<Money> {
        let share = |party: PartyId| if party == view.me { 0.0 } else { self.guesses[party].need + CUSHION };
        PartyId::all(view.parties.len()).map(|party| even_share.max(Money::ZERO).scaled(share(party))).collect()
    }

    fn value<K: Kind>(&self, view: &SeatView<K>, ballot: &RoundView<K::Plan>, index: usize) -> Money {
        let position = &ballot.proposals[index].position;
        ballot.gain(position) + self.concerns(view, ballot, &position.plan)
    }

    fn vote<K: Kind>(&self, player: &mut Player<'_, K>) -> Result<(), Violation> {
        let view = player.view();
        let Some(ballot) = view.ballot() else { return Ok(()) };
        player.vote(
            view.round,
            (0..ballot.proposals.len()).map(|index| self.value(&view, ballot, index) >= Money::ZERO).collect(),
        )
    }
}
