//! The list of suites.

use clap::ValueEnum;

use super::{Bench, Failure, capacity, chain, chain_speed, haulage, line, play, tour, workshop};
use crate::negotiation::Mechanism;
use crate::report::Sheet;

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Suite {
    /// The veto mechanism against Tables 4, 5 and 6 of the CACM paper
    Cacm,
    /// Compensation on the lot-sizing instances
    Compensation,
    /// Concession on the lot-sizing instances
    Concession,
    /// The cost function against published plans, and the speed and growth of a move
    ChainSpeed,
    /// Compensation on chains with capacity; --only tiny, trigeiro, plants or factories runs one class
    Capacity,
    /// Compensation on the large lot-sizing instances, with every item in whole units
    WholeUnits,
    /// Time, memory and overtime for 5,000 items on 200 resources, which are generated into the folder
    LargeFactory,
    /// Fewest stations on the U-lines of the thesis
    ULine,
    /// The thesis's own methods on those U-lines
    UVariants,
    /// Fewest stations on Scholl's straight lines
    FewestStations,
    /// Shortest cycle on Scholl's straight lines
    ShortestCycle,
    /// Best efficiency on Scholl's straight lines
    BestEfficiency,
    /// Fewest stations on Otto's lines of 100 and 1,000 tasks
    Otto,
    /// The study of the COMPETants paper, on instances that are generated into the folder
    Competants,
    /// Haulage: auto against COMPETants in equal time, likewise
    Haulage,
    /// auto on TSPLIB tours
    Tour,
    /// The three published ant systems on Oliver30
    TourVariants,
    /// Recipes against attentive play, in 20 deals for each bundled seat; it needs no folder
    Play,
    /// The search for the best recipe, likewise
    PlayRecipes,
    /// Forty SSH clients at ten tables on this machine
    Workshop,
}

impl Suite {
    pub fn run(self, bench: &Bench<'_>) -> Result<Vec<Sheet>, Failure> {
        match self {
            Self::Cacm => chain::cacm(bench),
            Self::Compensation => chain::mechanism(bench, Mechanism::Compensation),
            Self::Concession => chain::mechanism(bench, Mechanism::Concession),
            Self::ChainSpeed => chain_speed::run(bench),
            Self::Capacity => capacity::classes(bench),
            Self::WholeUnits => capacity::whole_units(bench),
            Self::LargeFactory => capacity::large_factory(bench),
            Self::ULine => line::auto(bench, &line::U_LINES),
            Self::UVariants => line::variants(bench),
            Self::FewestStations => line::auto(bench, &line::FEWEST_STATIONS),
            Self::ShortestCycle => line::auto(bench, &line::SHORTEST_CYCLE),
            Self::BestEfficiency => line::auto(bench, &line::BEST_EFFICIENCY),
            Self::Play => play::strategies(bench),
            Self::PlayRecipes => play::recipes(bench),
            Self::Workshop => workshop::run(bench),
            Self::Competants => haulage::study(bench),
            Self::Haulage => haulage::auto(bench),
            Self::Tour => tour::auto(bench),
            Self::TourVariants => tour::variants(bench),
            Self::Otto => line::auto(bench, &line::OTTO),
        }
    }
}
