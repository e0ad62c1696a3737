//! The sentences on a plan's capacity. A resource's time is called hours, whatever unit the scenario counts in.

use std::cmp::Ordering;

use super::analysis::{Analysis, Spot};
use super::bounds::Proof;
use super::pegging::{Peg, Purpose, peg};
use super::profile::{Profile, Subject};
use super::trial::{Progress, Trial};
use crate::chain::ItemId;
use crate::negotiation::{Money, capitalised, count, listed, quantity};
use crate::tolerance::{ABSOLUTE, PRINTED};

/// The items, or the purposes, that a sentence names. More would not leave a chart room on a small screen.
const NAMED: usize = 3;

/// What there is to say about one spot.
#[derive(Debug, Clone, PartialEq)]
pub struct Explanation {
    pub headline: String,
    pub is_trouble: bool,
    /// A question, and its answer in sentences.
    pub answers: Vec<(&'static str, String)>,
}

/// To a tenth, or whole where that is under half a percent. Small amounts keep their digits.
fn rounded(amount: f64) -> String {
    match amount {
        100.0.. => quantity(amount.round()),
        1.0.. => quantity((amount * 10.0).round() / 10.0),
        ABSOLUTE.. => quantity(amount),
        _ => "0".to_owned(),
    }
}

impl Profile {
    /// What its figures count.
    pub fn unit(&self) -> &'static str {
        match self.subject {
            Subject::Machine(_) => "hours",
            Subject::Store(_) => "units of room",
            Subject::Waiting(_) => "units",
        }
    }

    /// What its excess is called.
    pub fn excess_name(&self) -> &'static str {
        match self.subject {
            Subject::Machine(_) => "overtime",
            Subject::Store(_) => "outside storage",
            Subject::Waiting(_) => "late delivery",
        }
    }

    /// The title of its chart.
    pub fn title(&self, period_name: &str) -> String {
        match self.subject {
            Subject::Machine(_) => format!("{}: hours of work by {period_name}", self.name),
            Subject::Store(_) => format!("{}: room taken at each {period_name}'s end", self.name),
            Subject::Waiting(_) => format!("{}: demand still waiting at each {period_name}'s end", self.name),
        }
    }

    /// In a word or two, for a list.
    pub fn verdict(&self) -> String {
        match (self.capacity.is_some(), self.total_excess() > 0.0) {
            (true, true) => format!("{} over", rounded(self.total_excess())),
            (true, false) => format!("{:.0}% used", 100.0 * self.mean_use()),
            (false, true) => "late".to_owned(),
            (false, false) => "on time".to_owned(),
        }
    }

    /// "1 hour", "2.5 units of room".
    fn amount(&self, figure: f64) -> String {
        let figure = quantity(if figure > ABSOLUTE { figure } else { 0.0 });
        let unit = if figure == "1" { self.unit().replacen('s', "", 1) } else { self.unit().to_owned() };
        format!("{figure} {unit}")
    }
}

impl Analysis {
    /// A profile's whole horizon in a sentence.
    pub fn summary(&self, profile: usize) -> String {
        let profile = &self.profiles[profile];
        let periods = count(profile.excess_periods().count(), &self.chain().period_name);
        let (cost, used) = (self.money(Money::round(profile.total_cost())), 100.0 * profile.mean_use());
        match (profile.capacity.is_some(), profile.total_excess() > 0.0) {
            (true, true) => format!(
                "{used:.0}% used overall. Over capacity in {periods}, by {} in all, which costs {cost}.",
                profile.amount(profile.total_excess())
            ),
            (true, false) => format!("{used:.0}% used overall, and never over capacity."),
            (false, true) => format!("Demand waits at the end of {periods}, which costs {cost}."),
            (false, false) => "All demand is delivered on time.".to_owned(),
        }
    }

    /// What solving again counts, and what it leaves as it is.
    pub fn method(&self) -> &'static str {
        if self.visible.seat.is_some() {
            "Savings come from solving again with and without the extra capacity. They count your own costs only, with \
             your customers' orders as they are and your suppliers delivering what you then need."
        } else {
            "Savings come from solving again with and without the extra capacity, for all parties together. They \
             compare the cheapest plans found, which need not be the best there are."
        }
    }

    /// The same in a few words, for a seat.
    pub fn terms(&self) -> Option<&'static str> {
        self.visible.seat.map(|_| "your costs only: customers' orders stay, suppliers follow")
    }

    pub fn explain(&self, spot: Spot, progress: Progress) -> Explanation {
        let profile = &self.profiles[spot.profile];
        let is_trouble = profile.excess(spot.period) > 0.0;
        let mut answers = Vec::new();
        if profile.totals[spot.period] > 0.0 {
            match profile.subject {
                Subject::Waiting(item) => answers.push(("Which demand", self.waiting_demand(item, spot))),
                Subject::Machine(_) | Subject::Store(_) => {
                    answers.push(("Which items", self.items_in(profile, spot.period)));
                    answers.push(("What for", self.purposes(profile, spot.period)));
                }
            }
        }
        if is_trouble {
            answers.push(("Avoidable?", self.avoidability(spot, progress)));
        }
        answers.extend(self.one_more(spot, progress));
        Explanation { headline: self.headline(spot), is_trouble, answers }
    }

    fn money(&self, amount: Money) -> String {
        format!("{amount} {}", self.visible.case.about.currency).trim_end().to_owned()
    }

    /// "week 3", for a period counted from 0.
    fn period(&self, period: usize) -> String {
        format!("{} {}", self.chain().period_name, period + 1)
    }

    /// "week 3" or "weeks 3 to 5", for periods counted from 1.
    fn periods(&self, (first, last): (i32, i32)) -> String {
        let unit = &self.chain().period_name;
        if first == last { format!("{unit} {first}") } else { format!("{unit}s {first} to {last}") }
    }

    fn headline(&self, spot: Spot) -> String {
        let (profile, period) = (&self.profiles[spot.profile], spot.period);
        let label = self.chain().period_labels.get(period).map(|label| format!(" ({label})")).unwrap_or_default();
        let when = capitalised(&self.period(period)) + &label;
        let (load, limit, excess) = (profile.totals[period], profile.limit(period), profile.excess(period));
        let cost = self.money(Money::round(profile.cost(period)));
        let needed = match profile.subject {
            Subject::Store(_) => format!("{when}: room for {} needed, {} available", quantity(load), quantity(limit)),
            _ => format!("{when}: {} needed, {} available", profile.amount(load), quantity(limit)),
        };
        match (profile.capacity.is_some(), excess > 0.0) {
            (true, true) => format!("{needed}: {} over, costing {cost}.", quantity(excess)),
            (true, false) if limit - load <= PRINTED * limit => format!("{needed}: none to spare."),
            (true, false) => format!("{needed}: {} to spare.", quantity(limit - load)),
            (false, true) => format!("{when}: {} late, costing {cost}.", profile.amount(excess)),
            (false, false) => format!("{when}: no demand waits."),
        }
    }

    fn items_in(&self, profile: &Profile, period: usize) -> String {
        let mut loads: Vec<(ItemId, f64)> =
            profile.items.iter().map(|load| (load.item, load.without_setup(period))).collect();
        loads.retain(|load| load.1 > 0.0);
        loads.sort_by(|one, other| other.1.total_cmp(&one.1));
        let named = loads.into_iter().map(|(item, load)| (self.chain().items[item].name.clone(), load)).collect();
        let mut parts = largest(named, "other item");
        let setups: Vec<f64> =
            profile.items.iter().map(|load| load.setups[period]).filter(|&time| time > 0.0).collect();
        if !setups.is_empty() {
            parts.push(format!("{} ({})", count(setups.len(), "setup"), rounded(setups.iter().sum())));
        }
        format!("{}.", listed(&parts))
    }

    fn purposes(&self, profile: &Profile, period: usize) -> String {
        let named = |peg: Peg| {
            let name = &self.chain().items[peg.item].name;
            let words = match peg.purpose {
                Purpose::Demand => format!("{name} due in {}", self.periods(peg.due)),
                Purpose::SafetyStock => format!("safety stock of {name}"),
                Purpose::LotRules => format!("{name} left over by its lot rules"),
                Purpose::Surplus => format!("{name} that nothing needs"),
            };
            (words, peg.load)
        };
        let pegs = peg(self.chain(), &self.visible.plan, profile, period);
        format!("{}.", listed(&largest(pegs.into_iter().map(named).collect(), "other need")))
    }

    /// The oldest demand is served first, so what waits is the newest.
    fn waiting_demand(&self, item: ItemId, spot: Spot) -> String {
        let (profile, needs) = (&self.profiles[spot.profile], self.chain().flow(&self.visible.plan, item).needs);
        let waiting = profile.totals[spot.period];
        let noise = ABSOLUTE + PRINTED * waiting;
        let due_in = |first: usize, last: usize| needs[first..=last].iter().sum::<f64>();
        let first = (0..=spot.period).rfind(|&first| due_in(first, spot.period) >= waiting - noise).unwrap_or(0);
        let last = (0..=spot.period).rfind(|&last| needs[last] > 0.0).unwrap_or(first);
        let is_served = |&later: &usize| profile.totals[later] <= due_in(spot.period + 1, later) + noise;
        let served = (spot.period + 1..needs.len()).find(is_served);
        let delivery = served.map(|period| format!(" The last of it is delivered in {}.", self.period(period)));
        format!("Due in {}.{}", self.periods((first as i32 + 1, last as i32 + 1)), delivery.unwrap_or_default())
    }

    /// "No" takes a proof, and "yes" a plan.
    fn avoidability(&self, spot: Spot, progress: Progress) -> String {
        if let Some(proof) = self.proof(spot) {
            return self.proven(spot, proof);
        }
        let profile = &self.profiles[spot.profile];
        match progress {
            Progress::Done(Trial { cost_of_avoiding: Some(extra), .. }) => {
                let without = match profile.subject {
                    Subject::Waiting(_) => "that never delivers it late".to_owned(),
                    _ => format!("with no {} here", profile.excess_name()),
                };
                let cost = match extra.cmp(&Money::ZERO) {
                    Ordering::Greater => format!("{} more", self.money(extra)),
                    Ordering::Equal => "the same".to_owned(),
                    Ordering::Less => format!("{} less", self.money(-extra)),
                };
                format!("Yes. The cheapest plan found {without} costs{} {cost}.", self.you())
            }
            Progress::Done(_) => "Not known: not ruled out, but no plan without any was found.".to_owned(),
            Progress::Running => "Not ruled out. Looking for a plan without any…".to_owned(),
            Progress::NotTried => "Not known: not ruled out, and not searched for.".to_owned(),
        }
    }

    /// Whose cost it is, after a verb.
    fn you(&self) -> &'static str {
        if self.visible.seat.is_some() { " you" } else { "" }
    }

    fn proven(&self, spot: Spot, proof: Proof) -> String {
        let profile = &self.profiles[spot.profile];
        let (planned, when, reason) = match proof {
            Proof::Work { until, least, capacity } => (
                (0..=until).map(|period| profile.excess(period)).sum(),
                format!("up to {}", self.period(until)),
                format!(
                    "the work due by then takes at least {}, with {} available",
                    profile.amount(least),
                    quantity(capacity)
                ),
            ),
            Proof::Stock { least, .. } => (
                profile.excess(spot.period),
                format!("in {}", self.period(spot.period)),
                format!("the stock that must be there takes {}", profile.amount(least)),
            ),
            Proof::LeadTimes { due, most } => (
                profile.excess(spot.period),
                format!("in {}", self.period(spot.period)),
                format!("of {} due by then, stock and lead times allow at most {}", profile.amount(due), rounded(most)),
            ),
        };
        let (least, excess) = (proof.least_excess(), profile.excess_name());
        if quantity(least) == quantity(planned) {
            return format!("No plan has less {excess} {when}: {reason}.");
        }
        let (least, planned) = (profile.amount(least), quantity(planned));
        format!("Every plan has at least {least} of {excess} {when} (this one has {planned}): {reason}.")
    }

    fn one_more(&self, spot: Spot, progress: Progress) -> Option<(&'static str, String)> {
        let place = self.place_to_relieve(spot)?;
        let profile = &self.profiles[place.profile];
        let question = if matches!(profile.subject, Subject::Store(_)) { "One more unit" } else { "One more hour" };
        let trial = match progress {
            Progress::NotTried => return None,
            Progress::Running => return Some((question, "Solving again…".to_owned())),
            Progress::Done(trial) => trial,
        };
        let saves = match trial.saving? {
            Money::ZERO => format!("saves{} nothing in the plans found", self.you()),
            saving => format!("saves{} {}", self.you(), self.money(saving)),
        };
        let there = if place == spot {
            String::new()
        } else {
            format!("on {} in {} it ", profile.name, self.period(place.period))
        };
        let after = match trial.improvement {
            Money::ZERO => String::new(),
            improvement => format!(". Even without it, a plan {} cheaper was found", self.money(improvement)),
        };
        Some((question, capitalised(&format!("{there}{saves}{after}."))))
    }
}

/// The first few with their loads, and the rest as one.
fn largest(mut parts: Vec<(String, f64)>, others: &str) -> Vec<String> {
    if parts.len() > NAMED {
        let rest = parts.split_off(NAMED - 1);
        parts.push((count(rest.len(), others), rest.iter().map(|part| part.1).sum()));
    }
    parts.into_iter().map(|(name, load)| format!("{name} ({})", rounded(load))).collect()
}
