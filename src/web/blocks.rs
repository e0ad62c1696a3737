//! What pages are made of. `assets/web/blocks.html` draws each, and escapes every text.

use askama::Template;
use askama::filters::HtmlSafe;

use super::address::Address;
use super::chart::LineChart;
use crate::game::wording::{Control, Part, Passage, Text, Tone, Words};
use crate::report::Qr;

/// The colours that the style sheet has for parties.
const PARTY_COLOURS: usize = 6;

pub fn class(tone: Tone) -> String {
    match tone {
        Tone::Plain => "plain",
        Tone::Muted => "muted",
        Tone::Accent => "accent",
        Tone::Good => "good",
        Tone::Bad => "bad",
        Tone::Warning => "warning",
        Tone::Party(party) => return format!("party{}", party.0 % PARTY_COLOURS),
    }
    .to_owned()
}

/// What a control is called on these pages.
pub const fn label(control: Control) -> &'static str {
    match control {
        Control::PreviousProposal | Control::NextProposal | Control::BallotScreen => "Table",
        Control::Approve => "Approve",
        Control::Veto => "Veto",
        Control::Confirm => "Submit",
        Control::Counter => "Offer",
        Control::Hint => "Hint",
        Control::Delegate => "Briefing",
        Control::RedLine => "Red line",
        Control::PlanScreen => "My plan",
        Control::Talk => "Talk",
        Control::Rework => "Rework",
        Control::MeetAnswers => "As asked",
    }
}

/// Some words with their tones.
#[derive(Template, Clone, Default)]
#[template(
    ext = "html",
    source = r#"{% for words in self.0 %}{% if words.tone == Tone::Plain && !words.is_strong %}{{ words.text }}{% else %}<span class="{{ self::class(*words.tone) }}{% if words.is_strong %} strong{% endif %}">{{ words.text }}</span>{% endif %}{% endfor %}"#
)]
pub struct Phrase(pub Vec<Words>);

impl HtmlSafe for Phrase {}

impl From<Text> for Phrase {
    fn from(text: Text) -> Self {
        let words = |part: Part| match part {
            Part::Words(words) => words,
            Part::Control(control) => Tone::Plain.words(format!("“{}”", label(control))),
            Part::Setting(value) => Tone::Plain.words(value).strong(),
        };
        Self(text.into_iter().map(words).collect())
    }
}

impl From<Words> for Phrase {
    fn from(words: Words) -> Self {
        Self(vec![words])
    }
}

impl From<String> for Phrase {
    fn from(text: String) -> Self {
        Tone::Plain.words(text).into()
    }
}

impl From<&str> for Phrase {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

/// It sends its form with `action` in the field `do`: a verb, and after a space what it is about.
#[derive(Clone)]
pub struct Button {
    pub label: String,
    pub action: String,
    /// What a screen reader says in place of a short label.
    pub spoken: Option<String>,
    pub is_main: bool,
}

impl Button {
    pub fn new(label: impl Into<String>, action: impl Into<String>) -> Self {
        Self { label: label.into(), action: action.into(), spoken: None, is_main: false }
    }

    pub fn main(self) -> Self {
        Self { is_main: true, ..self }
    }

    pub fn spoken(self, words: String) -> Self {
        Self { spoken: Some(words), ..self }
    }
}

pub struct Link {
    pub label: Phrase,
    pub address: Address,
    pub is_current: bool,
}

pub struct Bar {
    pub label: Phrase,
    pub value: f64,
    pub figure: Phrase,
    pub tone: Tone,
}

/// A bar with its start and its length, in percent of the room.
pub struct PlacedBar(pub Bar, pub f64, pub f64);

pub struct Row {
    pub cells: Vec<Phrase>,
    pub buttons: Vec<Button>,
    /// Across the whole width, below the cells.
    pub note: Option<Phrase>,
}

impl Row {
    pub fn of(cells: Vec<Phrase>) -> Self {
        Self { cells, buttons: Vec::new(), note: None }
    }
}

pub enum Input {
    /// The form also sends the value that it showed, under the name with `-shown` after it.
    Number(String),
    Choice(Vec<(String, String)>),
    Words(usize),
}

pub struct Field {
    pub name: String,
    pub label: String,
    pub input: Input,
    pub note: String,
}

impl Field {
    pub fn new(name: impl Into<String>, label: impl Into<String>, input: Input) -> Self {
        Self { name: name.into(), label: label.into(), input, note: String::new() }
    }
}

/// One proposal of a ballot.
pub struct Card {
    pub letter: char,
    pub title: String,
    pub origin: Phrase,
    pub gain: Phrase,
    pub lines: Vec<Phrase>,
    pub plan: Address,
    pub offer: Option<Button>,
    pub mark: Option<bool>,
    /// What stands in place of the two choices, where there is nothing to choose.
    pub fixed_mark: Option<Phrase>,
    /// Its rank from 0, under the Borda rule.
    pub rank: Option<usize>,
}

pub enum Block {
    Lines(Vec<Phrase>),
    Figures(Vec<(String, Phrase)>),
    Bars(Vec<PlacedBar>),
    Chart(LineChart),
    /// In percent.
    Progress(u32),
    /// Its first column names the rows. The others are set flush right if it holds figures.
    Table {
        header: Vec<String>,
        rows: Vec<Row>,
        has_figures: bool,
    },
    Links(&'static str, Vec<Link>),
    Buttons(Vec<Button>),
    /// The first button is the one that the Enter key presses. A change of a number presses it too, if it `is_live`.
    Form {
        fields: Vec<Field>,
        buttons: Vec<Button>,
        is_live: bool,
    },
    /// The cards, a note on what is missing, and the button that submits them.
    Ballot(Vec<Card>, String, Option<Button>),
    Qr(Qr),
    /// A link to the page on which a code is typed.
    FrontDoor,
}

impl Block {
    /// Empty paragraphs are gaps in a terminal, and are left out here.
    pub fn lines<T: Into<Phrase>>(lines: impl IntoIterator<Item = T>) -> Self {
        Self::Lines(lines.into_iter().map(Into::into).filter(|line: &Phrase| !line.0.is_empty()).collect())
    }

    pub fn line(line: impl Into<Phrase>) -> Self {
        Self::lines([line])
    }

    pub fn figures(header: &[&str], rows: Vec<Row>) -> Self {
        Self::Table { header: header.iter().map(|&title| title.to_owned()).collect(), rows, has_figures: true }
    }

    pub fn list(header: &[&str], rows: Vec<Row>) -> Self {
        Self::Table { header: header.iter().map(|&title| title.to_owned()).collect(), rows, has_figures: false }
    }

    pub fn form(fields: Vec<Field>, button: Button) -> Self {
        Self::Form { fields, buttons: vec![button], is_live: false }
    }

    /// Bars on one scale, which includes zero.
    pub fn bars(bars: impl IntoIterator<Item = Bar>) -> Self {
        let bars: Vec<Bar> = bars.into_iter().collect();
        let values = || bars.iter().map(|bar| bar.value);
        let (low, high) = (values().fold(0.0, f64::min), values().fold(0.0, f64::max));
        let percent = |value: f64| (100.0 * value / (high - low).max(f64::MIN_POSITIVE)).round();
        let place = |bar: Bar| {
            let (start, length) = (percent(bar.value.min(0.0) - low), percent(bar.value.abs()));
            PlacedBar(bar, start, length)
        };
        Self::Bars(bars.into_iter().map(place).collect())
    }
}

pub struct Section {
    pub title: String,
    pub blocks: Vec<Block>,
    /// Whether it shows only its title until that is tapped.
    pub is_folded: bool,
    /// Whether it goes in the narrow column of a wide window.
    pub is_aside: bool,
}

impl Section {
    pub fn new(title: impl Into<String>, blocks: Vec<Block>) -> Self {
        Self { title: title.into(), blocks, is_folded: false, is_aside: false }
    }

    pub fn folded(self) -> Self {
        Self { is_folded: true, ..self }
    }

    pub fn aside(self) -> Self {
        Self { is_aside: true, ..self }
    }
}

impl From<Passage> for Section {
    fn from(passage: Passage) -> Self {
        Self::new(passage.title, vec![Block::lines(passage.lines)])
    }
}
