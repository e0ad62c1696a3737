//! The capacity part of a page or a workbook: each resource's load as a chart, with its worst periods explained.

use super::numbers::six_decimals;
use super::{Cell, Sheet};
use crate::colony::Run;
use crate::negotiation::{Money, capitalised, count};
use crate::whatif::capacity::{Analysis, Explanation, Layer, LayerKind, Profile, Progress, Spot, VisiblePlan};

/// The worst get a chart. The tables have them all.
const MOST_CHARTS: usize = 12;
const EXPLAINED_PER_CHART: usize = 3;
/// For the largest items, as red, green and blue. Neighbours differ in lightness too, for print.
const ITEM_COLOURS: [u32; 5] = [0x2f6fb5, 0xe9a23b, 0x2e8b62, 0xb08fdb, 0x7cc4e0];
const OTHERS_COLOUR: u32 = 0xc3cad6;
const SETUPS_COLOUR: u32 = 0x4a5464;
pub const CAPACITY_COLOUR: u32 = 0xc62828;

pub fn colour(layer: &Layer) -> u32 {
    match layer.kind {
        LayerKind::Item(rank) => ITEM_COLOURS[rank],
        LayerKind::Others => OTHERS_COLOUR,
        LayerKind::Setups => SETUPS_COLOUR,
    }
}

/// One resource, or one item that may wait.
#[derive(Debug, Clone)]
pub struct LoadChart {
    pub title: String,
    pub summary: String,
    pub profile: Profile,
    pub layers: Vec<Layer>,
    pub explanations: Vec<Explanation>,
}

#[derive(Debug, Clone)]
pub struct CapacityPages {
    /// With a capital letter.
    pub(super) period_name: String,
    pub(super) notes: Vec<String>,
    pub(super) overview: Sheet,
    pub(super) by_period: Sheet,
    pub(super) charts: Vec<LoadChart>,
}

impl CapacityPages {
    /// The share of a command's time limit that goes to solving again.
    pub const TIME_SHARE: f64 = 0.15;
    /// The spots that are solved again.
    pub const MOST_TRIALS: usize = 4;

    pub fn of(visible: VisiblePlan, run: &Run) -> Self {
        let analysis = Analysis::of(visible);
        let charted = analysis.profiles.len().min(MOST_CHARTS);
        let explained: Vec<Vec<Spot>> = (0..charted).map(|profile| worst_spots(&analysis, profile)).collect();
        let trials = trials(&analysis, &explained, run);
        let explain = |&spot: &Spot| {
            let tried = trials.iter().find(|trial| trial.0 == spot);
            analysis.explain(spot, tried.map_or(Progress::NotTried, |trial| trial.1))
        };
        let chain = analysis.chain();
        let chart = |(index, spots): (usize, &Vec<Spot>)| {
            let profile = analysis.profiles[index].clone();
            LoadChart {
                title: profile.title(&chain.period_name),
                summary: analysis.summary(index),
                layers: profile.layers(chain, ITEM_COLOURS.len()),
                explanations: spots.iter().map(explain).collect(),
                profile,
            }
        };
        let mut notes = vec![
            "The worst periods are explained, and the very worst solved again. Figures in brackets are parts of the \
             period's load. Hours stand for the scenario's unit of time."
                .to_owned(),
            analysis.method().to_owned(),
        ];
        if charted < analysis.profiles.len() {
            notes.push(format!("Only the first {} have a chart.", count(charted, "row")));
        }
        let period_name = capitalised(&chain.period_name);
        let (overview, by_period) = (overview(&analysis, &period_name), by_period(&analysis, &period_name));
        Self { period_name, notes, overview, by_period, charts: explained.iter().enumerate().map(chart).collect() }
    }

    pub fn titled(mut self, title: &str) -> Self {
        title.clone_into(&mut self.overview.title);
        self
    }
}

/// A profile's largest excesses, the largest first. A resource without any has its busiest period.
fn worst_spots(analysis: &Analysis, index: usize) -> Vec<Spot> {
    let profile = &analysis.profiles[index];
    let mut periods: Vec<usize> = profile.excess_periods().collect();
    periods.sort_by(|&one, &other| profile.excess(other).total_cmp(&profile.excess(one)));
    if periods.is_empty() && profile.capacity.is_some() {
        periods.push(profile.worst_period());
    }
    periods.into_iter().take(EXPLAINED_PER_CHART).map(|period| Spot { profile: index, period }).collect()
}

/// Solves again for each chart's worst spot before any second one, and for an excess before a busy period.
fn trials(analysis: &Analysis, explained: &[Vec<Spot>], run: &Run) -> Vec<(Spot, Progress)> {
    let mut ranked: Vec<(usize, &Spot)> = explained.iter().flat_map(|spots| spots.iter().enumerate()).collect();
    ranked.retain(|&(_, &spot)| analysis.is_worth_trying(spot));
    ranked.sort_by_key(|&(rank, spot)| (analysis.profiles[spot.profile].excess(spot.period) == 0.0, rank));
    let spots: Vec<Spot> = ranked.into_iter().map(|(_, &spot)| spot).collect();
    spots.iter().copied().zip(analysis.solve_again(&spots, CapacityPages::MOST_TRIALS, run)).collect()
}

fn overview(analysis: &Analysis, period_name: &str) -> Sheet {
    let header = ["Name", "Problem", "Cost", &format!("{period_name}s"), "At worst", "Used, %"];
    let unit = &analysis.chain().period_name;
    let mut sheet = Sheet::new("Capacity", header).with_note(format!(
        "The worst first: what the problem costs, in how many {unit}s it arises, and its size in the worst {unit}. \
         Used is the load as a share of the capacity, over all {unit}s."
    ));
    for profile in &analysis.profiles {
        let problem = if profile.total_excess() > 0.0 { profile.excess_name() } else { "none" };
        sheet.push([
            profile.name.as_str().into(),
            capitalised(problem).into(),
            Money::round(profile.total_cost()).into(),
            profile.excess_periods().count().into(),
            six_decimals(profile.excess(profile.worst_period())).into(),
            if profile.capacity.is_some() { Cell::Number((100.0 * profile.mean_use()).round()) } else { Cell::Empty },
        ]);
    }
    sheet
}

/// A row for each resource and period, and for each period in which demand waits.
fn by_period(analysis: &Analysis, period_name: &str) -> Sheet {
    let mut sheet =
        Sheet::new("Load by period", ["Name", "Unit", period_name, "Load", "Capacity", "Over or late", "Cost"]);
    for profile in &analysis.profiles {
        for (period, &load) in profile.totals.iter().enumerate() {
            let [load, limit] = match &profile.capacity {
                Some(capacity) => [six_decimals(load).into(), capacity[period].into()],
                None if load > 0.0 => [Cell::Empty, Cell::Empty],
                None => continue,
            };
            let (excess, cost) =
                (six_decimals(profile.excess(period)).into(), Money::round(profile.cost(period)).into());
            sheet.push([
                profile.name.as_str().into(),
                profile.unit().into(),
                (period + 1).into(),
                load,
                limit,
                excess,
                cost,
            ]);
        }
    }
    sheet
}
