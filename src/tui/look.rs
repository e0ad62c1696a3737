//! The user's theme and keys, and text styled by them.

use std::borrow::Cow;

use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};

use super::{Action, Keymap, Theme};
use crate::game::wording::{Control, MoneyFormat, Part, Text, Tone, Words};
use crate::negotiation::{Money, PartyId};

/// Builds a line from spans and strings.
macro_rules! row {
    ($($part:expr),* $(,)?) => { ratatui::text::Line::from(vec![$(ratatui::text::Span::from($part)),*]) };
}
pub(super) use row;

#[derive(Debug, Clone, Default)]
pub struct Look {
    pub theme: Theme,
    pub keymap: Keymap,
    pub is_ascii: bool,
}

impl Look {
    pub fn accent(&self, text: impl Into<Cow<'static, str>>) -> Span<'static> {
        Span::styled(text, self.theme.accent)
    }

    pub fn muted(&self, text: impl Into<Cow<'static, str>>) -> Span<'static> {
        Span::styled(text, self.theme.muted)
    }

    pub fn good(&self, text: impl Into<Cow<'static, str>>) -> Span<'static> {
        Span::styled(text, self.theme.good)
    }

    pub fn bad(&self, text: impl Into<Cow<'static, str>>) -> Span<'static> {
        Span::styled(text, self.theme.bad)
    }

    pub fn warning(&self, text: impl Into<Cow<'static, str>>) -> Span<'static> {
        Span::styled(text, self.theme.warning)
    }

    pub fn party(&self, party: PartyId, name: &str) -> Span<'static> {
        Span::styled(name.to_owned(), self.theme.party(party))
    }

    /// The first key of an action, highlighted.
    pub fn key(&self, action: Action) -> Span<'static> {
        self.accent(self.keymap.labels(action).next().unwrap_or_else(|| "(no key)".to_owned()))
    }

    /// A value between two arrows.
    pub fn dial(&self, value: &str) -> [Span<'static>; 3] {
        [self.accent("‹ "), Span::styled(format!(" {value} "), self.theme.selected).bold(), self.accent(" ›")]
    }

    pub fn style(&self, tone: Tone) -> Style {
        match tone {
            Tone::Plain => Style::new(),
            Tone::Muted => self.theme.muted,
            Tone::Accent => self.theme.accent,
            Tone::Good => self.theme.good,
            Tone::Bad => self.theme.bad,
            Tone::Warning => self.theme.warning,
            Tone::Party(party) => self.theme.party(party),
        }
    }

    /// The style of a gain or a loss.
    pub fn tone(&self, gain: Money) -> Style {
        self.style(Tone::of_gain(gain))
    }

    /// A gain or a loss with its sign.
    pub fn gain(&self, amounts: MoneyFormat, gain: Money) -> Span<'static> {
        self.span(amounts.gain(gain))
    }

    pub fn span(&self, words: Words) -> Span<'static> {
        let span = Span::styled(words.text, self.style(words.tone));
        if words.is_strong { span.bold() } else { span }
    }

    /// A game's text in the user's theme, with the user's keys for its controls.
    pub fn line(&self, text: Text) -> Line<'static> {
        let mut spans = Vec::new();
        for part in text {
            match part {
                Part::Words(words) => spans.push(self.span(words)),
                Part::Control(control) => spans.push(self.key(action_for(control))),
                Part::Setting(value) => spans.extend(self.dial(&value)),
            }
        }
        Line::from(spans)
    }

    pub fn lines(&self, texts: Vec<Text>) -> Vec<Line<'static>> {
        texts.into_iter().map(|text| self.line(text)).collect()
    }
}

const fn action_for(control: Control) -> Action {
    match control {
        Control::PreviousProposal => Action::Up,
        Control::NextProposal => Action::Down,
        Control::Approve => Action::Approve,
        Control::Veto => Action::Veto,
        Control::Confirm => Action::Confirm,
        Control::Counter => Action::Counter,
        Control::Hint => Action::Hint,
        Control::Delegate => Action::Delegate,
        Control::RedLine => Action::RedLine,
        Control::BallotScreen => Action::Screen1,
        Control::PlanScreen => Action::Screen2,
        Control::Talk => Action::Talk,
        Control::Rework => Action::Rework,
        Control::MeetAnswers => Action::Change,
    }
}

/// A word as a shell must be given it.
pub fn for_shell(word: &str) -> String {
    let is_plain = word.chars().all(|letter| letter.is_alphanumeric() || "/._-+=%".contains(letter));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
