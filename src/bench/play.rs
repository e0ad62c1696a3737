//! Whether attention pays more than a recipe, at the full level of the bundled scenarios.

use std::cmp::Ordering;

use super::{Bench, Failure};
use crate::game::Rules;
use crate::game::strategy::{Attentive, Recipe, Strategy, Study, Trial};
use crate::negotiation::{Mechanism, PartyId};
use crate::report::{Cell, Sheet};
use crate::scenario::{Scenario, bundled, with_case};

/// For each seat. `--every` divides it.
const DEALS: usize = 20;
const ATTENTIVE: Strategy = Strategy::Attentive(Attentive::WHOLE);
const RECIPES: [Recipe; 7] = [
    Recipe::APPROVE,
    Recipe::PAD_AND_COUNTER,
    Recipe::PAD_GREEDILY,
    Recipe::HOLD_OUT,
    Recipe::TELL,
    Recipe::TUNED,
    Recipe::PROBE,
];
/// The attentive strategy without one of its parts.
const WITHOUT: [(&str, Attentive); 5] = [
    ("looking at plans", Attentive { reads_plans: false, ..Attentive::WHOLE }),
    ("asking", Attentive { asks: false, ..Attentive::WHOLE }),
    ("offering", Attentive { offers: false, ..Attentive::WHOLE }),
    ("telling", Attentive { tells: false, ..Attentive::WHOLE }),
    ("auditing", Attentive { audits: false, ..Attentive::WHOLE }),
];

/// A scenario's name, its seats' ids, and its games.
type Played = (&'static str, Vec<String>, Study);

pub fn strategies(bench: &Bench<'_>) -> Result<Vec<Sheet>, Failure> {
    let mut rows: Vec<(String, Strategy)> = RECIPES.map(|recipe| (recipe.describe(), Strategy::Recipe(recipe))).into();
    rows.push(("attentive".to_owned(), ATTENTIVE));
    rows.extend(WITHOUT.map(|(part, style)| (format!("attentive, without {part}"), Strategy::Attentive(style))));
    let played = play(bench, &rows)?;
    Ok(vec![by_strategy(&played, &rows), by_part(&played), by_seat(&played)])
}

/// The search for the best recipe.
pub fn recipes(bench: &Bench<'_>) -> Result<Vec<Sheet>, Failure> {
    let rows: Vec<(String, Strategy)> =
        Recipe::variants().into_iter().map(|recipe| (recipe.describe(), Strategy::Recipe(recipe))).collect();
    Ok(vec![by_strategy(&play(bench, &rows)?, &rows)])
}

/// Logs each game as a line of CSV.
fn play(bench: &Bench<'_>, rows: &[(String, Strategy)]) -> Result<Vec<Played>, Failure> {
    let strategies: Vec<Strategy> = rows.iter().map(|row| row.1).collect();
    let mut played = Vec::new();
    (bench.log)("scenario,seed,seat,strategy,score,target,even_share".to_owned());
    for entry in bundled::ALL.iter().filter(|entry| entry.name != bundled::FIRST_GAME && bench.chooses(entry.name)) {
        let scenario = Scenario::parse(entry.source())?;
        let rules = Rules::new(scenario.preferences.or(bench.defaults.preferences), bench.local_search, bench.colony);
        let rules =
            Rules { terms: bench.terms(Mechanism::Compensation), seed: bench.seed, budget: bench.budget, ..rules };
        let (ids, study) = with_case!(&scenario, "a game", case => {
            let seats: Vec<PartyId> = case.party_ids().collect();
            let ids: Vec<String> = case.parties.iter().map(|party| party.id.clone()).collect();
            (ids, Study::run(case, rules, (DEALS.div_ceil(bench.every), &seats), &strategies)?)
        })?;
        for (Trial { seed, seat, score, target, even_share, .. }, (name, _)) in
            study.trials.iter().zip(rows.iter().cycle())
        {
            let [score, target, even_share] = [score, target, even_share].map(|amount| amount.amount());
            (bench.log)(format!("{},{seed},{},\"{name}\",{score},{target},{even_share}", entry.name, ids[*seat]));
        }
        played.push((entry.name, ids, study));
    }
    Ok(played)
}

fn games(played: &[Played], strategy: Strategy) -> impl Iterator<Item = &Trial> + Clone {
    played.iter().flat_map(move |(.., study)| study.of(strategy))
}

/// Each seat's name, with the share of its deals in which a strategy reaches the target.
fn successes(played: &[Played], strategy: Strategy) -> Vec<(String, f64)> {
    let mut seats = Vec::new();
    for (name, ids, study) in played {
        for (seat, id) in PartyId::all(ids.len()).zip(ids) {
            seats
                .push((format!("{name}, {id}"), Study::success(study.of(strategy).filter(|trial| trial.seat == seat))));
        }
    }
    seats
}

fn percent(share: f64) -> Cell {
    Cell::Fixed(100.0 * share, 0)
}

fn by_strategy(played: &[Played], rows: &[(String, Strategy)]) -> Sheet {
    let header = ["Strategy", "Games", "Score in even shares", "Targets %", "In its best seat %", "Slowest answer s"];
    let mut sheet = Sheet::new("Strategies at the full level", header);
    for (name, strategy) in rows {
        let games = games(played, *strategy);
        let slowest = games.clone().map(|trial| trial.slowest_answer).max().unwrap_or_default();
        sheet.push([
            name.as_str().into(),
            games.clone().count().into(),
            Cell::Fixed(Study::mean(games.clone(), Trial::in_even_shares), 3),
            percent(Study::success(games)),
            percent(successes(played, *strategy).into_iter().map(|seat| seat.1).fold(0.0, f64::max)),
            Cell::Fixed(slowest.as_secs_f64(), 3),
        ]);
    }
    sheet
}

fn by_part(played: &[Played]) -> Sheet {
    let header = ["Part", "Raises the mean score by %", "Games it raises", "Games it lowers", "Games it leaves"];
    let mut sheet = Sheet::new("What each part of the attentive strategy brings", header);
    for (part, style) in WITHOUT {
        let (with, without) = (games(played, ATTENTIVE), games(played, Strategy::Attentive(style)));
        let [mean_with, mean_without] =
            [with.clone(), without.clone()].map(|games| Study::mean(games, Trial::in_even_shares));
        let orders: Vec<Ordering> = with.zip(without).map(|(with, without)| with.score.cmp(&without.score)).collect();
        let counts = [Ordering::Greater, Ordering::Less, Ordering::Equal]
            .map(|order| orders.iter().filter(|&&other| other == order).count());
        sheet.push(
            [part.into(), Cell::Fixed(100.0 * (mean_with / mean_without - 1.0), 1)]
                .into_iter()
                .chain(counts.map(Cell::from)),
        );
    }
    sheet
}

fn by_seat(played: &[Played]) -> Sheet {
    let mut sheet = Sheet::new("Targets reached, by seat", ["Seat", "Its best recipe %", "Attentive %"]);
    let of_recipes = RECIPES.map(|recipe| successes(played, Strategy::Recipe(recipe)));
    for (position, (seat, attentive)) in successes(played, ATTENTIVE).into_iter().enumerate() {
        let best = of_recipes.iter().map(|seats| seats[position].1).fold(0.0, f64::max);
        sheet.push([seat.into(), percent(best), percent(attentive)]);
    }
    sheet
}
