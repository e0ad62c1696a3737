//! A chain's plan: one of the seat's items at a time, with a row for each period.

use super::{Browse, PAGE_LENGTH, PlanPage, edit_button, note};
use crate::chain::{Chain, ItemId, Measure, Order, OrderNotes, RedLine};
use crate::game::wording::{Tone, Words};
use crate::negotiation::{Money, capitalised, quantity, short};
use crate::script::Script;
use crate::tolerance;
use crate::web::blocks::{Block, Phrase, Row, Section};

impl Browse for Chain {
    fn plan_sections(page: &PlanPage<'_, Self>) -> Vec<Section> {
        let (chain, view) = (&*page.view.model, page.view);
        let own: Vec<ItemId> = chain.items_of(view.me).collect();
        if own.is_empty() {
            return vec![Section::new("Your orders", vec![Block::line("You make nothing in this chain.")])];
        }
        let has_concern =
            |item: ItemId| view.concerns().iter().flat_map(|own| &own.concern.lines).any(|line| line.item == item);
        // An edit must not change which item is shown, so the choice goes by concerns alone.
        let current = page
            .address
            .part
            .or_else(|| own.iter().position(|&item| has_concern(item)))
            .unwrap_or(0)
            .min(own.len() - 1);
        let link = |place: usize| {
            let item = own[place];
            let is_changed = (1..=chain.periods as i32).any(|period| !is_same_order(page, item, period));
            let marks = [(is_changed, " · changes"), (has_concern(item), " · concern")];
            let marks = marks.into_iter().filter(|&(holds, _)| holds).map(|(_, mark)| Tone::Warning.words(mark));
            page.link(
                Phrase([Tone::Plain.words(&chain.items[item].name)].into_iter().chain(marks).collect()),
                place,
                current,
            )
        };
        let first = current.saturating_sub(PAGE_LENGTH / 2);
        let items = Block::Links("Your items", (first..own.len()).take(PAGE_LENGTH).map(link).collect());
        let overloads = view.ledger.overloads(chain, page.plan);
        let overloads: Vec<Words> =
            overloads.iter().take(PAGE_LENGTH).map(|overload| Tone::Warning.words(overload.describe(chain))).collect();
        let mut sections =
            vec![Section::new("Your orders", vec![items, rates(page, own[current]), orders(page, own[current])])];
        if !overloads.is_empty() {
            sections.push(Section::new("Beyond your capacity", vec![Block::lines(overloads)]));
        }
        sections
    }
}

fn is_same_order(page: &PlanPage<'_, Chain>, item: ItemId, period: i32) -> bool {
    let [before, after] =
        [page.standing, page.plan].map(|plan| Order { period, quantity: plan.quantity(item, period) });
    before.is_like(after)
}

fn rates(page: &PlanPage<'_, Chain>, item: ItemId) -> Block {
    let (chain, unit) = (&page.view.model, &page.view.model.period_name);
    let rates = page.view.ledger.rates(item, 1).map(|(setup, holding)| {
        format!(
            " In {unit} 1 an order costs {}, and a unit in stock {}.",
            quantity(Money::round(setup).amount()),
            quantity(holding)
        )
    });
    let help =
        format!("+ places an order, − drops it, and ⊘ draws a red line against one.{}", rates.unwrap_or_default());
    Block::line(Phrase(vec![
        Tone::Plain.words(format!("{}: ", chain.items[item].name)).strong(),
        Tone::Muted.words(help),
    ]))
}

fn orders(page: &PlanPage<'_, Chain>, item: ItemId) -> Block {
    let (chain, view) = (&*page.view.model, page.view);
    let measures = Measure::of(&chain.items[item]);
    let figures: Vec<Vec<f64>> = measures.iter().map(|measure| measure.figures(chain, page.plan, item)).collect();
    let notes = OrderNotes { chain, plan: page.plan, parties: &view.parties, reader: view.me };
    let row = |index: usize| {
        let (period, line) = (index as i32 + 1, RedLine { item, period: index as i32 + 1 });
        let (is_same, has_order) = (is_same_order(page, item, period), page.plan.quantity(item, period) > 0.0);
        let cell = |(&measure, figures): (&Measure, &Vec<f64>)| {
            let figure = if figures[index] > tolerance::NOTHING { short(figures[index]) } else { String::new() };
            Phrase::from(match measure {
                Measure::Order => if is_same { Tone::Plain } else { Tone::Warning }.words(figure).strong(),
                Measure::Late => Tone::Warning.words(figure),
                _ => Tone::Muted.words(figure),
            })
        };
        let mut remarks = Vec::new();
        if !is_same {
            let before = page.standing.quantity(item, period);
            remarks.push(Tone::Warning.words(if before > 0.0 {
                format!("Was {}.", short(before))
            } else {
                "New.".to_owned()
            }));
            remarks.extend(notes.purpose(item, period).map(|purpose| Tone::Muted.words(purpose)));
        }
        if view.red_lines.contains(&line) {
            remarks.push(Tone::Bad.words("Your red line."));
        }
        remarks.extend(page.concern_at(&line).map(|id| match has_order {
            true => Tone::Bad.words(format!("This order breaks your concern ({id}).")),
            false => Tone::Good.words(format!("Kept free for your concern ({id}).")),
        }));
        let (label, verb) = if has_order { ("−", "drop the") } else { ("+", "place an") };
        let spoken = format!("{verb} order in {} {period}", chain.period_name);
        Row {
            cells: [period.to_string().into()].into_iter().chain(measures.iter().zip(&figures).map(cell)).collect(),
            buttons: vec![edit_button(label, chain.red_line_json(&line), spoken), page.red_line_button(&line, "⊘")],
            note: note(remarks),
        }
    };
    let words =
        [chain.period_name.as_str()].into_iter().chain(measures.iter().map(|measure| measure.word())).chain(["change"]);
    Block::Table {
        header: words.map(capitalised).collect(),
        rows: (0..chain.periods).map(row).collect(),
        has_figures: true,
    }
}
