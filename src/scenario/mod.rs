//! Files in: scenarios, benchmark formats and settings, with errors that point at the place.

pub mod albp;
pub mod bundled;
mod chain;
mod edit;
mod fault;
mod fields;
mod find;
mod haulage;
mod header;
pub mod keys;
pub mod limits;
mod line;
mod order;
mod preferences;
pub mod req;
mod result;
mod source;
mod template;
#[cfg(test)]
pub mod tests;
mod text;
pub mod tsplib;
pub mod writer;

use std::sync::Arc;

pub use edit::Setting;
pub use fault::{Fault, did_you_mean, nearest, printable};
pub use fields::{Field, Fields, Records};
pub use header::{FORMAT, Load};
pub use order::{describe_loop, topological};
pub use preferences::Preferences;
pub use result::ResultFile;
pub use source::{Source, extension, stem};
pub use text::{decode, read_bytes, read_text};

use crate::chain::Chain;
use crate::haulage::Haulage;
use crate::line::Line;
use crate::negotiation::{About, Case, Kind, Money, Party, PartyId};
use crate::tour::Cities;

/// A scenario of any kind.
#[derive(Clone)]
pub enum Model {
    Chain(Arc<Case<Chain>>),
    Line(Arc<Case<Line>>),
    Haulage(Arc<Case<Haulage>>),
    Tour(Arc<Cities>),
}

/// Evaluates `$body` with `$case` bound to the scenario's case, of whichever kind. The result is an
/// error, naming `$command`, for a scenario that has none. This is the one list of the negotiable kinds.
macro_rules! with_case {
    ($scenario:expr, $command:expr, $case:ident => $body:expr) => {
        match &$scenario.model {
            $crate::scenario::Model::Chain($case) => Ok::<_, $crate::scenario::Fault>($body),
            $crate::scenario::Model::Line($case) => Ok($body),
            $crate::scenario::Model::Haulage($case) => Ok($body),
            $crate::scenario::Model::Tour(_) => {
                let cause = format!("a tour has no parties or costs, so it cannot be used for {}", $command);
                Err($crate::scenario::Fault::new(
                    &$scenario.source.name,
                    cause,
                    "use `antmoot solve` or `antmoot play`",
                ))
            }
        }
    };
}
pub(crate) use with_case;

/// A scenario that has been read and found sound.
#[derive(Clone)]
pub struct Scenario {
    pub source: Source,
    /// Its `[negotiation]` table.
    pub preferences: Preferences,
    pub model: Model,
}

impl Scenario {
    pub fn parse(source: Source) -> Result<Self, Fault> {
        if tsplib::is_tsplib(&source) {
            return Ok(Self {
                model: Model::Tour(Arc::new(tsplib::read(&source)?)),
                preferences: Preferences::default(),
                source,
            });
        }
        let (model, preferences) = Fields::parse(&source, |top| {
            let model = match header::kind(top, &[Chain::NAME, Line::NAME, Haulage::NAME])? {
                Haulage::NAME => Model::Haulage(Arc::new(header::case(top)?)),
                Line::NAME => Model::Line(Arc::new(header::case(top)?)),
                _ => Model::Chain(Arc::new(header::case(top)?)),
            };
            let table = top.table("negotiation")?;
            Ok((model, table.as_ref().map(Preferences::read).transpose()?.unwrap_or_default()))
        })?;
        Ok(Self { source, preferences, model })
    }

    /// Reads a scenario with some figures changed. An error then says that it is about the changed text.
    pub fn changed(source: &Source, settings: &[Setting]) -> Result<Self, Fault> {
        let changed = source.with(settings)?;
        let name = if settings.is_empty() { source.name.clone() } else { format!("{} (as changed)", source.name) };
        let mut scenario = Self::parse(Source { name, ..changed })?;
        scenario.source.name.clone_from(&source.name);
        Ok(scenario)
    }

    /// The party with exactly this id, or else with this id or name in any letter case.
    pub fn find_party(&self, parties: &[Party], name: &str) -> Result<PartyId, Fault> {
        let is_named = |party: &Party| party.id.eq_ignore_ascii_case(name) || party.name.eq_ignore_ascii_case(name);
        let exact = parties.iter().position(|party| party.id == name);
        exact.or_else(|| parties.iter().position(is_named)).map(PartyId).ok_or_else(|| {
            let remedy = did_you_mean(name, parties.iter().map(|party| party.id.as_str()));
            Fault::new("--as", format!("{} has no party `{name}`", self.source.name), remedy)
        })
    }

    pub fn about(&self) -> &About {
        match &self.model {
            Model::Chain(case) => &case.about,
            Model::Line(case) => &case.about,
            Model::Haulage(case) => &case.about,
            Model::Tour(cities) => &cities.about,
        }
    }

    pub fn parties(&self) -> usize {
        with_case!(self, "", case => case.parties.len()).unwrap_or(0)
    }

    /// Its kind and size, such as "supply chain of 15 items over 16 weeks, 4 parties".
    pub fn blurb(&self) -> String {
        let (noun, outline, parties) = match &self.model {
            Model::Chain(case) => ("supply chain", case.model.outline(), case.parties.len()),
            Model::Line(case) => ("assembly line", case.model.outline(), case.parties.len()),
            Model::Haulage(case) => ("haulage", case.model.outline(), case.parties.len()),
            Model::Tour(cities) => ("tour", format!("{} cities", cities.len()), 0),
        };
        format!("{noun} of {outline}{}", if parties > 1 { format!(", {parties} parties") } else { String::new() })
    }

    /// Refuses figures that are each in range, but multiply up to more than a total can hold.
    pub fn vet_costs(&self) -> Result<(), Fault> {
        let total = with_case!(self, "", case => case.exact_costs(&case.model.first_plan()).iter().sum::<f64>());
        if total.is_ok_and(|total| total > Money::MOST) {
            let cause = format!("its costs add up to more than {:e}", Money::MOST);
            return Err(Fault::new(&self.source.name, cause, "state them in thousands or millions"));
        }
        Ok(())
    }

    /// What is amiss with every plan for it.
    pub fn warnings(&self) -> Vec<String> {
        match &self.model {
            Model::Chain(case) => case.model.past_due_warnings(&case.model.first_plan()),
            Model::Line(case) => case.model.baseline_notice().into_iter().collect(),
            Model::Haulage(case) => case.model.reach_warnings(),
            Model::Tour(_) => Vec::new(),
        }
    }
}

/// Reads a scenario whose kind is known.
pub fn parse_case<K: Load>(source: &Source) -> Result<Case<K>, Fault> {
    Fields::parse(source, |top| header::kind(top, &[K::NAME]).and_then(|_| header::case(top)))
}

/// The one of a kind's algorithms that `--algorithm` names.
pub fn algorithm<T: Copy>(
    chosen: &str,
    all: impl IntoIterator<Item = T> + Clone,
    name: impl Fn(T) -> &'static str,
) -> Result<T, Fault> {
    all.clone().into_iter().find(|&algorithm| name(algorithm) == chosen).ok_or_else(|| {
        let known: Vec<&str> = all.into_iter().map(name).collect();
        Fault::new(
            "--algorithm",
            format!("there is no algorithm `{chosen}` for this scenario"),
            format!("use one of: {}", known.join(", ")),
        )
    })
}

/// The algorithm that `--algorithm` names for a tour, if the tour is not too long for it.
pub fn tour_algorithm(chosen: &str, cities: &Cities) -> Result<crate::tour::Algorithm, Fault> {
    use crate::tour::Algorithm;
    match algorithm(chosen, Algorithm::ALL, Algorithm::name)? {
        variant if variant != Algorithm::Auto && cities.len() > Algorithm::MOST_PUBLISHED => Err(Fault::new(
            "--algorithm",
            format!("`{chosen}` takes at most {} cities", Algorithm::MOST_PUBLISHED),
            "use auto",
        )),
        algorithm => Ok(algorithm),
    }
}
