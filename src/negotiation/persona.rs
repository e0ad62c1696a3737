//! How a bot votes. It reads its own figures, and what the mediator tells everybody:
//! how its share compares with an even one.

use super::{Author, Deal, Mechanism, Money, PartyId, Persona, Proposal, Reply, Stance, Vote};

/// The numbers behind a persona.
struct PersonaParams {
    margin: u32,
    /// The loss that it concedes in the first round, in percent of its cost.
    give: f64,
    /// The multiple of an even share that it holds out for, in the first round and in the last.
    holdout: (f64, f64),
    /// Its weight in its own offers, where everybody else has 1.
    slant: f64,
    /// By how many even shares it overstates what it needs to sign.
    bluff: f64,
}

/// A party that holds out for an even share wants to gain at least this much of the change in its cost.
const WORTHWHILE: f64 = 0.16;

/// A counter-proposal gives offence if it takes more than this part of the others' even shares.
const OFFENSIVE: f64 = 0.6;

/// The share of its readiness to concede that a bot has lost by the last round.
const HARDENING: f64 = 0.8;

impl Persona {
    const fn params(self) -> PersonaParams {
        match self {
            Self::Honest => PersonaParams { margin: 0, give: 4.0, holdout: (0.7, 0.5), slant: 1.5, bluff: 0.0 },
            Self::Tough => PersonaParams { margin: 5, give: 1.0, holdout: (1.1, 0.7), slant: 2.0, bluff: 0.0 },
            Self::Generous => PersonaParams { margin: 0, give: 8.0, holdout: (0.3, 0.1), slant: 1.2, bluff: 0.0 },
            Self::Bluffer => PersonaParams { margin: 20, give: 2.0, holdout: (0.75, 0.4), slant: 1.7, bluff: 0.35 },
        }
    }

    /// Its instructions to its delegate, once the share `elapsed` of the rounds is gone.
    pub fn stance(self, elapsed: f64) -> Stance {
        let params = self.params();
        Stance { margin: params.margin, give: Some((params.give * (1.0 - HARDENING * elapsed)).ceil() as u32) }
    }

    /// The multiple of an even share that it holds out for.
    pub fn holdout(self, elapsed: f64) -> f64 {
        let (first, last) = self.params().holdout;
        first + (last - first) * elapsed
    }

    /// Its weight in its own offers, where everybody else has 1.
    pub const fn slant(self) -> f64 {
        self.params().slant
    }

    /// What the debrief says about it.
    pub const fn summary(self) -> &'static str {
        match self {
            Self::Honest => "names true prices, takes a fair share",
            Self::Tough => "holds out for more, gives way late",
            Self::Generous => "names true prices, asks for little",
            Self::Bluffer => "pads its prices",
        }
    }
}

/// What a bot weighs at the full level, beside money.
pub struct Interests<'a, P> {
    /// What its concerns add to a plan, over what stands.
    pub concerns: Box<dyn Fn(&P) -> Money + 'a>,
    /// The even shares that it asks beyond its persona: always, and of each party's own offers.
    pub temper: f64,
    pub grudges: Vec<f64>,
}

/// A party that votes by its numbers.
pub struct Voter<'a, P> {
    pub party: PartyId,
    pub persona: Persona,
    pub stance: Stance,
    pub mechanism: Mechanism,
    /// The share of the rounds that is gone: 0 in the first, 1 in the last.
    pub elapsed: f64,
    pub alone: Money,
    pub standing: &'a Deal<P>,
    pub interests: Option<Interests<'a, P>>,
}

impl<P> Voter<'_, P> {
    pub fn vote(&self, proposals: &[Proposal<P>]) -> Vote {
        // At the full level it has answered each offer already, and bears a grudge instead.
        let is_offended = self.interests.is_none() && self.is_offended(proposals);
        let reply = |proposal: &Proposal<P>| if is_offended { Reply::Offended } else { self.reply(proposal) };
        let net = |proposal: &Proposal<P>| proposal.deal.net_cost(self.party);
        let rank = |proposal: &Proposal<P>| proposals.iter().filter(|other| net(other) < net(proposal)).count();
        let names_price = self.mechanism.has_payments() && !is_offended;
        let lack = |proposal: &Proposal<P>| {
            if self.reply(proposal).is_yes() { Money::ZERO } else { self.stated_need(proposal) }
        };
        Vote {
            replies: proposals.iter().map(reply).collect(),
            ranks: proposals.iter().map(rank).collect(),
            lacks: if names_price { proposals.iter().map(lack).collect() } else { Vec::new() },
        }
    }

    /// The further payment that it says it needs to sign; negative if it would sign for less. It is always enough.
    pub fn stated_need(&self, proposal: &Proposal<P>) -> Money {
        let bluff = proposal.deal.even_step(self.standing).abs().scaled(self.persona.params().bluff);
        (self.true_need(proposal) + bluff).rounded_up()
    }

    pub fn true_need(&self, proposal: &Proposal<P>) -> Money {
        self.demands(proposal).iter().map(|&(need, _)| need).max().unwrap_or_default()
    }

    /// What it asks of a proposal: for each demand the further payment that would meet it, and its reply otherwise.
    fn demands(&self, proposal: &Proposal<P>) -> Vec<(Money, Reply)> {
        let (deal, me) = (&proposal.deal, self.party);
        let mut demands = vec![(self.loss(deal), Reply::WorseOff)];
        if !self.mechanism.has_payments() || proposal.author == Author::Offer(me) {
            return demands;
        }
        let (holdout, concerns) = (self.holdout(proposal.author), self.concerns(deal));
        let (more, even) = self.shares(deal, me);
        // An even split can leave a party a cent short.
        demands.push((Money::round(holdout * even - more) - concerns - Money::from_cents(1), Reply::SmallShare));
        // Nobody leaves a gain on the table in the last round just because the change is large.
        if self.elapsed < 1.0 {
            let change = (deal.priced.costs[me] - self.alone).abs();
            let gain = self.alone - deal.net_cost(me) + concerns.max(Money::ZERO);
            demands.push((change.scaled(WORTHWHILE * holdout.min(1.0)) - gain, Reply::NotWorthIt));
        }
        demands
    }

    fn loss(&self, deal: &Deal<P>) -> Money {
        deal.net_cost(self.party) - self.standing.net_cost(self.party) - self.concerns(deal)
    }

    /// What its concerns add to a deal, over what stands.
    pub fn concerns(&self, deal: &Deal<P>) -> Money {
        self.interests.as_ref().map_or(Money::ZERO, |interests| (interests.concerns)(&deal.priced.plan))
    }

    fn holdout(&self, author: Author) -> f64 {
        let usual = self.persona.holdout(self.elapsed);
        match (&self.interests, author) {
            (None, _) => usual,
            (Some(interests), Author::Counter(party)) => usual + interests.temper + interests.grudges[party],
            (Some(interests), Author::Mediator | Author::Offer(_)) => usual + interests.temper,
        }
    }

    /// How much more `party` gets of the saving than it has now, and what an even split would add.
    fn shares(&self, deal: &Deal<P>, party: PartyId) -> (f64, f64) {
        let (now, then) = (&self.standing.settlement, &deal.settlement);
        (
            (then.shares[party] - now.shares[party]).amount(),
            (then.saving() - now.saving()).amount() / then.shares.len() as f64,
        )
    }

    fn is_offended(&self, proposals: &[Proposal<P>]) -> bool {
        let parties = self.standing.priced.costs.len() as f64;
        let even = proposals.iter().map(|proposal| self.shares(&proposal.deal, self.party).1).fold(0.0, f64::max);
        let is_greedy = |proposal: &Proposal<P>| match proposal.author {
            Author::Counter(author) if author != self.party && !self.reply(proposal).is_yes() => {
                self.shares(&proposal.deal, author).0 > even * (1.0 + OFFENSIVE * (parties - 1.0))
            }
            _ => false,
        };
        self.persona != Persona::Generous && proposals.iter().any(is_greedy)
    }

    pub fn reply(&self, proposal: &Proposal<P>) -> Reply {
        let (deal, me) = (&proposal.deal, self.party);
        let loss = self.loss(deal);
        let is_cheaper = deal.priced.costs[me] < self.standing.priced.costs[me];
        if let Some((_, refusal)) = self.demands(proposal).into_iter().find(|&(need, _)| need > Money::ZERO) {
            let give = f64::from(self.stance.give.unwrap_or(0)) / 100.0;
            let concedes = self.mechanism == Mechanism::Concession && loss <= self.standing.net_cost(me).scaled(give);
            let refusal = if self.concerns(deal) < Money::ZERO { Reply::Concern } else { refusal };
            return if concedes { Reply::Concedes } else { refusal };
        }
        if proposal.author == Author::Offer(me) {
            return Reply::OwnOffer;
        }
        match loss {
            _ if self.concerns(deal) > Money::ZERO => Reply::Suits,
            Money::ZERO => Reply::NoLoss,
            _ if is_cheaper => Reply::Saves,
            _ => Reply::PaidEnough,
        }
    }
}
