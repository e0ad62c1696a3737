//! The user's theme and keys, and text styled by them.

use std::borrow::Cow;
use std::time::Duration;

use ratatui::style::{Style, Stylize};
use ratatui::text::Span;

use super::{Action, Keymap, Theme};
use crate::negotiation::{Money, PartyId};

type Words = Span<'static>;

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
    pub fn accent(&self, text: impl Into<Cow<'static, str>>) -> Words {
        Span::styled(text, self.theme.accent)
    }

    pub fn muted(&self, text: impl Into<Cow<'static, str>>) -> Words {
        Span::styled(text, self.theme.muted)
    }

    pub fn good(&self, text: impl Into<Cow<'static, str>>) -> Words {
        Span::styled(text, self.theme.good)
    }

    pub fn bad(&self, text: impl Into<Cow<'static, str>>) -> Words {
        Span::styled(text, self.theme.bad)
    }

    pub fn warning(&self, text: impl Into<Cow<'static, str>>) -> Words {
        Span::styled(text, self.theme.warning)
    }

    pub fn party(&self, party: PartyId, name: &str) -> Words {
        Span::styled(name.to_owned(), self.theme.party(party))
    }

    /// The first key of an action, highlighted.
    pub fn key(&self, action: Action) -> Words {
        self.accent(self.keymap.labels(action).next().unwrap_or_else(|| "(no key)".to_owned()))
    }

    /// A value between two arrows.
    pub fn dial(&self, value: &str) -> [Words; 3] {
        [self.accent("‹ "), Span::styled(format!(" {value} "), self.theme.selected).bold(), self.accent(" ›")]
    }

    /// The style of a gain or a loss.
    pub fn tone(&self, gain: Money) -> Style {
        match gain.cmp(&Money::ZERO) {
            std::cmp::Ordering::Greater => self.theme.good,
            std::cmp::Ordering::Less => self.theme.bad,
            std::cmp::Ordering::Equal => Style::new(),
        }
    }

    /// A gain or a loss with its sign.
    pub fn gain(&self, amounts: MoneyFormat, gain: Money) -> Words {
        Span::styled(amounts.signed(gain), self.tone(gain)).bold()
    }
}

/// How amounts are written on one screen: without cents where they would only be noise.
#[derive(Debug, Clone, Copy)]
pub struct MoneyFormat {
    decimals: usize,
}

impl MoneyFormat {
    /// For amounts of about this size.
    pub fn around(size: Money) -> Self {
        Self { decimals: if size.abs() >= Money::round(500.0) { 0 } else { 2 } }
    }

    pub fn plain(self, amount: Money) -> String {
        format!("{amount:.decimals$}", decimals = self.decimals)
    }

    pub fn signed(self, amount: Money) -> String {
        format!("{amount:+.decimals$}", decimals = self.decimals)
    }

    pub fn with_currency(self, amount: Money, currency: &str) -> String {
        format!("{} {currency}", self.plain(amount)).trim_end().to_owned()
    }
}

/// A number in at most about five characters: 7.5, 950, 12k, 3.4M.
pub fn short(number: f64) -> String {
    let units = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")];
    let unit = units.into_iter().find(|&(unit, _)| number.abs() >= 0.9995 * unit && number.abs() >= 1e4);
    let (scaled, suffix) = unit.map_or((number, ""), |(unit, suffix)| (number / unit, suffix));
    let decimals = if scaled.abs() >= 100.0 {
        0
    } else if scaled.abs() >= 1.0 {
        1
    } else {
        2
    };
    let digits = format!("{scaled:.decimals$}");
    let digits = if decimals > 0 { digits.trim_end_matches('0').trim_end_matches('.') } else { &digits };
    format!("{}{suffix}", if digits == "-0" { "0" } else { digits })
}

/// A word as a shell must be given it.
pub fn for_shell(word: &str) -> String {
    let is_plain = word.chars().all(|letter| letter.is_alphanumeric() || "/._-+=%".contains(letter));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

/// Minutes and seconds, rounded up.
pub fn clock(time: Duration) -> String {
    let seconds = time.as_millis().div_ceil(1_000);
    format!("{}:{:02}", seconds / 60, seconds % 60)
}
