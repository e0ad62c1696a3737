//! How each kind's plan is shown and edited in a browser. A button names its spot as `antmoot seat` does.

mod chain;
mod haulage;
mod line;

use std::ops::Range;

use serde_json::Value;

use super::address::Address;
use super::blocks::{Block, Button, Link, Phrase, Section};
use crate::game::SeatView;
use crate::game::wording::{Tone, Words};
use crate::negotiation::Kind;
use crate::script::Script;

/// The tasks, loads or items that one page lists. More would make a phone scroll for too long.
const PAGE_LENGTH: usize = 30;

pub trait Browse: Script {
    fn plan_sections(page: &PlanPage<'_, Self>) -> Vec<Section>;
}

/// What a seat has before it: what stands, and the plan that is held against it. That one may break a rule.
pub struct PlanPage<'a, K: Kind> {
    pub view: &'a SeatView<K>,
    pub standing: &'a K::Plan,
    pub plan: &'a K::Plan,
    pub address: Address,
}

impl<K: Script> PlanPage<'_, K> {
    /// The id of the seat's concern about a place in the plan.
    fn concern_at(&self, line: &K::RedLine) -> Option<&str> {
        self.view.concerns().iter().find(|own| own.concern.lines.contains(line)).map(|own| own.concern.id.as_str())
    }

    /// Draws the red line, or lifts it.
    fn red_line_button(&self, line: &K::RedLine, label: &str) -> Button {
        let model = &self.view.model;
        let (verb, label) = if self.view.red_lines.contains(line) { ("lift", "Lift") } else { ("red-line", label) };
        Button::new(label, format!("{verb} {}", model.red_line_json(line))).spoken(model.red_line_text(line))
    }

    fn link(&self, label: impl Into<Phrase>, part: usize, current: usize) -> Link {
        Link { label: label.into(), address: Address { part: Some(part), ..self.address }, is_current: part == current }
    }

    /// The rows of a long list that this page shows, and links to the others if there are any.
    fn rows(&self, count: usize) -> (Range<usize>, Option<Block>) {
        let pages = count.div_ceil(PAGE_LENGTH).max(1);
        let current = self.address.part.unwrap_or(0).min(pages - 1);
        let rows = |page: usize| page * PAGE_LENGTH..count.min((page + 1) * PAGE_LENGTH);
        let link = |page: usize| self.link(format!("{} to {}", rows(page).start + 1, rows(page).end), page, current);
        (rows(current), (pages > 1).then(|| Block::Links("Pages", (0..pages).map(link).collect())))
    }
}

fn edit_button(label: &str, spot: Value, spoken: String) -> Button {
    Button::new(label, format!("edit {spot}")).spoken(spoken)
}

/// Remarks on a row, as one line.
fn note(remarks: Vec<Words>) -> Option<Phrase> {
    let spaced = remarks.into_iter().flat_map(|words| [words, Tone::Plain.words(" ")]);
    Some(Phrase(spaced.collect())).filter(|note| !note.0.is_empty())
}
