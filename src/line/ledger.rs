//! A crew's or the plant's private costs, and what a balance costs it.
//!
//! The figures are private fields of this module. The search sees only [`CostEvaluator`] wrapped in the
//! negotiation's delegates.

use std::sync::Arc;

use super::constraints::Constraints;
use super::moves::{Change, slot};
use super::{Balance, Line, Place, TaskId};
use crate::negotiation::{self, CostFactors, Effects, PartyId};

#[derive(Debug, Clone, Default)]
pub struct Ledger {
    party: PartyId,
    station: f64,
    presence: f64,
    crossover: f64,
    strain_limit: f64,
    strain: f64,
}

impl Ledger {
    pub fn new(party: PartyId, [station, presence, crossover, strain_limit, strain]: [f64; 5]) -> Self {
        Self { party, station, presence, crossover, strain_limit, strain }
    }

    pub fn rescaled(&self, [station, presence, crossover, strain]: CostFactors) -> Self {
        Self {
            station: negotiation::dealt(self.station, station),
            presence: negotiation::dealt(self.presence, presence),
            crossover: negotiation::dealt(self.crossover, crossover),
            strain: negotiation::dealt(self.strain, strain),
            ..*self
        }
    }

    /// What a balance costs the party, for each cause that it has a cost for.
    pub fn statement(&self, line: &Line, balance: &Balance) -> Vec<(&'static str, f64)> {
        let (mut present, mut crossing, mut strain) = (0.0, 0.0, 0.0);
        let is_own = |task: &TaskId| line.tasks[*task].party == Some(self.party);
        for station in &balance.stations {
            let (front, back) = (station.front.iter().any(is_own), station.back.iter().any(is_own));
            present += f64::from(u8::from(front || back));
            crossing += f64::from(u8::from(front && back));
            let borne: f64 = station.tasks().filter(is_own).map(|task| line.tasks[task].strain).sum();
            strain += (borne - self.strain_limit).max(0.0);
        }
        let lines = [
            ("Stations", self.station, balance.stations.len() as f64),
            ("Staffing", self.presence, present),
            ("Walking", self.crossover, crossing),
            ("Strain", self.strain, strain),
        ];
        lines.into_iter().filter(|line| line.1 > 0.0).map(|(cause, rate, amount)| (cause, rate * amount)).collect()
    }

    /// The party's rates in words, for its own seat.
    pub fn rates(&self) -> Vec<String> {
        let money = negotiation::quantity;
        let rates = [
            (self.station, "per station of the line".to_owned()),
            (self.presence, "per station that you staff".to_owned()),
            (self.crossover, "where you work both legs".to_owned()),
            (self.strain, format!("per point of strain above {} at a station", money(self.strain_limit))),
        ];
        rates.into_iter().filter(|rate| rate.0 > 0.0).map(|(rate, cause)| format!("{} {cause}", money(rate))).collect()
    }
}

/// One party's tasks at one station. Strain is in millionths, so that taking a task away is exact.
#[derive(Debug, Clone, Copy, Default)]
struct Tally {
    on_leg: [i32; 2],
    strain: i128,
}

/// The private side of a search.
#[derive(Debug, Clone)]
pub struct CostEvaluator {
    ledgers: Arc<[Ledger]>,
    tasks: Arc<[(Option<PartyId>, i128)]>,
    /// By slot and party.
    tallies: Vec<Tally>,
}

impl CostEvaluator {
    /// Starts at a balance, with its stations in the slots that the search gives them.
    pub fn new(line: &Line, ledgers: &[&Ledger], balance: &Balance) -> Self {
        let tasks = line.tasks.iter().map(|task| (task.party, (task.strain * 1e6).round() as i128)).collect();
        let mut evaluator = Self { ledgers: ledgers.iter().copied().cloned().collect(), tasks, tallies: Vec::new() };
        let numbered = Constraints::of(line).numbered_stations();
        for (task, place) in balance.places().into_iter().enumerate() {
            evaluator.count(task, Place { station: slot(place.station, numbered), ..place }, 1, &mut |_, _| ());
        }
        evaluator
    }

    /// Adds a task to a place or takes it away, and reports the owner's cost there before and after.
    #[inline]
    fn count(&mut self, task: usize, place: Place, sign: i32, report: &mut impl FnMut(PartyId, f64)) {
        let (Some(party), strain) = self.tasks[task] else { return };
        let (cell, ledger) = (place.station * self.ledgers.len() + party.0, &self.ledgers[party]);
        if cell >= self.tallies.len() {
            self.tallies.resize(cell + 1, Tally::default());
        }
        let cost = |Tally { on_leg: [front, back], strain }: Tally| {
            let strained = (strain as f64 / 1e6 - ledger.strain_limit).max(0.0) * ledger.strain;
            let staffed = match (front > 0, back > 0) {
                (true, true) => ledger.presence + ledger.crossover,
                (true, false) | (false, true) => ledger.presence,
                (false, false) => 0.0,
            };
            strained + staffed
        };
        let tally = &mut self.tallies[cell];
        report(party, -cost(*tally));
        tally.on_leg[place.leg as usize] += sign;
        tally.strain += i128::from(sign) * strain;
        report(party, cost(*tally));
    }

    fn apply(&mut self, change: &Change, sign: i32, mut report: impl FnMut(PartyId, f64)) {
        for step in &change.moves {
            self.count(step.task, step.from, -sign, &mut report);
            self.count(step.task, step.to, sign, &mut report);
        }
    }
}

impl negotiation::CostEvaluator for CostEvaluator {
    type Change = Change;
    type Request<'a> = ();
    type Suggestion = ();

    fn evaluate(&mut self, change: &Change, effects: &mut Effects) {
        if change.stations != 0 {
            for ledger in self.ledgers.iter() {
                effects.add(ledger.party, ledger.station * change.stations as f64);
            }
        }
        self.apply(change, 1, |party, cost| effects.add(party, cost));
        self.apply(change, -1, |_, _| ());
    }

    fn adopt(&mut self, change: &Change) {
        self.apply(change, 1, |_, _| ());
    }

    fn suggest(&self, (): ()) {}
}
