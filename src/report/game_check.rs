//! Whether a scenario makes a good game, in plain words.

use std::sync::Arc;

use super::outcome::with_currency;
use super::{Cell, Report, Sheet};
use crate::game::Rules;
use crate::game::strategy::{Attentive, Recipe, Strategy, Study, Trial};
use crate::negotiation::{Case, Kind, Money, PartyId, Violation, count, listed, some_names};

/// About this many games are played by each strategy, which takes seconds and tells a flat case from a good one.
const GAMES: usize = 24;
/// A larger table has only its first seats played.
const MOST_SEATS: usize = 8;
/// A saving below this share of the group's cost is lost among the other figures on a screen.
const LEAST_SAVING: f64 = 0.01;
/// A seat whose cost moves by less than this many even shares has little at stake in the plan.
const LEAST_STAKE: f64 = 0.15;
/// A recipe may win at most this often, and attentive play must score this much more than the best one.
const MOST_RECIPE_WINS: f64 = 0.4;
const LEAST_LEAD: f64 = 1.1;
/// It must also reach the target in this many more of the games.
const LEAST_LEAD_IN_WINS: f64 = 0.15;

const RECIPES: [Recipe; 4] = [Recipe::APPROVE, Recipe::PAD_AND_COUNTER, Recipe::TELL, Recipe::PROBE];
const ATTENTIVE: Strategy = Strategy::Attentive(Attentive::WHOLE);

/// Plays some deals at the full level. `rules` must have payments.
pub fn of_game_check<K: Kind>(case: &Arc<Case<K>>, rules: Rules) -> Result<Report, Violation> {
    let seats: Vec<PartyId> = case.party_ids().take(MOST_SEATS).collect();
    let strategies: Vec<Strategy> = RECIPES.map(Strategy::Recipe).into_iter().chain([ATTENTIVE]).collect();
    let deals = GAMES.div_ceil(seats.len());
    let study = Study::run(case, rules, (deals, &seats), &strategies)?;

    let mut report = Report::about(K::NAME, &case.about, &format!("{} as a game", count(deals, "deal")));
    let (mut findings, mut remedies) = (Vec::new(), Vec::new());
    for (finding, remedy) in [saving(case, &study), stakes(case, &study, &seats), recipes(&study)] {
        findings.push(finding);
        remedies.extend(remedy);
    }
    report
        .summary
        .push(if remedies.is_empty() { "This makes a good game." } else { "As a game this is flat." }.to_owned());
    report.summary.extend(findings.into_iter().chain(remedies));
    report.sheets.push(by_seat(case, &study, &seats));
    Ok(report)
}

/// What was found, and what to change if that is a fault.
type Finding = (String, Option<String>);

fn saving<K: Kind>(case: &Case<K>, study: &Study) -> Finding {
    let saving = Study::mean(study.of(ATTENTIVE), |trial| trial.saving.amount());
    let share = Study::mean(study.of(ATTENTIVE), |trial| trial.saving.share_of(trial.cost_alone));
    let amount = with_currency(Money::round(saving), &case.about.currency);
    let finding =
        format!("Planning together can save about {amount}, which is {:.1}% of the group's cost.", 100.0 * share);
    let lever = match K::NAME {
        "chain" => {
            "Give suppliers dearer setups than their customers have, a holding cost that counts, and some periods before the first demand."
        }
        "line" => {
            "Start from an assignment with a station too many, or raise what the crews pay for staffing and strain."
        }
        _ => "Give the carriers loads that end near each other's depots, and wider time windows.",
    };
    (finding, (share < LEAST_SAVING).then(|| format!("There is too little to gain. {lever}")))
}

/// How far a seat's own cost moves, in even shares.
fn stake(study: &Study, seat: PartyId) -> f64 {
    Study::mean(study.of(ATTENTIVE).filter(|trial| trial.seat == seat), |trial| {
        trial.change.abs().share_of(trial.even_share)
    })
}

fn stakes<K: Kind>(case: &Case<K>, study: &Study, seats: &[PartyId]) -> Finding {
    let idle = seats.iter().filter(|&&seat| stake(study, seat) < LEAST_STAKE);
    let idle: Vec<&str> = idle.map(|&seat| case.parties[seat].name.as_str()).collect();
    if idle.is_empty() {
        return ("Every seat that was played matters: the joint plan changes its own cost.".to_owned(), None);
    }
    if idle.len() == seats.len() {
        return ("The joint plan hardly changes anybody's cost.".to_owned(), None);
    }
    let finding = format!("The joint plan hardly changes the cost of {}.", some_names(idle.iter().copied()));
    (
        finding,
        Some(format!(
            "Give {} more of the work or higher costs, or merge that work into another party's.",
            listed(&idle)
        )),
    )
}

fn recipes(study: &Study) -> Finding {
    let wins = |recipe: &Recipe| Study::success(study.of(Strategy::Recipe(*recipe)));
    let score = |strategy: Strategy| Study::mean(study.of(strategy), Trial::in_even_shares);
    let best = RECIPES.into_iter().rev().max_by(|one, other| wins(one).total_cmp(&wins(other))).unwrap_or_default();
    let best_score = RECIPES.map(|recipe| score(Strategy::Recipe(recipe))).into_iter().fold(0.0, f64::max);
    let finding = format!(
        "The best fixed recipe ({}) reaches its target in {:.0}% of the games. Attentive play, which reads the plans, \
         asks and adapts, does in {:.0}%.",
        best.describe(),
        100.0 * wins(&best),
        100.0 * Study::success(study.of(ATTENTIVE)),
    );
    let wins_no_more = Study::success(study.of(ATTENTIVE)) < wins(&best) + LEAST_LEAD_IN_WINS;
    let is_flat = wins(&best) > MOST_RECIPE_WINS || wins_no_more || score(ATTENTIVE) <= LEAST_LEAD * best_score;
    let remedy = "Attention brings little more than a recipe. Add a party, rounds or work, so that there are more plans to choose from.";
    (finding, is_flat.then(|| remedy.to_owned()))
}

fn by_seat<K: Kind>(case: &Case<K>, study: &Study, seats: &[PartyId]) -> Sheet {
    let mut sheet = Sheet::new("Mean scores", ["Seat", "Approving every gain", "Attentive", "Target"]);
    for &seat in seats {
        let mean = |strategy: Strategy, figure: fn(&Trial) -> Money| {
            Cell::Money(Money::round(Study::mean(study.of(strategy).filter(|trial| trial.seat == seat), |trial| {
                figure(trial).amount()
            })))
        };
        sheet.push([
            case.parties[seat].name.as_str().into(),
            mean(Strategy::Recipe(Recipe::APPROVE), |trial| trial.score),
            mean(ATTENTIVE, |trial| trial.score),
            mean(ATTENTIVE, |trial| trial.target),
        ]);
    }
    sheet
}
