//! What the import gives: the bill or the tasks, and the first plan with what the last answer changed.

use std::collections::HashMap;

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::Review;
use super::first_plan::FirstPlan;
use crate::chain::{Chain, ItemId, Order, Overload, Plan};
use crate::game::wording::MoneyFormat;
use crate::import::{Choice, Subject};
use crate::line::{Balance, TaskId};
use crate::negotiation::{Case, Money, capitalised, count, quantity, short, some_names};
use crate::report;
use crate::scenario::Model;
use crate::tui::Look;
use crate::tui::kinds::{Branch, branches};
use crate::tui::look::row;
use crate::tui::paint::{Grid, Paint, clip, right, window_start};

/// The rows of a long list that fit under a header, and the selected one among them.
fn window(selected: usize, area: Rect, count: usize) -> (std::ops::Range<usize>, usize) {
    let visible = usize::from(area.height).saturating_sub(1);
    let start = window_start(selected, visible, count);
    (start..(start + visible).min(count), selected.saturating_sub(start))
}

impl Review {
    pub(super) fn plan_in_brief(&self, look: &Look) -> Line<'static> {
        let (now, before) = match (&self.plan, &self.previous) {
            _ if self.trial.is_some() => return row![look.muted("Trying other settings…")],
            (None, _) if self.reading.is_some() || self.planning.is_some() => return row![look.muted("Planning…")],
            (None, _) if self.import.finished().is_ok() => {
                return row![look.bad("No valid plan was found for these figures.")];
            }
            (None, _) => return row![look.muted("A first plan appears once the questions marked ✗ are answered.")],
            (Some(plan), previous) => (plan, previous.as_ref().map(headline)),
        };
        let mut line = row!["First plan: ", headline(now).bold()];
        line.spans.extend(
            before.filter(|before| *before != headline(now)).map(|before| look.warning(format!(" (was {before})"))),
        );
        if let FirstPlan::Chain(case, outcome) = now
            && case.parties.len() > 1
        {
            let saving = if outcome.saving() > Money::ZERO {
                MoneyFormat::around(outcome.alone.total).plain(outcome.saving())
            } else {
                "nothing".to_owned()
            };
            line.spans.push(Span::raw(format!("; planning together saves {saving}")));
        }
        if let FirstPlan::Chain(case, outcome) = now
            && let Some(worst) = overloads(case, &outcome.agreed.plan).first()
        {
            line.spans.push(look.warning(format!("; {} is overloaded", case.model.resources[worst.resource].name)));
        }
        line
    }

    pub(super) fn draw_structure(&self, paint: &mut Paint<'_>, area: Rect) {
        match self.import.scenario.as_ref().map(|scenario| &scenario.model) {
            Some(Model::Chain(case)) => self.draw_bill(paint, area, case),
            Some(Model::Line(case)) => {
                let (tasks, inner) = (&case.model.tasks, paint.panel(area, "Tasks"));
                let (range, selected) = window(self.row(), inner, tasks.len());
                let line = |task: &crate::line::Task| {
                    let after: Vec<&str> = task.after.iter().map(|&before| tasks[before].id.as_str()).collect();
                    vec![
                        clip(row![task.id.clone()], 20),
                        clip(row![task.name.clone()], 30),
                        right(task.time.to_string()),
                        row![after.join(", ")],
                    ]
                };
                paint.grid(
                    inner,
                    Grid::new(&["Task", "Name", "Time", "After"], tasks[range].iter().map(line).collect())
                        .elastic(3)
                        .selected(selected),
                );
            }
            _ => drop(paint.panel(area, "Nothing to show until the first question is answered")),
        }
    }

    fn draw_bill(&self, paint: &mut Paint<'_>, area: Rect, case: &Case<Chain>) {
        let (look, chain, inner) = (paint.look, &case.model, paint.panel(area, "What goes into what"));
        let branches = branches(chain);
        let (range, selected) = window(self.row(), inner, branches.len());
        let is_missing = |choice: Choice| {
            self.import.account.refusals.iter().any(|refusal| refusal.subject == Subject::Choice(choice))
        };
        let figure = |value: f64| right(if value == 0.0 { look.muted("·") } else { Span::raw(short(value)) });
        let cost = |value: f64, choice: Choice| {
            right(if value == 0.0 && is_missing(choice) { look.bad("?") } else { Span::raw(quantity(value)) })
        };
        let line = |branch: &Branch| {
            let item = &chain.items[branch.item];
            let (setup, holding) = case.ledgers[item.party].rates(branch.item, 1).unwrap_or_default();
            let mut cells = vec![branch.label(chain, look)];
            if case.parties.len() > 1 {
                let owner = look.party(item.party, &case.parties[item.party].name);
                cells.push(clip(row![owner], usize::from(inner.width) / 6));
            }
            cells.extend(
                [item.demand.iter().sum(), item.opening_stock, item.receipts.iter().sum(), item.lead_time as f64]
                    .map(figure),
            );
            cells.extend([cost(setup, Choice::SetupCost), cost(holding, Choice::HoldingCost)]);
            cells
        };
        let mut header = vec!["Item", "Company", "Sold", "Stock", "Due", "Lead", "Order", "Hold"];
        header.retain(|&title| title != "Company" || case.parties.len() > 1);
        paint.grid(inner, Grid::new(&header, branches[range].iter().map(line).collect()).selected(selected));
        let legend = format!("due: on its way · lead: {}s · order, hold: costs", chain.period_name);
        paint.edge_note(area, false, row![look.muted(format!("{legend} · {} of {}", self.row() + 1, branches.len()))]);
    }

    pub(super) fn draw_plan(&self, paint: &mut Paint<'_>, area: Rect) {
        match &self.plan {
            Some(FirstPlan::Chain(case, outcome)) => {
                let (look, plan) = (paint.look, &outcome.agreed.plan);
                let remarks =
                    [overload_in_words(case, plan), lateness_in_words(&case.model, plan), report::surplus(case, plan)];
                let remarks = remarks.into_iter().flatten().map(|text| row![look.warning("! "), text]).collect();
                let area = paint.foot(area, remarks);
                self.draw_orders(paint, area, &case.model, plan);
            }
            Some(FirstPlan::Line(case, balance)) => self.draw_stations(paint, area, &case.model, balance),
            None => drop(paint.panel(area, "No plan yet")),
        }
    }

    fn draw_orders(&self, paint: &mut Paint<'_>, area: Rect, chain: &Chain, plan: &Plan) {
        /// The room for an item's name, and for one period with its gap.
        const NAME: usize = 18;
        const PERIOD: usize = 8;
        let (look, inner) = (paint.look, paint.panel(area, &format!("What to order in each {}", chain.period_name)));
        let ordered: Vec<ItemId> = chain.item_ids().filter(|&item| !plan.orders[item].is_empty()).collect();
        if ordered.is_empty() {
            return paint.line(inner, row!["Nothing: stock and the supply on its way cover all demand."]);
        }
        let before: Option<HashMap<&str, &[Order]>> = match &self.previous {
            Some(FirstPlan::Chain(case, outcome)) => Some(
                case.model
                    .items
                    .iter()
                    .zip(&outcome.agreed.plan.orders)
                    .map(|(item, orders)| (item.id.as_str(), &orders[..]))
                    .collect(),
            ),
            _ => None,
        };
        // Period 0 stands for all that are past due.
        let is_late = plan.orders.iter().flatten().any(|order| order.period < 1);
        let room = usize::from(inner.width).saturating_sub(NAME + 2) / PERIOD;
        let periods: Vec<i32> =
            (i32::from(!is_late)..=chain.periods as i32).skip(self.first_period).take(room).collect();
        let sum = |orders: &[Order], period: i32| {
            orders.iter().filter(|order| order.period.max(0) == period).map(|order| order.quantity).sum::<f64>()
        };
        let line = |&item: &ItemId| {
            let cell = |&period: &i32| {
                let now = sum(&plan.orders[item], period);
                let then = before.as_ref().map_or(now, |before| {
                    before.get(chain.items[item].id.as_str()).map_or(0.0, |orders| sum(orders, period))
                });
                right(match (now > 0.0, now == then) {
                    (true, true) => Span::raw(format!("{:>6}", short(now))),
                    (true, false) => look.warning(format!("{:>6}", format!("~{}", short(now)))).bold(),
                    (false, true) => look.muted("     ·"),
                    (false, false) => look.warning("     -"),
                })
            };
            [row![look.party(chain.items[item].party, &chain.items[item].name)]]
                .into_iter()
                .chain(periods.iter().map(cell))
                .collect()
        };
        let title = |&period: &i32| match chain.period_labels.get((period as usize).wrapping_sub(1)) {
            _ if period == 0 => "late".to_owned(),
            Some(day) => day.parse::<jiff::civil::Date>().map_or(day.clone(), |day| day.strftime("%-d %b").to_string()),
            None => period.to_string(),
        };
        let (range, selected) = window(self.row(), inner, ordered.len());
        let header = [capitalised(&chain.period_name)].into_iter().chain(periods.iter().map(title)).collect();
        paint.grid(
            inner,
            Grid { header, rows: ordered[range].iter().map(line).collect(), elastic: 0, selected: Some(selected) },
        );
        let legend = if before.is_some() { "~ and - changed with your last answer · " } else { "" };
        paint.edge_note(
            area,
            false,
            row![look.muted(format!("{legend}{} in all", count(chain.periods, &chain.period_name)))],
        );
    }

    fn draw_stations(&self, paint: &mut Paint<'_>, area: Rect, line: &crate::line::Line, balance: &Balance) {
        let inner = paint.panel(area, "Which tasks each station does");
        let (range, selected) = window(self.row(), inner, balance.stations.len());
        let cells = |station: usize| {
            let tasks: Vec<TaskId> = balance.stations[station].tasks().collect();
            let names: Vec<&str> = tasks.iter().map(|&task| line.tasks[task].id.as_str()).collect();
            vec![
                right((station + 1).to_string()),
                right(quantity(tasks.iter().map(|&task| line.tasks[task].time.units()).sum())),
                row![names.join(", ")],
            ]
        };
        paint.grid(
            inner,
            Grid::new(&["Station", "Load", "Tasks"], range.map(cells).collect()).elastic(2).selected(selected),
        );
    }
}

/// The worst first, by the time beyond capacity.
fn overloads(case: &Case<Chain>, plan: &Plan) -> Vec<Overload> {
    let mut all: Vec<Overload> = case.ledgers.iter().flat_map(|ledger| ledger.overloads(&case.model, plan)).collect();
    all.sort_by(|one, other| (other.load - other.limit).total_cmp(&(one.load - one.limit)));
    all
}

fn overload_in_words(case: &Case<Chain>, plan: &Plan) -> Option<String> {
    let (chain, all) = (&case.model, overloads(case, plan));
    let (worst, others) = all.split_first()?;
    let mut text = format!(
        "{} has a load of {} in {} {}, against a capacity of {}",
        chain.resources[worst.resource].name,
        quantity(worst.load),
        chain.period_name,
        worst.period,
        quantity(worst.limit)
    );
    if !others.is_empty() {
        text.push_str(&format!("; the plan has {}", count(others.len(), "more overload")));
    }
    Some(format!("{text}."))
}

fn lateness_in_words(chain: &Chain, plan: &Plan) -> Option<String> {
    let lateness = chain.lateness(plan);
    let names = lateness.iter().map(|late| chain.items[late.item].name.as_str());
    (!lateness.is_empty()).then(|| format!("The plan delivers part of the demand for {} late.", some_names(names)))
}

fn headline(plan: &FirstPlan) -> String {
    match plan {
        FirstPlan::Chain(_, outcome) => {
            let (total, orders) = (outcome.agreed.total, outcome.agreed.plan.order_count());
            format!("{}, cost {}", count(orders, "order"), MoneyFormat::around(total).plain(total))
        }
        FirstPlan::Line(_, balance) => {
            format!("{}, cycle time {}", count(balance.stations.len(), "station"), balance.cycle)
        }
    }
}
