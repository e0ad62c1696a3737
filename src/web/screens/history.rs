//! What has happened so far: every round's result and talk, and the table's messages.

use crate::game::wording::results::{self, Detail};
use crate::game::wording::{Tone, ballot, talk};
use crate::game::{MESSAGE_LENGTH, SeatView};
use crate::negotiation::Kind;
use crate::web::address::{Address, Screen};
use crate::web::blocks::{Block, Button, Field, Input, Link, Section};

/// The latest round first. `earlier_plays` counts those whose debriefs can be opened.
pub fn rounds<K: Kind>(view: &SeatView<K>, earlier_plays: usize) -> Vec<Section> {
    let closed = view.closed_rounds().len();
    let round = |index: usize| {
        let mut result = results::of_round(view, index, Detail::Full);
        let mut heard = talk::of_round(view, index + 1);
        heard.retain(|line| !result.lines.contains(line));
        result.lines.extend(heard);
        let mut section = Section::from(result);
        let sent = view.messages.iter().filter(|message| message.round == index + 1);
        section.blocks.push(Block::lines(sent.map(|message| ballot::message(view, message))));
        if index + 1 < closed { section.folded() } else { section }
    };
    let mut sections: Vec<Section> = (0..closed).rev().map(round).collect();
    if sections.is_empty() {
        sections.push(Section::new("History", vec![Block::line(Tone::Muted.words(results::NO_HISTORY))]));
    }
    let link = |play: usize| Link {
        label: format!("Debrief of play {}", play + 1).into(),
        address: Address { screen: Screen::Earlier, proposal: 0, part: Some(play) },
        is_current: false,
    };
    if earlier_plays > 0 {
        sections.push(Section::new(
            "Earlier plays",
            vec![Block::Links("Earlier plays", (0..earlier_plays).map(link).collect())],
        ));
    }
    sections
}

/// The latest first, below the form.
pub fn messages<K: Kind>(view: &SeatView<K>) -> Vec<Section> {
    let form = Block::form(
        vec![Field::new("text", "Write to your table", Input::Words(MESSAGE_LENGTH))],
        Button::new("Send", "say").main(),
    );
    vec![Section::new("Messages", vec![form, Block::lines(ballot::messages(view, usize::MAX).into_iter().rev())])]
}
