//! Splits a text into words, and looks them up in a word list: as phrases, plurals and compounds too.

use std::collections::BTreeMap;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// A set of meanings, one bit each.
pub type Bits = u128;

/// No header or status is longer, and splitting a word takes time with the square of its length.
const LONGEST_TEXT: usize = 200;
/// "unit of measure" and "still to be delivered" are the longest phrases.
const LONGEST_PHRASE: usize = 4;
/// Shorter words are found by chance inside others, so they may only end a compound.
const SHORTEST_PART: usize = 3;
const SHORT_ENDINGS: [&str; 3] = ["id", "no", "nr"];
/// A German compound means what its last part does, if that part is too long to be chance.
const SHORTEST_HEAD: usize = 5;
const SHORTEST_ABBREVIATION: usize = 4;
/// Plural endings, which also join the parts of a compound.
const ENDINGS: [&str; 8] = ["s", "n", "e", "es", "en", "er", "ar", "r"];

/// A text in lower case, without accents, spaces or punctuation.
pub fn plain(text: &str) -> String {
    let mut letters = String::with_capacity(text.len());
    for letter in text.nfkd().filter(|&letter| !is_combining_mark(letter)).flat_map(char::to_lowercase) {
        match letter {
            'ß' => letters.push_str("ss"),
            'æ' => letters.push_str("ae"),
            'ł' => letters.push('l'),
            'ı' => letters.push('i'),
            'ø' => letters.push('o'),
            '#' => letters.push_str("no"),
            '%' => letters.push_str("percent"),
            '○' | '✓' | '✔' => letters.push(letter),
            _ if letter.is_alphanumeric() => letters.push(letter),
            _ => {}
        }
    }
    letters
}

/// Whether a letter is of a script that puts no spaces between words.
fn is_ideographic(letter: char) -> bool {
    letter >= '\u{3040}' || ('\u{1100}'..'\u{1200}').contains(&letter)
}

/// The words of a text, also those of `camelCase` and `Week1`, each made plain.
fn tokens(text: &str) -> Vec<String> {
    let letters: Vec<char> = text.replace("(s)", "s").nfc().take(LONGEST_TEXT).collect();
    let mut spaced = String::new();
    for (position, &letter) in letters.iter().enumerate() {
        let before = position.checked_sub(1).map_or(' ', |before| letters[before]);
        let after = letters.get(position + 1).copied().unwrap_or(' ');
        let starts_hump = letter.is_uppercase() && (before.is_lowercase() || after.is_lowercase());
        let changes_script =
            letter.is_numeric() != before.is_numeric() || is_ideographic(letter) != is_ideographic(before);
        if starts_hump || changes_script || !letter.is_alphanumeric() || !before.is_alphanumeric() {
            spaced.push(' ');
        }
        spaced.push(letter);
    }
    spaced.split(' ').map(plain).filter(|token| !token.is_empty()).collect()
}

/// "planejado" for "planejada", and the other way round.
fn other_gender(word: &str) -> Option<String> {
    let word = word.strip_suffix('s').unwrap_or(word);
    let (stem, ending) = word.split_at_checked(word.len().checked_sub(1)?)?;
    let is_participle = stem.len() >= SHORTEST_HEAD && stem.ends_with(['d', 't', 'v']);
    match ending {
        "a" if is_participle => Some(format!("{stem}o")),
        "o" if is_participle => Some(format!("{stem}a")),
        _ => None,
    }
}

/// The lines of a word list, each as what stands before its colon and its words.
pub fn entries(list: &str) -> impl Iterator<Item = (&str, std::str::SplitWhitespace<'_>)> {
    let lines = list.lines().filter(|line| !line.starts_with('#'));
    lines.filter_map(|line| line.split_once(':')).map(|(meaning, words)| (meaning, words.split_whitespace()))
}

/// What was found in a text.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Found {
    /// The meanings of each known word, in order.
    pub words: Vec<Bits>,
    /// The number of other words, not counting numbers.
    pub unknown: usize,
    pub has_number: bool,
}

pub struct Lexicon {
    known: BTreeMap<String, Bits>,
    has_abbreviations: bool,
}

impl Lexicon {
    /// `bit` gives the meaning of each name before a colon. A word that stands twice keeps its first meaning.
    pub fn new(list: &str, bit: impl Fn(&str) -> Bits) -> Self {
        let mut known = BTreeMap::new();
        for (names, words) in entries(list) {
            let bits = names.split_whitespace().fold(0, |bits, name| bits | bit(name));
            for word in words {
                known.entry(plain(word)).or_insert(bits);
                known.entry(plain(&word.replace('ä', "ae").replace('ö', "oe").replace('ü', "ue"))).or_insert(bits);
            }
        }
        Self { known, has_abbreviations: false }
    }

    /// Also takes the start of a word for the word. That suits headers, but "ship" is not "shipped".
    pub fn with_abbreviations(self) -> Self {
        Self { has_abbreviations: true, ..self }
    }

    /// The meaning of a whole text, letter for letter.
    pub fn exactly(&self, text: &str) -> Option<Bits> {
        self.known.get(&plain(text)).copied()
    }

    fn word(&self, word: &str) -> Option<Bits> {
        let stems = ENDINGS.iter().filter_map(|ending| word.strip_suffix(ending));
        let long_stems = stems.filter(|stem| stem.len() >= SHORTEST_PART);
        let found = std::iter::once(word).chain(long_stems).find_map(|form| self.known.get(form).copied());
        found.or_else(|| self.known.get(&other_gender(word)?).copied())
    }

    pub fn read(&self, text: &str) -> Found {
        let (tokens, mut found) = (tokens(text), Found::default());
        let mut rest = &tokens[..];
        while let Some(token) = rest.first() {
            let phrase = |length: usize| Some((length, self.word(&rest[..length].concat())?));
            let longest = (1..=rest.len().min(LONGEST_PHRASE)).rev().find_map(phrase);
            match longest {
                _ if token.chars().all(char::is_numeric) => found.has_number = true,
                Some((_, bits)) => found.words.push(bits),
                None => self.read_compound(token, &mut found),
            }
            rest = &rest[longest.map_or(1, |(length, _)| length)..];
        }
        found
    }

    /// The meaning of all the words that start with a token, such as "mult", if they have just one.
    fn abbreviated(&self, token: &str) -> Option<Bits> {
        if token.len() < SHORTEST_ABBREVIATION || !token.is_ascii() {
            return None;
        }
        let longer = self.known.range(token.to_owned()..).take_while(|(word, _)| word.starts_with(token));
        let mut meanings = longer.map(|(_, &bits)| bits);
        let first = meanings.next()?;
        meanings.all(|bits| bits == first).then_some(first)
    }

    /// Finds the split with the fewest unknown letters, and then the fewest parts.
    fn read_compound(&self, token: &str, found: &mut Found) {
        let has_no_spaces = token.chars().any(is_ideographic);
        let cuts: Vec<usize> = token.char_indices().map(|(cut, _)| cut).chain([token.len()]).collect();
        // For each cut, the best reading of all that follows it: unknown letters, and parts.
        let mut best: Vec<Option<(usize, Vec<Bits>)>> = vec![None; cuts.len()];
        best[cuts.len() - 1] = Some((0, Vec::new()));
        for from in (0..cuts.len() - 1).rev() {
            let mut readings: Vec<(usize, Vec<Bits>)> = Vec::new();
            // Of equally good splits, the one with the longest first part wins: part-id, not par-tid.
            for to in (from + 1..cuts.len()).rev() {
                let part = &token[cuts[from]..cuts[to]];
                let is_ending = to == cuts.len() - 1 && SHORT_ENDINGS.contains(&part);
                if !has_no_spaces && to - from < SHORTEST_PART && !is_ending {
                    continue;
                }
                if let (Some(bits), Some((unknown, parts))) = (self.word(part), &best[to]) {
                    readings.push((*unknown, [&[bits], &parts[..]].concat()));
                }
            }
            if let (true, Some((unknown, parts))) = (has_no_spaces, &best[from + 1]) {
                readings.push((unknown + 1, parts.clone()));
            }
            best[from] = readings.into_iter().min_by_key(|(unknown, parts)| (*unknown, parts.len()));
        }
        if let Some((unknown, parts)) = best[0].take() {
            found.unknown += unknown.min(1);
            return found.words.extend(parts);
        }
        if let (true, Some(bits)) = (self.has_abbreviations, self.abbreviated(token)) {
            return found.words.push(bits);
        }
        let mut heads = cuts[..cuts.len().saturating_sub(SHORTEST_HEAD)].iter().skip(SHORTEST_PART);
        found.words.extend(heads.find_map(|&cut| self.known.get(&token[cut..])));
        found.unknown += 1;
    }
}
