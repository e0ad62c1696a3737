//! The form in which a player sets the payments of a counter-proposal.

use crate::game::wording::{Control, MoneyFormat, Tone, offer, talk};
use crate::game::{OfferDraft, SeatView};
use crate::negotiation::{Kind, Money};
use crate::web::address::Address;
use crate::web::blocks::{Block, Button, Field, Input, Link, Section, label};

pub fn sections<K: Kind>(view: &SeatView<K>, draft: &OfferDraft<K>) -> Vec<Section> {
    let Some(now) = &view.standing else { return Vec::new() };
    let amounts = MoneyFormat::for_seat(view);
    let mut figures = offer::parts(view, draft);
    let (mut fields, mut buttons) = (Vec::new(), Vec::new());
    if view.has_payments() {
        // To the cent, or what was asked might be missed by a rounding.
        let number = |amount: Money| Input::Number(amount.amount().to_string());
        fields.push(Field::new("gain", offer::GAIN, number(draft.gain())));
        for (other, &(party, extra)) in draft.extras.iter().enumerate() {
            let field = Field::new(format!("extra-{other}"), format!("Extra for {}", view.name(party)), number(extra));
            fields.push(Field { note: offer::notes_on_extra(view, draft, other), ..field });
        }
        buttons.push(Button::new("Work it out", "figure"));
        buttons.extend(draft.has_answers(view).then(|| Button::new(label(Control::MeetAnswers), "meet")));
    }
    buttons.push(Button::new("Propose", "propose").main());
    figures.extend(offer::yardsticks(view, draft));
    let advice = match (&view.full, view.has_payments()) {
        (Some(_), true) => vec![offer::OWN_EXTRAS, talk::OFFER_HELP],
        (None, true) => vec![offer::GREED],
        (_, false) => Vec::new(),
    };
    let blocks = vec![
        Block::line(view.model.story(&now.plan, &draft.plan, view.me)),
        Block::Figures(figures.into_iter().map(|(label, amount)| (label, amounts.signed(amount).into())).collect()),
        Block::lines(offer::cautions(view, draft)),
        Block::Form { fields, buttons, is_live: true },
        Block::lines(advice.into_iter().map(|advice| Tone::Muted.words(advice))),
        Block::Links(
            "Leave",
            vec![Link { label: "Back to the ballot".into(), address: Address::default(), is_current: false }],
        ),
    ];
    vec![Section::new(offer::title(view), blocks)]
}
