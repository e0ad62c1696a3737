//! What a browser sends: which of a seat's pages it wants, and the fields of a form.

use std::fmt;
use std::str::FromStr;

/// The names and values of a query or a form.
#[derive(Debug, Clone, Default, serde::Deserialize)]
#[serde(transparent)]
pub struct Fields(Vec<(String, String)>);

impl Fields {
    pub fn text(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(other, _)| other == name).map(|(_, value)| value.as_str())
    }

    pub fn parsed<T: FromStr>(&self, name: &str) -> Option<T> {
        self.text(name)?.trim().parse().ok()
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Screen {
    #[default]
    Table,
    Plan,
    Offer,
    Messages,
    History,
    Briefing,
    /// The debrief of the earlier play whose index is the address's part.
    Earlier,
}

impl Screen {
    const ALL: [Self; 7] =
        [Self::Table, Self::Plan, Self::Offer, Self::Messages, Self::History, Self::Briefing, Self::Earlier];

    const fn key(self) -> &'static str {
        match self {
            Self::Table => "table",
            Self::Plan => "plan",
            Self::Offer => "offer",
            Self::Messages => "messages",
            Self::History => "history",
            Self::Briefing => "briefing",
            Self::Earlier => "earlier",
        }
    }
}

/// It is written as a query, which is a link relative to the seat's page.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Address {
    pub screen: Screen,
    /// The proposal that the page is about.
    pub proposal: usize,
    /// Which part of a plan is shown: an item, or a page of tasks or loads. `None` leaves the choice to the page.
    pub part: Option<usize>,
}

impl Address {
    /// What cannot be read is left at its default.
    pub fn read(query: &Fields) -> Self {
        let screen = Screen::ALL.into_iter().find(|screen| query.text("screen") == Some(screen.key()));
        Self {
            screen: screen.unwrap_or_default(),
            proposal: query.parsed("proposal").unwrap_or(0),
            part: query.parsed("part"),
        }
    }

    pub fn of(screen: Screen) -> Self {
        Self { screen, ..Self::default() }
    }

    pub fn plan(proposal: usize) -> Self {
        Self { screen: Screen::Plan, proposal, part: None }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "?screen={}", self.screen.key())?;
        if self.proposal > 0 {
            write!(f, "&proposal={}", self.proposal)?;
        }
        self.part.map_or(Ok(()), |part| write!(f, "&part={part}"))
    }
}
