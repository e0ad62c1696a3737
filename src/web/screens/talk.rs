//! The full level's talk: what the seat has heard in this round, and its moves but for the offer.

use crate::game::wording::{Control, talk};
use crate::game::{QuickReply, SeatView, letter};
use crate::negotiation::Kind;
use crate::web::blocks::{Block, Button, Field, Input, Section, label};

pub fn heard<K: Kind>(view: &SeatView<K>) -> Vec<Section> {
    let Some(full) = &view.full else { return Vec::new() };
    let (heard, mut sections) = (talk::of_round(view, view.round), Vec::new());
    if !heard.is_empty() {
        sections.push(Section::new("Heard in this round", vec![Block::lines(heard)]));
    }
    if let (Some((party, about)), true) = (full.question, view.must_vote()) {
        let reply = |(index, reply): (usize, QuickReply)| {
            Button::new(reply.words(), format!("reply {index} {} {about}", party.0))
        };
        let blocks = vec![
            Block::Buttons(QuickReply::ALL.into_iter().enumerate().map(reply).collect()),
            Block::line(talk::REPLY_HELP),
        ];
        sections.push(Section::new(
            format!("{}: answer {} on {}", label(Control::Talk), view.name(party), letter(about)),
            blocks,
        ));
    }
    if view.must_vote() && view.moves_left() > 0 {
        // Its title changes with each move, which folds it up again above the answer.
        sections
            .push(Section::new(format!("{}: {}", label(Control::Talk), talk::moves_left(view)), moves(view)).folded());
    }
    sections
}

fn moves<K: Kind>(view: &SeatView<K>) -> Vec<Block> {
    let parties =
        || Input::Choice(view.others().map(|party| (party.0.to_string(), view.name(party).to_owned())).collect());
    let proposals = view.ballot().map_or(&[][..], |ballot| &ballot.proposals);
    let mut blocks = Vec::new();
    if !proposals.is_empty() {
        let titles = proposals
            .iter()
            .enumerate()
            .map(|(index, proposal)| (index.to_string(), format!("{}: {}", letter(index), proposal.headline)));
        let fields = vec![
            Field { note: talk::ASK_HELP.to_owned(), ..Field::new("party", "Ask", parties()) },
            Field::new("proposal", "what it needs to sign", Input::Choice(titles.collect())),
        ];
        blocks.push(Block::form(fields, Button::new("Ask", "ask")));
    }
    let untold: Vec<(String, String)> = view
        .untold()
        .into_iter()
        .map(|index| (index.to_string(), view.concerns()[index].concern.text(&*view.model)))
        .collect();
    if !untold.is_empty() {
        let field = Field {
            note: talk::TELL_HELP.to_owned(),
            ..Field::new("concern", "Tell a concern", Input::Choice(untold))
        };
        blocks.push(Block::form(vec![field], Button::new("Tell", "tell")));
    }
    if view.has_payments() {
        let field = Field { note: talk::audit_help(view), ..Field::new("party", "Audit", parties()) };
        blocks.push(Block::form(vec![field], Button::new("Audit", "audit")));
    }
    blocks.push(Block::line("An offer is a move too. Start it from a proposal, or from your edit on My plan."));
    blocks
}
