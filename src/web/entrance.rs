//! The pages that somebody sees who has no seat yet. They tell nothing that the room may not know.

use super::blocks::{Block, Button, Field, Input, Section};
use super::page::Page;
use crate::game::wording::Tone;
use crate::game::{LONGEST_TYPED, random_letters};

/// Of the mark by which a form that comes twice is known: 128 bits, since it yields the same ticket again.
pub(super) const ONCE_LETTERS: usize = 26;

/// A second tap on it must not take a second seat.
fn join_button(label: &str) -> Button {
    Button::new(label, random_letters(ONCE_LETTERS).unwrap_or_default()).main()
}

fn plain_page(heading: &str, section: Section) -> Page {
    let (title, scene) = (format!("{} · antmoot", section.title), section.title.clone());
    Page {
        title,
        scene,
        heading: Tone::Plain.words(heading).strong().into(),
        sections: vec![section],
        ..Page::default()
    }
}

/// A page that says why there is no other.
pub fn message(title: &str, text: &str) -> Page {
    plain_page("antmoot", Section::new(title, vec![Block::line(text), Block::FrontDoor]))
}

/// For whoever cannot scan a code. `objection` is why the last one was refused.
pub fn code_form(objection: Option<&str>) -> Page {
    let field = Field::new("code", "The code on your card, or on the projector", Input::Words(LONGEST_TYPED));
    let section = Section::new("Join the workshop", vec![Block::form(vec![field], join_button("Join"))]);
    Page { alerts: Vec::from_iter(objection.map(Into::into)), ..plain_page("antmoot", section) }
}

/// Opening a link must not take the seat, since chat programs open links for a preview.
pub(super) fn invitation(scenario: &str, seat: Option<String>, is_taken: bool) -> Page {
    let (title, label) = match &seat {
        Some(seat) => (format!("You are {seat}"), "Take this seat"),
        None => ("Join the workshop".to_owned(), "Take a free seat"),
    };
    let mut lines = vec!["You play one company, and vote on joint plans. Keep your screen to yourself."];
    if is_taken {
        lines.push("This seat is open somewhere else. Taking it here closes it there.");
    }
    let button = Block::form(Vec::new(), join_button(label));
    plain_page(scenario, Section::new(title, vec![Block::lines(lines), button]))
}
