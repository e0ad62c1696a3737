//! An error in the user's input: the file, the place, the cause and the remedy.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

/// A message may quote the input, which can be of any length. It is cut off after so many characters.
const LONGEST_MESSAGE: usize = 1_000;
/// Only so many characters of a word are compared with the known ones, which bounds the time that it takes.
const LONGEST_WORD: usize = 200;
/// The Jaro-Winkler similarity above which a word passes for a slip. Less suggests more, and more often wrongly.
const LIKELY_SLIP: f64 = 0.75;
/// A list of so many known words is too long to read, and only [`EXAMPLE_WORDS`] of them are shown.
const TOO_MANY_WORDS: usize = 25;
const EXAMPLE_WORDS: usize = 8;

/// The line that an error points into.
#[derive(Debug, Clone, PartialEq)]
struct Excerpt {
    number: usize,
    line: String,
    span: Range<usize>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Fault {
    /// The file, or the flag, at fault.
    origin: String,
    cause: String,
    remedy: String,
    excerpt: Option<Box<Excerpt>>,
}

impl std::error::Error for Fault {}

impl Fault {
    pub fn new(origin: impl fmt::Display, cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        let clean = |text: &str| printable(&shorten(text, LONGEST_MESSAGE));
        let (origin, cause, remedy) = (clean(&origin.to_string()), clean(&cause.into()), clean(&remedy.into()));
        Self { origin, cause, remedy, excerpt: None }
    }

    /// Points at some bytes of the file's text.
    pub fn at(mut self, text: &str, span: Range<usize>) -> Self {
        /// The bytes shown on either side, as a whole file may be one line.
        const CONTEXT: usize = 200;
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |newline| start + newline);
        let from = text.ceil_char_boundary(line_start.max(start.saturating_sub(CONTEXT)));
        let to = text.floor_char_boundary(line_end.min(start + CONTEXT));
        let end = text.floor_char_boundary(span.end.clamp(start, to));
        let [before, marked, after] = [from..start, start..end, end..to].map(|part| printable(&text[part]));
        self.excerpt = Some(Box::new(Excerpt {
            number: text[..start].matches('\n').count() + 1,
            span: before.len()..before.len() + marked.len(),
            line: before + &marked + &after,
        }));
        self
    }

    /// Points at a slice of the file's text.
    pub fn at_slice(self, text: &str, slice: &str) -> Self {
        let start = (slice.as_ptr() as usize).saturating_sub(text.as_ptr() as usize).min(text.len());
        self.at(text, start..start + slice.len())
    }

    pub fn cause(&self) -> &str {
        &self.cause
    }

    pub fn origin(&self) -> &str {
        &self.origin
    }

    pub fn remedy(&self) -> &str {
        &self.remedy
    }

    /// Everything on one line, for a screen.
    pub fn in_brief(&self) -> String {
        let line = self.excerpt.as_ref().map(|excerpt| format!(", line {}", excerpt.number)).unwrap_or_default();
        format!("{}{line}: {}; {}", self.origin, self.cause, self.remedy)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(excerpt) = &self.excerpt else {
            return write!(f, "error: {}: {}\n  = help: {}", self.origin, self.cause, self.remedy);
        };
        let snippet = Snippet::source(excerpt.line.as_str())
            .line_start(excerpt.number)
            .path(self.origin.as_str())
            .annotation(AnnotationKind::Primary.span(excerpt.span.clone()));
        let title = Level::ERROR.primary_title(self.cause.as_str());
        let report = [title.element(snippet).element(Level::HELP.message(self.remedy.as_str()))];
        f.write_str(&Renderer::plain().render(&report))
    }
}

fn shorten(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

/// Text that a terminal cannot take for commands: control and direction codes become spaces.
pub fn printable(text: &str) -> String {
    let is_code = |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.replace(is_code, " ")
}

/// The known word that `word` is most likely a slip for.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = shorten(word, LONGEST_WORD).to_lowercase();
    let scored = known.into_iter().map(|candidate| (strsim::jaro_winkler(&word, &candidate.to_lowercase()), candidate));
    scored.filter(|&(score, _)| score > LIKELY_SLIP).min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, candidate)| candidate)
}

/// The remedy for an unknown word: the nearest known one, or the first few.
pub fn did_you_mean<'a>(word: &str, known: impl IntoIterator<Item = &'a str> + Clone) -> String {
    if let Some(close) = nearest(word, known.clone()) {
        return format!("did you mean `{close}`?");
    }
    let names: Vec<&str> = known.into_iter().take(TOO_MANY_WORDS).collect();
    match names.len() {
        0 => "none is defined; add it to the file first".to_owned(),
        TOO_MANY_WORDS => format!("use one such as: {}", names[..EXAMPLE_WORDS].join(", ")),
        _ => format!("use one of: {}", names.join(", ")),
    }
}
