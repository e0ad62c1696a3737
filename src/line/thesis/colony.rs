//! A variant's colony: how its ants choose, and how its trail learns.

use std::collections::HashSet;

use super::construct::{AntBalance, Builder};
use super::improve::anneal;
use super::params::{
    Addition, FIRST_PHASE, MOST_KEPT_PLACES, MOST_TRAIL_CELLS, SPARE_STATIONS, TAU_0, TOURS, UNCOUNTED, Update, Variant,
};
use crate::colony::{BudgetMeter, Rng, Run, Trail, choose};
use crate::line::problem::{Fit, Problem, Question};
use crate::line::{Leg, Place};

impl Variant {
    /// Searches until a balance has no more than `enough` stations or the run is over.
    pub fn search(&self, problem: &Problem<'_>, question: Question, enough: usize, run: &Run) -> Fit {
        let builder = Builder::new(problem, question.cycle);
        let stations = match builder.by_positional_weight() {
            Some(plain) => plain.stations + SPARE_STATIONS,
            None => problem.constraints.most_useful_stations(),
        };
        let mut colony = Colony {
            variant: self,
            builder,
            stations: stations.min(MOST_TRAIL_CELLS / problem.graph.len()).max(1),
            enough,
            best: None,
            meter: run.meter(),
            rng: run.rng(),
            trail: Trail::new(0, 0, 0.0),
        };
        if self.addition == Addition::SecondPhase {
            colony.search_in_two_phases();
        } else {
            while !colony.is_done(1.0) {
                colony.replicate(1.0);
            }
        }
        match colony.best {
            Some(best) if best.stations <= question.stations => Fit::Yes(best.places),
            _ => Fit::Unknown,
        }
    }
}

struct Colony<'a> {
    variant: &'a Variant,
    builder: Builder<'a>,
    trail: Trail,
    stations: usize,
    /// The lower bound, which stands in for the known optimum in equation 4.18.
    enough: usize,
    best: Option<AntBalance>,
    meter: BudgetMeter,
    rng: Rng,
}

impl Colony<'_> {
    fn is_done(&self, share: f64) -> bool {
        let has_tried = self.meter.spent() > 0;
        has_tried
            && (self.meter.progress() >= share || self.best.as_ref().is_some_and(|best| best.stations <= self.enough))
    }

    fn column(&self, place: Place) -> usize {
        column(self.variant, self.stations, place)
    }

    /// Section 4.2.5.
    fn search_in_two_phases(&mut self) {
        let mut counts = Trail::new(self.builder.graph().len(), 2 * self.stations, 0.0);
        while !self.is_done(FIRST_PHASE) {
            for balance in self.replicate(FIRST_PHASE) {
                for (task, &place) in balance.places.iter().enumerate() {
                    counts.deposit(task, self.column(place), 1.0);
                }
            }
        }
        self.trail = counts;
        while !self.is_done(1.0) {
            self.send(false);
        }
    }

    /// One ant builds a balance; the constraints can leave it without one.
    fn send(&mut self, is_learning: bool) -> Option<AntBalance> {
        let Self { variant, builder, trail, stations, meter, rng, .. } = self;
        let graph = builder.graph();
        let mut weights: Vec<f64> = Vec::new();
        let built = builder.build(|partial, options| {
            let place = |leg: Leg| column(variant, *stations, Place { station: partial.station, leg });
            weights.clear();
            for &(task, leg) in options {
                let (index, level) = (task as usize, trail.get(task as usize, place(leg)));
                let visibility = match variant.update {
                    _ if !is_learning => 1.0,
                    _ if variant.addition == Addition::LookAhead && options.len() > 1 && meter.is_running() => {
                        meter.spend(1);
                        builder.look_ahead(partial, (task, leg))
                    }
                    Update::Reinforcing { .. } => graph.weights[leg as usize][index] as f64 * graph.times[index] as f64,
                    _ => graph.weights[leg as usize][index] as f64,
                };
                let level = if is_learning { level } else { level + UNCOUNTED };
                weights.push(level.powi(variant.alpha) * visibility.powi(variant.beta));
            }
            let chosen = choose(&weights, if is_learning { variant.greed } else { 0.0 }, rng);
            let (task, column) = (options[chosen].0 as usize, place(options[chosen].1));
            let level = trail.get(task, column);
            match variant.update {
                Update::ColonySystem if is_learning => {
                    trail.set(task, column, (1.0 - variant.rho) * level + variant.rho * TAU_0)
                }
                Update::Reinforcing { .. } => trail.set(task, column, variant.rho * level + 1.0),
                Update::ColonySystem | Update::System(_) => {}
            }
            chosen
        });
        meter.spend(1);
        meter.look();
        let mut balance = built?;
        if variant.addition == Addition::Annealing {
            balance = anneal(builder, balance, meter, rng);
        }
        if self.best.as_ref().is_none_or(|best| balance.rank() < best.rank()) {
            self.best = Some(balance.clone());
        }
        Some(balance)
    }

    /// One replication from a fresh trail, until the share `until` of the budget. Returns its distinct best balances.
    fn replicate(&mut self, until: f64) -> Vec<AntBalance> {
        let tasks = self.builder.graph().len();
        self.trail = Trail::new(tasks, 2 * self.stations, 1.0);
        let (mut bests, mut labels): (Vec<AntBalance>, HashSet<u64>) = Default::default();
        for _ in 0..TOURS {
            let mut ants: Vec<AntBalance> = Vec::new();
            for _ in 0..tasks.div_ceil(self.variant.tasks_per_ant) {
                if !self.is_done(until) {
                    ants.extend(self.send(true));
                }
            }
            ants.sort_by_key(AntBalance::rank);
            if let Some(first) = ants.first()
                && bests.first().is_none_or(|best| first.stations < best.stations)
            {
                (bests, labels) = (vec![first.clone()], HashSet::from([first.label()]));
            }
            let Some(best) = bests.first().map(|best| best.stations) else { break };
            let known = bests.len();
            if known * tasks < MOST_KEPT_PLACES {
                bests.extend(ants.iter().filter(|ant| ant.stations == best && labels.insert(ant.label())).cloned());
            }
            if let Some(finest) = (0..1).chain(known..bests.len()).min_by_key(|&index| bests[index].rank()) {
                bests.swap(0, finest);
            }
            if self.is_done(until) {
                break;
            }
            self.learn(&ants, &bests[0]);
        }
        bests
    }

    /// The global update after a tour.
    fn learn(&mut self, ants: &[AntBalance], best: &AntBalance) {
        let (rho, stations) = (self.variant.rho, best.stations as f64);
        self.trail.evaporate(rho);
        let (variant, columns, trail) = (self.variant, self.stations, &mut self.trail);
        let mut lay = |balance: &AntBalance, amount: &dyn Fn(Place) -> f64| {
            for (task, &place) in balance.places.iter().enumerate() {
                trail.deposit(task, column(variant, columns, place), amount(place));
            }
        };
        match variant.update {
            Update::System(depositors) => {
                depositors(best.places.len())
                    .weigh(ants, best)
                    .for_each(|(ant, weight)| lay(ant, &|_| weight / ant.stations as f64));
            }
            Update::ColonySystem => lay(best, &|_| rho / stations),
            Update::Reinforcing { full_load } => {
                let (loads, cycle) = (self.builder.loads(best), self.builder.cycle());
                lay(best, &|place| {
                    self.enough as f64 / stations + if loads[place.station] == cycle { full_load } else { 0.0 }
                });
            }
        }
    }
}

/// Only the ant colony system tells a station's legs apart (sections 4.2.4 and 4.2.6).
fn column(variant: &Variant, stations: usize, place: Place) -> usize {
    let leg = if matches!(variant.update, Update::ColonySystem) { place.leg as usize } else { 0 };
    2 * place.station.min(stations - 1) + leg
}
