//! The report on a negotiated or a given plan, for any kind.

use std::cmp::Ordering;

use serde_json::{Map, Value, json};

use super::{Cell, Chart, Report, Sheet};
use crate::colony::Run;
use crate::negotiation::{About, Case, Kind, Money, Outcome, PartyId, Priced, transfers};
use crate::scenario::FORMAT;

/// How a kind describes its plans.
pub trait Present: Kind {
    /// Adds the plan to a report: its JSON fields, findings, tables and warnings.
    fn present(case: &Case<Self>, plan: &Self::Plan, report: &mut Report);
}

impl Report {
    /// An empty report on a scenario of some kind.
    pub fn about(kind: &str, about: &About, outline: &str) -> Self {
        let mut report = Self {
            title: format!("{}: {outline}", about.name),
            description: about.description.clone(),
            ..Self::default()
        };
        report.put("format", FORMAT);
        report.put("kind", kind);
        report
    }
}

/// An amount with the scenario's currency.
pub fn with_currency(amount: Money, currency: &str) -> String {
    format!("{amount} {currency}").trim_end().to_owned()
}

/// The report on a search without parties. `present` adds what it found.
pub fn of_search(kind: &str, about: &About, outline: &str, run: &Run, present: impl FnOnce(&mut Report)) -> Report {
    let mut report = Report::about(kind, about, outline);
    report.put("seed", run.seed());
    report.put("mechanism", "none");
    present(&mut report);
    report.put("evaluations", run.evaluations());
    report
}

/// The report on a plan with parties. `present` adds the plan itself.
pub fn of_outcome<K: Kind>(
    case: &Case<K>,
    outcome: &Outcome<K::Plan>,
    run: &Run,
    present: impl FnOnce(&mut Report),
) -> Report {
    of_search(K::NAME, &case.about, &case.model.outline(), run, |report| {
        if let Some(mechanism) = outcome.mechanism {
            report.put("mechanism", mechanism.name());
        }
        put_costs(case, outcome, &mut report.json);
        if case.parties.len() > 1 {
            add_gains(case, outcome, report);
        } else {
            report
                .summary
                .push(format!("The plan costs {}.", with_currency(outcome.agreed.total, &case.about.currency)));
            report.figures.push(("Total cost".to_owned(), with_currency(outcome.agreed.total, &case.about.currency)));
        }
        add_cost_breakdown(case, &outcome.agreed, report);
        present(report);
    })
}

/// Adds `total_cost` and `parties` to some JSON.
pub fn put_costs<K: Kind>(case: &Case<K>, outcome: &Outcome<K::Plan>, json: &mut Map<String, Value>) {
    let party = |id: PartyId| {
        let [cost, alone_cost, payment] =
            [&outcome.agreed.costs, &outcome.alone.costs, &outcome.payments].map(|list| list[id].amount());
        json!({"id": case.parties[id].id, "cost": cost, "alone_cost": alone_cost, "payment": payment})
    };
    json.insert("total_cost".to_owned(), outcome.agreed.total.amount().into());
    json.insert("parties".to_owned(), case.party_ids().map(party).collect());
}

/// A sentence for each transfer among `names`.
pub fn who_pays_whom(payments: &[Money], name: impl Fn(PartyId) -> String, currency: &str) -> Vec<String> {
    let sentence =
        |(payer, payee, amount)| format!("{} pays {} {}.", name(payer), name(payee), with_currency(amount, currency));
    transfers(payments).into_iter().map(sentence).collect()
}

fn add_gains<K: Kind>(case: &Case<K>, outcome: &Outcome<K::Plan>, report: &mut Report) {
    let Outcome { mechanism, alone, agreed, payments } = outcome;
    let money = |amount: Money| with_currency(amount, &case.about.currency);
    let (saving, how) = (
        outcome.saving(),
        mechanism.map_or("pooled plan".to_owned(), |mechanism| format!("plan agreed by {}", mechanism.name())),
    );
    let change = format!("{} ({:.1}%)", money(saving.abs()), 100.0 * saving.abs().share_of(alone.total));
    report.summary.push(format!("Planning alone costs {}.", money(alone.total)));
    report.summary.push(match saving.cmp(&Money::ZERO) {
        Ordering::Equal => format!("The {how} costs the same."),
        Ordering::Greater => format!("The {how} costs {}: {change} less.", money(agreed.total)),
        Ordering::Less => format!("The {how} costs {}: {change} more.", money(agreed.total)),
    });
    if agreed.plan != alone.plan {
        report.summary.push(format!("It has {}.", case.model.gist(&alone.plan, &agreed.plan)));
    }
    report.summary.extend(who_pays_whom(payments, |party| case.parties[party].name.clone(), &case.about.currency));
    let verdict = if saving < Money::ZERO { "Extra cost" } else { "Saving" };
    let figures =
        [("Planning alone", money(alone.total)), ("Planning together", money(agreed.total)), (verdict, change)];
    report.figures.extend(figures.map(|(label, figure)| (label.to_owned(), figure)));
    let mut sheet = Sheet::new("Who gains", ["Party", "Alone", "Together", "Payment", "Gain"]).with_note(
        "Each party's cost when all plan alone and when all plan together, what it receives (+) or pays (-), \
         and what it is left to gain.",
    );
    let mut chart = Chart::new("Each party's cost", ["Alone", "Together, after payments"]);
    for id in case.party_ids() {
        let (name, before, after, payment) =
            (case.parties[id].name.as_str(), alone.costs[id], agreed.costs[id], payments[id]);
        sheet.push([
            name.into(),
            before.into(),
            after.into(),
            Cell::Change(payment),
            Cell::Change(before - after + payment),
        ]);
        chart.push(name, [before.amount(), (after - payment).amount()]);
    }
    report.sheets.push(sheet);
    report.charts.push(chart);
}

/// The report on a plan that was given, not negotiated.
pub fn of_plan<K: Present>(case: &Case<K>, priced: &Priced<K::Plan>) -> Report {
    let mut report = Report::about(K::NAME, &case.about, &case.model.outline());
    report.summary.push(format!("The plan is valid and costs {}.", with_currency(priced.total, &case.about.currency)));
    add_cost_breakdown(case, priced, &mut report);
    K::present(case, &priced.plan, &mut report);
    report
}

fn add_cost_breakdown<K: Kind>(case: &Case<K>, priced: &Priced<K::Plan>, report: &mut Report) {
    let statements: Vec<_> = case.ledgers.iter().map(|ledger| case.model.statement(ledger, &priced.plan)).collect();
    let mut causes: Vec<&str> = Vec::new();
    for &(cause, _) in statements.iter().flatten() {
        if !causes.contains(&cause) {
            causes.push(cause);
        }
    }
    let mut sheet = Sheet::new("Costs by party", ["Party"].iter().chain(&causes).chain(&["Total"]).copied());
    let mut chart = Chart::new("What the plan's costs are made of", causes.iter().copied()).stacked();
    for (id, statement) in case.party_ids().zip(&statements) {
        let amount = |cause: &&str| statement.iter().find(|line| line.0 == *cause).map_or(0.0, |line| line.1);
        chart.push(&case.parties[id].name, causes.iter().map(amount));
        let amounts = causes.iter().map(|cause| Money::round(amount(cause)).into());
        sheet.push([case.parties[id].name.as_str().into()].into_iter().chain(amounts).chain([priced.costs[id].into()]));
    }
    report.sheets.push(sheet);
    report.charts.push(chart);
}
