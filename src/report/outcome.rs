//! The report on a negotiated or a given plan, for any kind.

use serde_json::{Value, json};

use super::{Cell, Report, Sheet};
use crate::colony::Run;
use crate::negotiation::{Case, Kind, Money, Outcome, Priced};
use crate::scenario::FORMAT;

/// How a kind describes its plans.
pub trait Present: Kind {
    /// Adds the plan to a report: its JSON fields, findings, tables and warnings.
    fn present(case: &Case<Self>, plan: &Self::Plan, report: &mut Report);
}

impl Report {
    /// An empty report on a scenario of some kind.
    pub fn about(kind: &str, name: &str, outline: &str) -> Self {
        let mut report = Self { title: format!("{name}: {outline}"), ..Self::default() };
        report.put("format", FORMAT);
        report.put("kind", kind);
        report
    }
}

/// An amount with the scenario's currency.
pub fn with_currency(amount: Money, currency: &str) -> String {
    format!("{amount} {currency}").trim_end().to_owned()
}

pub fn of_outcome<K: Present>(case: &Case<K>, outcome: &Outcome<K::Plan>, run: &Run) -> Report {
    let Outcome { mechanism, alone, agreed, payments } = outcome;
    let mut report = Report::about(K::NAME, &case.about.name, &case.model.outline());
    let money = |amount: Money| with_currency(amount, &case.about.currency);
    report.put("seed", run.seed());
    report.put("mechanism", mechanism.name());
    report.put("total_cost", agreed.total.amount());
    let party = |id: usize| {
        let [cost, alone_cost, payment] = [&agreed.costs, &alone.costs, payments].map(|list| list[id].amount());
        json!({"id": case.parties[id].id, "cost": cost, "alone_cost": alone_cost, "payment": payment})
    };
    report.put("parties", (0..case.parties.len()).map(party).collect::<Vec<Value>>());

    if case.parties.len() == 1 {
        report.summary.push(format!("The plan costs {}.", money(agreed.total)));
    } else {
        let (saving, name) = (outcome.saving(), mechanism.name());
        let percent = 100.0 * saving.abs().share_of(alone.total);
        report.summary.push(format!("Planning alone costs {}.", money(alone.total)));
        report.summary.push(match saving.cmp(&Money::ZERO) {
            std::cmp::Ordering::Equal => format!("Negotiating by {name} finds no saving."),
            order => {
                let direction = if order.is_gt() { "less" } else { "more" };
                format!(
                    "The plan agreed by {name} costs {}: {} ({percent:.1}%) {direction}.",
                    money(agreed.total),
                    money(saving.abs())
                )
            }
        });
        let mut sheet = Sheet::new("Who gains", ["Party", "Alone", "Agreed", "Payment", "Gain"]);
        for id in case.party_ids() {
            let (before, after, payment) = (alone.costs[id], agreed.costs[id], payments[id]);
            let gain = Cell::Change(before - after + payment);
            sheet.push([
                case.parties[id].name.as_str().into(),
                before.into(),
                after.into(),
                Cell::Change(payment),
                gain,
            ]);
        }
        report.sheets.push(sheet);
    }
    report.sheets.push(costs_by_cause(case, agreed));
    K::present(case, &agreed.plan, &mut report);
    report.put("evaluations", run.evaluations());
    report
}

/// The report on a plan that was given, not negotiated.
pub fn of_plan<K: Present>(case: &Case<K>, priced: &Priced<K::Plan>) -> Report {
    let mut report = Report::about(K::NAME, &case.about.name, &case.model.outline());
    report.summary.push(format!("The plan is valid and costs {}.", with_currency(priced.total, &case.about.currency)));
    report.sheets.push(costs_by_cause(case, priced));
    K::present(case, &priced.plan, &mut report);
    report
}

fn costs_by_cause<K: Kind>(case: &Case<K>, priced: &Priced<K::Plan>) -> Sheet {
    let statements: Vec<_> = case.ledgers.iter().map(|ledger| case.model.statement(ledger, &priced.plan)).collect();
    let mut causes: Vec<&str> = Vec::new();
    for &(cause, _) in statements.iter().flatten() {
        if !causes.contains(&cause) {
            causes.push(cause);
        }
    }
    let mut sheet = Sheet::new("Costs by party", ["Party"].iter().chain(&causes).chain(&["Total"]).copied());
    for (id, statement) in case.party_ids().zip(&statements) {
        let amount = |cause: &&str| statement.iter().find(|line| line.0 == *cause).map_or(0.0, |line| line.1);
        let amounts = causes.iter().map(|cause| Money::round(amount(cause)).into());
        sheet.push([case.parties[id].name.as_str().into()].into_iter().chain(amounts).chain([priced.costs[id].into()]));
    }
    sheet
}
