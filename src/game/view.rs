//! What one seat may see of a game.
//!
//! These types have no room for another party's costs, payments, brief or persona, nor for a total.
//! The debrief has them, and comes from the owner of the game once it is over.

use std::sync::Arc;

use super::event::vetoers;
use super::full_view::{ConcernView, FullView};
use super::round::Round;
use super::{Cast, Game, Marks, Message, Phase, Rules};
use crate::negotiation::{About, Author, Deal, Kind, Money, Party, PartyId, Reply, Role, Stance};

/// A plan, and what it means for this seat.
#[derive(Debug, Clone)]
pub struct Position<P> {
    pub plan: Arc<P>,
    pub cost: Money,
    /// What the seat receives.
    pub payment: Money,
}

impl<P> Position<P> {
    fn of(deal: &Deal<P>, seat: PartyId) -> Self {
        Self {
            plan: Arc::clone(&deal.priced.plan),
            cost: deal.priced.costs[seat],
            payment: deal.settlement.payment(seat),
        }
    }

    pub fn net_cost(&self) -> Money {
        self.cost - self.payment
    }
}

pub struct ProposalView<P> {
    pub author: Author,
    /// In terms of this seat's own work.
    pub headline: String,
    pub position: Position<P>,
    /// What the seat would gain by its plan if the further saving were split evenly.
    pub even_gain: Money,
    /// How this seat's own numbers would vote, while the ballot is open.
    pub advice: Option<Reply>,
}

pub struct RoundView<P> {
    pub before: Position<P>,
    pub proposals: Vec<ProposalView<P>>,
    /// This seat's net cost under each draft of the round's search.
    pub drafts: Vec<Money>,
    /// Everybody's vote once the ballot is closed; before that only this seat's. Only its own has ranks.
    pub votes: Vec<Option<Cast>>,
    /// This seat's marks, as far as the game knows them, and how often it has had to start its vote again.
    pub marks: Marks,
    pub revision: usize,
    pub was_submitted: bool,
    pub is_closed: bool,
    pub winner: Option<usize>,
}

impl<P> RoundView<P> {
    pub fn after(&self) -> &Position<P> {
        self.winner.map_or(&self.before, |winner| &self.proposals[winner].position)
    }

    /// The proposal at `index` or, where there is none, what stood before the round.
    pub fn position(&self, index: usize) -> &Position<P> {
        self.proposals.get(index).map_or(&self.before, |proposal| &proposal.position)
    }

    /// How much better off than before the round a position leaves this seat.
    pub fn gain(&self, position: &Position<P>) -> Money {
        self.before.net_cost() - position.net_cost()
    }

    pub fn vetoers(&self, proposal: usize) -> Vec<PartyId> {
        vetoers(&self.votes, proposal)
    }
}

pub struct SeatView<K: Kind> {
    pub about: About,
    pub model: Arc<K>,
    pub parties: Vec<Party>,
    pub rules: Rules,
    pub phase: Phase,
    pub round: usize,
    /// The seats that people hold, and those of them who have yet to vote.
    pub people: Vec<PartyId>,
    pub awaited: Vec<PartyId>,
    pub messages: Vec<Message>,
    pub warning: Option<String>,

    pub me: PartyId,
    pub role: Role,
    pub ledger: Arc<K::Ledger>,
    pub stance: Stance,
    pub red_lines: Vec<K::RedLine>,
    pub alone: Option<Position<K::Plan>>,
    /// The agreement, or what stands without one.
    pub standing: Option<Position<K::Plan>>,
    pub rounds: Vec<RoundView<K::Plan>>,
    /// What the seat ends with if nothing more is agreed.
    pub score: Money,
    /// At the full level, once the deal is made.
    pub full: Option<FullView<K::RedLine>>,
    /// This seat's net cost under each draft of the search that is under way.
    pub drafts: Vec<Money>,
}

impl<K: Kind> SeatView<K> {
    pub fn ballot(&self) -> Option<&RoundView<K::Plan>> {
        self.rounds.last().filter(|round| !round.is_closed)
    }

    /// A proposal of the open ballot or, where there is no such, what stands.
    pub fn proposal_or_standing(&self, index: usize) -> Option<&Position<K::Plan>> {
        self.ballot().map(|ballot| ballot.position(index)).or(self.standing.as_ref())
    }

    pub fn closed_rounds(&self) -> &[RoundView<K::Plan>] {
        &self.rounds[..self.rounds.len() - usize::from(self.ballot().is_some())]
    }

    /// What stood before the first round.
    pub fn start(&self) -> Option<&Position<K::Plan>> {
        self.rounds.first().map(|round| &round.before).or(self.standing.as_ref())
    }

    pub fn has_payments(&self) -> bool {
        self.rules.terms.mechanism.has_payments()
    }

    /// The gain that the seat is asked for. Without payments there is no bargaining for it, and so none.
    pub fn target(&self) -> Option<Money> {
        let is_dealt = self.rules.level.is_basic() || self.full.is_some();
        if self.has_payments() && is_dealt { self.role.target } else { None }
    }

    pub fn concerns(&self) -> &[ConcernView<K::RedLine>] {
        self.full.as_ref().map_or(&[], |full| &full.concerns)
    }

    /// The places of those that it has not told.
    pub fn untold(&self) -> Vec<usize> {
        (0..self.concerns().len()).filter(|&index| !self.concerns()[index].is_told).collect()
    }

    /// What the seat's concerns add to a round that runs on `plan`, over one that runs on `other`.
    pub fn concerns_gain(&self, plan: &K::Plan, other: &K::Plan) -> Money {
        self.concerns().iter().map(|own| own.concern.gain(&*self.model, plan, other)).sum()
    }

    /// At the basic level the counter-proposal is the one move.
    pub fn moves_left(&self) -> usize {
        let is_free = |ballot: &RoundView<K::Plan>| {
            ballot.proposals.iter().all(|proposal| proposal.author != Author::Counter(self.me))
        };
        self.full.as_ref().map_or(usize::from(self.ballot().is_some_and(is_free)), |full| full.moves_left)
    }

    pub fn others(&self) -> impl Iterator<Item = PartyId> {
        PartyId::all(self.parties.len()).filter(|&party| party != self.me)
    }

    /// An edit of `base` that breaks a rule, made valid by moving other work.
    pub fn mended(&self, base: &K::Plan, edited: &K::Plan) -> Option<K::Plan> {
        self.model.mended(base, edited).filter(|mended| self.model.check(mended).is_ok())
    }

    /// The concerns that a plan could be reworked for: all that it breaks, and then each alone.
    pub fn ways_to_rework(&self, plan: &K::Plan) -> Vec<Vec<usize>> {
        let own = self.concerns();
        let broken: Vec<usize> =
            (0..own.len()).filter(|&index| !own[index].concern.holds(&*self.model, plan)).collect();
        let each = broken.iter().map(|&index| vec![index]);
        (broken.len() > 1).then(|| broken.clone()).into_iter().chain(each).collect()
    }

    /// A valid plan near `plan` in which some of the seat's concerns hold, and those that hold there still do.
    pub fn reworked(&self, plan: &K::Plan, wanted: &[usize]) -> Option<K::Plan> {
        let mut lines = self.red_lines.clone();
        for (index, ConcernView { concern, .. }) in self.concerns().iter().enumerate() {
            if wanted.contains(&index) || concern.holds(&*self.model, plan) {
                lines.extend(concern.lines.iter().cloned());
            }
        }
        self.model.keeping(plan, &lines).filter(|near| self.model.check(near).is_ok())
    }

    /// What a valid plan costs this seat.
    pub fn cost_of(&self, plan: &K::Plan) -> Money {
        Money::round(self.model.statement(&self.ledger, plan).iter().map(|line| line.1).sum())
    }

    /// Whether this seat has a ballot to fill in.
    pub fn must_vote(&self) -> bool {
        self.awaited.contains(&self.me)
    }

    /// Whether a person has ever marked a ballot at this seat.
    pub fn has_taken_part(&self) -> bool {
        self.rounds.iter().any(|round| !round.marks.is_blank())
    }

    /// How much better off than alone a position leaves this seat.
    pub fn gain(&self, position: &Position<K::Plan>) -> Money {
        self.alone.as_ref().map_or(Money::ZERO, |alone| alone.cost - position.net_cost())
    }

    /// A party's name, or "You".
    pub fn name(&self, party: PartyId) -> &str {
        if party == self.me { "You" } else { &self.parties[party].name }
    }

    pub fn names(&self, parties: &[PartyId]) -> Vec<&str> {
        parties.iter().map(|&party| self.name(party)).collect()
    }
}

impl<K: Kind> Game<K> {
    pub fn view(&self, me: PartyId) -> SeatView<K> {
        let case = &self.case;
        SeatView {
            about: case.about.clone(),
            model: Arc::clone(&case.model),
            parties: case.parties.clone(),
            rules: self.rules,
            phase: self.phase(),
            round: self.round_number(),
            people: self.people(),
            awaited: self.awaited(),
            messages: self.messages.clone(),
            warning: None,
            me,
            role: case.roles[me].clone(),
            ledger: Arc::clone(&case.ledgers[me]),
            stance: self.seats[me].stance,
            red_lines: self.seats[me].red_lines.clone(),
            alone: self.baseline.as_ref().map(|baseline| Position::of(&Deal::unpaid(baseline.alone.clone()), me)),
            standing: self.standing().map(|deal| Position::of(deal, me)),
            rounds: self.rounds.iter().map(|round| self.round_view(round, me)).collect(),
            score: self.score(me),
            full: self.full_view(me),
            drafts: Vec::new(),
        }
    }

    fn round_view(&self, round: &Round<K::Plan>, me: PartyId) -> RoundView<K::Plan> {
        let voter = if round.is_closed { None } else { self.voter(me) };
        let proposals = round.proposals.iter().zip(&round.titles).map(|(proposal, titles)| ProposalView {
            author: proposal.author,
            headline: titles[me].clone(),
            even_gain: proposal.deal.even_gain(&round.before, me),
            position: Position::of(&proposal.deal, me),
            advice: voter.as_ref().map(|voter| match self.crosses(me, &proposal.deal.priced.plan) {
                true => Reply::RedLine,
                false => voter.reply(proposal),
            }),
        });
        let visible = |seat: PartyId| {
            let mut cast = round.votes[seat].clone()?;
            if seat == me {
                return Some(cast);
            }
            // A bot ranks by its true costs.
            cast.vote.ranks.clear();
            round.is_closed.then_some(cast)
        };
        RoundView {
            before: Position::of(&round.before, me),
            proposals: proposals.collect(),
            drafts: round.drafts.iter().map(|costs| costs[me]).collect(),
            votes: self.case.party_ids().map(visible).collect(),
            marks: round.marks[me].clone(),
            revision: round.revisions[me],
            was_submitted: round.was_submitted[me],
            is_closed: round.is_closed,
            winner: round.winner,
        }
    }
}
