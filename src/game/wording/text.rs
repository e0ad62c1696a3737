//! Sentences with their emphasis.

use std::cmp::Ordering;
use std::time::Duration;

use crate::negotiation::{Money, PartyId};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Muted,
    Accent,
    Good,
    Bad,
    Warning,
    Party(PartyId),
}

impl Tone {
    pub fn of_gain(gain: Money) -> Self {
        match gain.cmp(&Money::ZERO) {
            Ordering::Greater => Self::Good,
            Ordering::Less => Self::Bad,
            Ordering::Equal => Self::Plain,
        }
    }

    pub fn words(self, text: impl Into<String>) -> Words {
        Words { text: text.into(), tone: self, is_strong: false }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Words {
    pub text: String,
    pub tone: Tone,
    pub is_strong: bool,
}

impl Words {
    pub fn strong(self) -> Self {
        Self { is_strong: true, ..self }
    }
}

pub(super) fn plain(text: impl Into<String>) -> Words {
    Tone::Plain.words(text)
}

pub(super) fn strong(text: impl Into<String>) -> Words {
    plain(text).strong()
}

/// Something that a player presses. A screen writes its own key or button in its place.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Control {
    PreviousProposal,
    NextProposal,
    Approve,
    Veto,
    Confirm,
    Counter,
    Hint,
    Delegate,
    RedLine,
    BallotScreen,
    PlanScreen,
    Talk,
    Rework,
    MeetAnswers,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Part {
    Words(Words),
    Control(Control),
    /// A value that the player can make less or more.
    Setting(String),
}

impl From<Words> for Part {
    fn from(words: Words) -> Self {
        Self::Words(words)
    }
}

impl From<Control> for Part {
    fn from(control: Control) -> Self {
        Self::Control(control)
    }
}

impl From<String> for Part {
    fn from(text: String) -> Self {
        plain(text).into()
    }
}

impl From<&str> for Part {
    fn from(text: &str) -> Self {
        plain(text).into()
    }
}

/// One paragraph. An empty one is a gap.
pub type Text = Vec<Part>;

/// Builds a [`Text`] from strings, words and controls.
macro_rules! text {
    ($($part:expr),* $(,)?) => { vec![$($crate::game::wording::Part::from($part)),*] };
}
pub(super) use text;

/// A text's words, without their tones and its controls.
pub fn plain_text(text: &[Part]) -> String {
    let words = text.iter().filter_map(|part| match part {
        Part::Words(Words { text, .. }) | Part::Setting(text) => Some(text.as_str()),
        Part::Control(_) => None,
    });
    words.collect()
}

/// Some paragraphs under a title.
pub struct Passage {
    pub title: String,
    pub lines: Vec<Text>,
}

/// Minutes and seconds, rounded up.
pub fn clock(time: Duration) -> String {
    let seconds = time.as_millis().div_ceil(1_000);
    format!("{}:{:02}", seconds / 60, seconds % 60)
}
