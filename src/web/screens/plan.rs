//! My plan: a proposal or an edit of it, what that costs the seat, and the kind's own rows.

use crate::game::wording::{Control, MoneyFormat, Part, Tone, briefing, concerns, offer};
use crate::game::{SeatView, letter};
use crate::negotiation::{Kind, Money, listed};
use crate::web::address::Address;
use crate::web::blocks::{Block, Button, Link, Row, Section, label};
use crate::web::guest::Guest;
use crate::web::kinds::{Browse, PlanPage};

pub fn sections<K: Browse>(guest: &Guest<K>, view: &SeatView<K>, address: Address) -> Vec<Section> {
    let Some(((plan, name), standing)) = guest.shown(view, address.proposal).zip(view.standing.as_ref()) else {
        return vec![Section::new("My plan", vec![Block::line(briefing::PREPARING)])];
    };
    let is_edited = guest.has_edited(view, address.proposal);
    let proposals = view.ballot().map_or(0, |ballot| ballot.proposals.len());
    let link = |proposal: usize| Link {
        label: letter(proposal).to_string().into(),
        address: Address { proposal, ..address },
        is_current: proposal == address.proposal,
    };
    let mut blocks =
        Vec::from_iter((proposals > 1).then(|| Block::Links("Proposals", (0..proposals).map(link).collect())));
    let mut buttons = Vec::new();
    // Only an edit can break a rule; everything else has passed the checker.
    match if is_edited { view.model.check(&plan) } else { Ok(()) } {
        Err(violation) => blocks.push(Block::line(Tone::Bad.words(offer::impossible(&violation)))),
        Ok(()) => {
            // The buttons stand in for the key that these lines name.
            let without_key = |line: Vec<Part>| {
                line.into_iter().take_while(|part| !matches!(part, Part::Control(_))).collect::<Vec<Part>>()
            };
            blocks.push(Block::lines(concerns::in_plan(view, &plan).into_iter().map(without_key)));
            blocks.push(costs(view, &standing.plan, &plan));
            buttons.extend(reworks(view, &plan));
        }
    }
    buttons.extend(is_edited.then(|| Button::new("Undo", "undo")));
    if offer::why_no_move(view).is_none() && (is_edited || view.has_payments()) {
        buttons.push(Button::new(label(Control::Counter), format!("draft {}", address.proposal)).main());
    }
    blocks.push(Block::Buttons(buttons));
    let mut sections = vec![Section::new(name, blocks)];
    sections.extend(K::plan_sections(&PlanPage { view, standing: &standing.plan, plan: &plan, address }));
    sections
}

fn costs<K: Kind>(view: &SeatView<K>, standing: &K::Plan, plan: &K::Plan) -> Block {
    let amounts = MoneyFormat::for_seat(view);
    let [now, then] = [standing, plan].map(|plan| view.model.statement(&view.ledger, plan));
    let causes =
        now.iter().zip(&then).map(|(now, then)| (Tone::Plain.words(now.0), Money::round(now.1), Money::round(then.1)));
    let total = (Tone::Plain.words("Total").strong(), view.cost_of(standing), view.cost_of(plan));
    let rows = causes.chain([total]).map(|(cause, now, then)| {
        let change = Tone::of_gain(now - then).words(amounts.signed(then - now));
        Row::of(vec![cause.into(), amounts.plain(now).into(), amounts.plain(then).into(), change.into()])
    });
    Block::figures(&["Your costs", "Now", "Then", "Change"], rows.collect())
}

fn reworks<K: Kind>(view: &SeatView<K>, plan: &K::Plan) -> Vec<Button> {
    let button = |wanted: Vec<usize>| {
        let ids: Vec<&str> = wanted.iter().map(|&index| view.concerns()[index].concern.id.as_str()).collect();
        let places: Vec<String> = wanted.iter().map(usize::to_string).collect();
        Button::new(format!("{} for {}", label(Control::Rework), listed(&ids)), format!("rework {}", places.join(",")))
    };
    view.ways_to_rework(plan).into_iter().map(button).collect()
}
