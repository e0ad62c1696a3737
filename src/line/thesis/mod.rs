//! The ant algorithms of the U-line thesis: a few selection and update rules over one construction.
//!
//! Section and equation numbers are the thesis's. `docs/methods.md` lists what it leaves open.

mod construct;
mod improve;

use std::collections::HashSet;

pub(super) use construct::{Builder, Tour};

use super::balance::{Fit, Problem, Question};
use super::{Leg, Place};
use crate::colony::{BudgetMeter, Depositors, Rng, Run, Trail, choose};

/// How the trail learns.
#[derive(Debug, Clone, Copy)]
enum Update {
    /// Equations 4.4 to 4.7, and section 4.2.3.
    System(fn(usize) -> Depositors),
    /// Equations 4.9 to 4.11, on a trail per leg.
    ColonySystem,
    /// Equations 4.16 to 4.18, with the long tasks favoured (4.19), and this bonus for full stations (4.22).
    Reinforcing { full_load: f64 },
}

/// What is added to the ant colony system.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Addition {
    None,
    /// Section 4.2.5: count where the best balances put each task, then search by those counts alone.
    SecondPhase,
    /// Section 4.2.7: each ant's balance is annealed.
    Annealing,
    /// Section 4.2.8: a task's visibility is how well a quick completion fares after it.
    LookAhead,
}

#[derive(Debug)]
pub struct Variant {
    pub name: &'static str,
    alpha: i32,
    beta: i32,
    rho: f64,
    /// q0: how often an ant takes the best choice outright.
    greed: f64,
    tasks_per_ant: usize,
    update: Update,
    addition: Addition,
}

impl PartialEq for Variant {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

const AS: Variant = Variant {
    name: "as",
    alpha: 2,
    beta: 2,
    rho: 0.7,
    greed: 0.0,
    tasks_per_ant: 1,
    update: Update::System(|_| Depositors::All),
    addition: Addition::None,
};
const ELITIST: Variant =
    Variant { name: "elitist", beta: 1, rho: 0.9, update: Update::System(Depositors::Elitist), ..AS };
const ACS: Variant =
    Variant { name: "acs", alpha: 1, beta: 1, rho: 0.4, greed: 0.2, update: Update::ColonySystem, ..AS };
const V1: Variant = Variant { name: "v1", rho: 0.9, update: Update::Reinforcing { full_load: 0.0 }, ..ACS };

/// The level towards which the local update of the ant colony system draws the trail (section 6.3).
const TAU_0: f64 = 0.0028;
/// The tours of one replication, after which the trail starts afresh.
const TOURS: usize = 100;

impl Variant {
    /// With the parameters of chapter 6.
    pub const ALL: &[Self] = &[
        AS,
        ELITIST,
        Self { name: "ranked", update: Update::System(|_| Depositors::Ranked(6)), ..ELITIST },
        ACS,
        Self { name: "acs-two-phase", addition: Addition::SecondPhase, ..ACS },
        V1,
        Self {
            name: "v2",
            rho: 0.99,
            greed: 0.8,
            tasks_per_ant: 4,
            update: Update::Reinforcing { full_load: Q2 },
            ..V1
        },
        Self { name: "acs-annealing", addition: Addition::Annealing, ..ACS },
        Self { name: "acs-beam", addition: Addition::LookAhead, ..ACS },
    ];

    /// Searches until a balance has no more than `enough` stations or the run is over.
    pub(super) fn search(&self, problem: &Problem<'_>, question: Question, enough: usize, run: &Run) -> Fit {
        let builder = Builder::new(problem, question.cycle);
        let first = builder.by_positional_weight();
        // The trail has room for a few more stations than a plain balance needs; any beyond share the last column.
        let stations = first
            .as_ref()
            .map_or(problem.most_useful_stations(), |tour| tour.stations + 2)
            .min(4_000_000 / problem.graph.len())
            .max(1);
        let mut colony = Colony {
            variant: self,
            builder,
            stations,
            enough,
            best: None,
            meter: run.meter(),
            rng: run.rng(),
            trail: Trail::new(0, 0, 0.0),
        };
        let mut counts = Trail::new(problem.graph.len(), 2 * stations, 0.0);
        let has_second_phase = self.addition == Addition::SecondPhase;
        loop {
            for tour in colony.replicate(if has_second_phase { 0.5 } else { 1.0 }).iter().filter(|_| has_second_phase) {
                tour.places
                    .iter()
                    .enumerate()
                    .for_each(|(task, &place)| counts.deposit(task, colony.column(place), 1.0));
            }
            if colony.is_done(if has_second_phase { 0.5 } else { 1.0 }) {
                break;
            }
        }
        colony.trail = counts;
        while has_second_phase && !colony.is_done(1.0) {
            colony.send(false);
        }
        colony.best.filter(|tour| tour.stations <= question.stations).map_or(Fit::Unknown, |tour| Fit::Yes(tour.places))
    }
}

/// The bonus of equation 4.22.
const Q2: f64 = 100.0;

struct Colony<'a> {
    variant: &'a Variant,
    builder: Builder<'a>,
    trail: Trail,
    stations: usize,
    /// The lower bound, which stands in for the known optimum in equation 4.18.
    enough: usize,
    best: Option<Tour>,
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

    /// One ant builds a balance; pinned tasks can leave it without one.
    fn send(&mut self, is_learning: bool) -> Option<Tour> {
        let Self { variant, builder, trail, stations, meter, rng, .. } = self;
        let graph = builder.graph();
        let mut weights: Vec<f64> = Vec::new();
        let tour = builder.build(|partial, options| {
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
                // In the second phase a place that was never counted keeps a small chance.
                weights.push(
                    if is_learning { level } else { level + 0.01 }.powi(variant.alpha) * visibility.powi(variant.beta),
                );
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
        let tour = if variant.addition == Addition::Annealing {
            tour.map(|tour| improve::anneal(builder, tour, meter, rng))
        } else {
            tour
        }?;
        if self.best.as_ref().is_none_or(|best| tour.rank() < best.rank()) {
            self.best = Some(tour.clone());
        }
        Some(tour)
    }

    /// One replication from a fresh trail, until the share `until` of the budget. Returns its distinct best balances.
    fn replicate(&mut self, until: f64) -> Vec<Tour> {
        let tasks = self.builder.graph().len();
        self.trail = Trail::new(tasks, 2 * self.stations, 1.0);
        let (mut bests, mut labels): (Vec<Tour>, HashSet<u64>) = Default::default();
        for _ in 0..TOURS {
            let mut ants: Vec<Tour> = Vec::new();
            for _ in 0..tasks.div_ceil(self.variant.tasks_per_ant) {
                if !self.is_done(until) {
                    ants.extend(self.send(true));
                }
            }
            ants.sort_by_key(Tour::rank);
            if let Some(first) =
                ants.first().filter(|first| bests.first().is_none_or(|best| first.stations < best.stations))
            {
                (bests, labels) = (vec![first.clone()], HashSet::from([first.label()]));
            }
            let Some(best) = bests.first().map(|best| best.stations) else { break };
            let known = bests.len();
            // The thesis keeps none of these, only their labels; a few thousand are plenty for the second phase.
            bests.extend(
                ants.iter()
                    .filter(|ant| ant.stations == best && known * tasks < 2_000_000 && labels.insert(ant.label()))
                    .cloned(),
            );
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
    fn learn(&mut self, ants: &[Tour], best: &Tour) {
        let (rho, stations) = (self.variant.rho, best.stations as f64);
        self.trail.evaporate(rho);
        let (variant, columns, trail) = (self.variant, self.stations, &mut self.trail);
        let mut lay = |tour: &Tour, amount: &dyn Fn(Place) -> f64| {
            tour.places
                .iter()
                .enumerate()
                .for_each(|(task, &place)| trail.deposit(task, column(variant, columns, place), amount(place)));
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
    2 * place.station.min(stations - 1)
        + if matches!(variant.update, Update::ColonySystem) { place.leg as usize } else { 0 }
}
