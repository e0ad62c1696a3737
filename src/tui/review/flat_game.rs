//! What to try when planning together saves nothing, so that a game would have nothing to win.

use std::collections::VecDeque;
use std::sync::Arc;

use jiff::Span;
use jiff::civil::Date;

use super::Review;
use super::answer::{Answer, Next};
use super::dialog::Dialog;
use super::first_plan::FirstPlan;
use super::trial::{Trial, has_stakes};
use crate::colony::Run;
use crate::game::Background;
use crate::import::mapping::{Mapping, Options};
use crate::import::{Choice, Import};
use crate::negotiation::{Money, quantity};

/// The nearest first. Companies differ only over a band of costs, which steps of about three seldom jump over.
const ORDER_COST_FACTORS: [f64; 6] = [1.0, 3.0, 0.3, 10.0, 0.1, 30.0];

pub const WHY_FLAT: &str = "Each company already plans in a way that suits the others, so a game has nothing to win. \
    They differ only if there is time to order early, and if large lots pay for some of them but not for all.";

impl Review {
    pub(super) fn is_flat(&self) -> bool {
        matches!(&self.plan, Some(FirstPlan::Chain(_, outcome)) if outcome.saving() <= Money::ZERO)
    }

    pub(super) fn ask_about_flat_game(&mut self) {
        let ask = |label: &str, choice: Choice| (label.to_owned(), String::new(), Answer::Ask(choice));
        let entries = vec![
            ("Look for a start and a cost of an order that make a game".to_owned(), String::new(), Answer::LookForGame),
            ask("Start the plan earlier", Choice::Start),
            ask("Change the cost of an order", Choice::SetupCost),
            ask("Split the chain another way", Choice::SplitBy),
            ("Play all the same".to_owned(), String::new(), Answer::Save(Next::Game)),
        ];
        self.dialog = Some(Dialog::menu("There is nothing to win", WHY_FLAT, entries, 0));
    }

    /// Tries an earlier start with other costs of an order, since either alone often changes nothing.
    pub(super) fn look_for_a_game(&mut self) {
        let now = &self.mapping.options;
        let start = self.start_with_room().or(now.start);
        let mut waiting = VecDeque::new();
        for factor in ORDER_COST_FACTORS {
            let setup_cost = now.setup_cost.map(|cost| cost * factor);
            let options = Options { start, setup_cost, ..now.clone() };
            if options != *now && !waiting.contains(&options) {
                waiting.push_back(options);
            }
        }
        self.try_next(waiting);
    }

    fn try_next(&mut self, mut waiting: VecDeque<Options>) {
        let (Some(options), Some(scenario)) = (waiting.pop_front(), &self.import.scenario) else {
            self.notice = Some("No start or cost of an order that was tried gives much to win.".to_owned());
            return;
        };
        let (files, changes) = (Arc::clone(&self.files), self.changes.clone());
        let mapping = Mapping { options: options.clone(), ..self.mapping.clone() };
        let judge = move |run: &Run| has_stakes(&Import::of(&files, &mapping, "trial", &changes), run);
        let (seed, budget) = (self.launcher.choices.rules(scenario).seed, FirstPlan::budget(scenario, &self.launcher));
        let verdict = Background::start(&self.launcher.notifier, seed, budget, judge);
        self.trial = Some(Trial { options, verdict, waiting });
    }

    /// Takes the settings of a trial that has succeeded, or goes on to the next.
    pub(super) fn follow_trial(&mut self) {
        let Some(trial) = self.trial.take_if(|trial| trial.verdict.result().is_some()) else { return };
        if trial.verdict.result() != Some(&true) {
            return self.try_next(trial.waiting);
        }
        let (before, after) = (&self.mapping.options, trial.options);
        let mut changes = Vec::new();
        if let Some(start) = after.start
            && after.start != before.start
        {
            changes.push(format!("the plan starts on {start}"));
        }
        if let Some(cost) = after.setup_cost
            && after.setup_cost != before.setup_cost
        {
            changes.push(format!("an order costs {}", quantity(cost)));
        }
        self.notice = Some(format!("Now {}, and a game has something to win.", changes.join(", ")));
        self.change(|mapping| mapping.options = after);
    }

    /// The day one period before the first order, if that order cannot be placed any earlier as things stand.
    fn start_with_room(&self) -> Option<Date> {
        let Some(FirstPlan::Chain(case, outcome)) = &self.plan else { return None };
        let start: Date = case.model.period_labels.first()?.parse().ok()?;
        let first_order = outcome.agreed.plan.orders.iter().flatten().map(|order| order.period).min()?;
        if first_order > 1 {
            return None;
        }
        let periods = 2 - first_order;
        let span = match case.model.period_name.as_str() {
            "day" => Span::new().try_days(periods),
            "week" => Span::new().try_weeks(periods),
            "month" => Span::new().try_months(periods),
            _ => return None,
        };
        start.checked_sub(span.ok()?).ok()
    }
}
