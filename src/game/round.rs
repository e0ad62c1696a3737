//! One round of a game: its ballot, and what has been said, marked and cast.

use super::event::{Cast, CastBy, vetoers};
use super::marks::Marks;
use super::talk::Talk;
use crate::negotiation::{Author, Deal, Kind, Money, PartyId, Proposal, Stance, title_after};

pub(super) struct Round<P> {
    /// What stood when the round began.
    pub before: Deal<P>,
    pub proposals: Vec<Proposal<P>>,
    /// For each proposal, its title as each party reads it.
    pub titles: Vec<Vec<String>>,
    pub drafts: Vec<Vec<Money>>,
    /// The instructions under which its ballot was priced.
    pub stances: Vec<Stance>,
    pub talk: Vec<Talk>,
    pub votes: Vec<Option<Cast>>,
    pub marks: Vec<Marks>,
    /// For each seat, how often it has had to start its vote again. A vote on an earlier state is stale.
    pub revisions: Vec<usize>,
    /// For each seat, whether its person has submitted a vote, though they may have to again.
    pub was_submitted: Vec<bool>,
    pub is_closed: bool,
    pub winner: Option<usize>,
}

impl<P> Round<P> {
    /// A round with an empty ballot.
    pub fn new(before: Deal<P>, drafts: Vec<Vec<Money>>, stances: Vec<Stance>) -> Self {
        let seats = before.priced.costs.len();
        Self {
            before,
            proposals: Vec::new(),
            titles: Vec::new(),
            drafts,
            stances,
            talk: Vec::new(),
            votes: vec![None; seats],
            marks: vec![Marks::default(); seats],
            revisions: vec![0; seats],
            was_submitted: vec![false; seats],
            is_closed: false,
            winner: None,
        }
    }

    /// Puts a proposal on the ballot, on which everybody then votes anew.
    pub fn table<K: Kind<Plan = P>>(&mut self, model: &K, proposal: Proposal<P>) {
        let title = |reader: PartyId| {
            let plans = self.proposals.iter().map(|other| &*other.deal.priced.plan);
            let earlier: Vec<(&P, &str)> =
                plans.zip(self.titles.iter().map(|titles| titles[reader].as_str())).collect();
            title_after(model, (&self.before.priced.plan, &proposal.deal.priced.plan), &earlier, Some(reader))
        };
        self.titles.push(PartyId::all(self.votes.len()).map(title).collect());
        for (seat, marks) in PartyId::all(self.votes.len()).zip(&mut self.marks) {
            let is_own = |proposal: &Proposal<P>| proposal.author == Author::Counter(seat);
            let is_worse = |other: usize| {
                let other = &self.proposals[other];
                !is_own(other) && other.deal.net_cost(seat) > proposal.deal.net_cost(seat)
            };
            marks.extend(is_own(&proposal), is_worse);
        }
        self.proposals.push(proposal);
        PartyId::all(self.votes.len()).for_each(|seat| self.reopen(seat));
    }

    /// Lets a seat vote again. Its marks stay.
    pub fn reopen(&mut self, seat: PartyId) {
        self.votes[seat] = None;
        self.revisions[seat] += 1;
    }

    /// A person's vote also becomes their marks, which outlast it if the ballot changes.
    pub fn cast(&mut self, seat: PartyId, cast: Cast) {
        if cast.by == CastBy::Person {
            self.was_submitted[seat] = true;
            let marks = &mut self.marks[seat];
            marks.approved = cast.vote.replies.iter().map(|reply| Some(reply.is_yes())).collect();
            marks.ranking.sort_by_key(|&proposal| cast.vote.ranks[proposal]);
        }
        self.votes[seat] = Some(cast);
    }

    /// Cuts a party's claims to the truth, in what stands and on the ballot, on which everybody then votes anew.
    pub fn unpad(&mut self, party: PartyId, cost_alone: Money) {
        self.stances[party].margin = 0;
        for deal in self.proposals.iter_mut().map(|proposal| &mut proposal.deal).chain([&mut self.before]) {
            deal.settlement.unpad(party, deal.priced.costs[party] - cost_alone);
        }
        PartyId::all(self.votes.len()).for_each(|seat| self.reopen(seat));
    }

    pub fn vetoers(&self, proposal: usize) -> Vec<PartyId> {
        vetoers(&self.votes, proposal)
    }

    /// Who audited whom, and the padding that was returned if any was found.
    pub fn audits(&self) -> impl Iterator<Item = (PartyId, PartyId, Option<Money>)> {
        self.talk.iter().filter_map(|talk| match *talk {
            Talk::Audited { by, party, returned } => Some((by, party, returned)),
            _ => None,
        })
    }

    /// What stands after the round.
    pub fn after(&self) -> &Deal<P> {
        self.winner.map_or(&self.before, |winner| &self.proposals[winner].deal)
    }
}
