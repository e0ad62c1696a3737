//! The briefing, and with it the delegate's instructions and the help.

use crate::game::SeatView;
use crate::game::wording::{MoneyFormat, Tone, briefing, delegate, guide};
use crate::negotiation::{Kind, Mechanism, Money};
use crate::web::blocks::{Bar, Block, Button, Field, Input, Section};

pub fn sections<K: Kind>(view: &SeatView<K>) -> Vec<Section> {
    let role = Section { title: format!("Your briefing: {}", view.about.name), ..briefing::role(view).into() };
    vec![role, Section::new(briefing::STAKES_TITLE, stakes(view)), briefing::rules(view).into()]
}

fn stakes<K: Kind>(view: &SeatView<K>) -> Vec<Block> {
    let Some(alone) = &view.alone else { return vec![Block::line(briefing::PREPARING)] };
    let bar = |(cause, cost): (&str, f64)| Bar {
        label: cause.into(),
        value: cost,
        figure: MoneyFormat::for_seat(view).plain(Money::round(cost)).into(),
        tone: Tone::Party(view.me),
    };
    vec![
        Block::line(briefing::cost_alone(view, alone.cost, ":")),
        Block::bars(view.model.statement(&view.ledger, &alone.plan).into_iter().map(bar)),
        Block::lines([vec![briefing::goal(view)], briefing::concerns(view)].concat()),
    ]
}

pub fn with_delegate_and_help<K: Kind>(view: &SeatView<K>) -> Vec<Section> {
    let mut instructions = Section::from(delegate::instructions(view, view.stance));
    let setting = match view.rules.terms.mechanism {
        Mechanism::Veto => None,
        Mechanism::Concession => Some(("What it may give, in percent", view.stance.give.unwrap_or(0))),
        Mechanism::Compensation => Some(("Its margin, in percent", view.stance.margin)),
    };
    instructions.blocks.extend(setting.map(|(label, percent)| {
        let field = Field::new("percent", label, Input::Number(percent.to_string()));
        Block::form(vec![field], Button::new("Instruct", "instruct"))
    }));
    let level = view.full.as_ref().map(|_| guide::FULL_LEVEL_HELP.to_owned());
    let help = [guide::BALLOT_HELP.to_owned()].into_iter().chain(level).chain(guide::terms_help(view.rules.terms));
    let mut sections = sections(view);
    sections.extend([instructions.aside(), Section::new("Help", vec![Block::lines(help)]).folded().aside()]);
    sections
}
