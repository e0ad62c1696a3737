//! Understands number format codes (ECMA-376 part 1, 18.8.31) as far as they change what a number means.

use std::collections::HashMap;
use std::sync::Arc;

use super::moment::{self, Clock, Epoch, Parts};
use crate::import::cells::sheet::Cell;
use crate::scenario::writer;

/// Excel allows 255 characters. A longer code is ignored.
pub const CODE_BYTES: usize = 1_024;
/// Longer than any part number or postcode. A pattern stays in memory, token by token.
const PATTERN_LENGTH: usize = 64;
/// Up to here a float holds every whole number.
const EXACT: f64 = 1e15;
const CURRENCY_SIGNS: &str = "$¢£¤¥ƒ֏؋৳฿៛﷼＄￡￥￦円元圆원";
/// The Unicode block "Currency Symbols", with the euro.
const CURRENCY_BLOCK: std::ops::RangeInclusive<char> = '\u{20a0}'..='\u{20cf}';
/// Currencies that are written in letters. Case counts: Ft is the forint, and ft are feet.
const CURRENCY_WORDS: &str = "AED ARS AUD BDT BGN BRL CAD CHF CLP CNY COP CZK DKK EGP EUR GBP HKD HRK HUF IDR ILS INR \
    ISK JPY KES KRW MAD MXN MYR NGN NOK NZD PEN PHP PKR PLN QAR RMB RON RSD RUB SAR SEK SGD THB TRY TWD UAH USD VND \
    ZAR TEUR kEUR MEUR kUSD TCHF DM Fr fr SFr Ft Kč kr Kr kn lei R RM Rp Rs TL zł грн лв р руб \
    Euro Euros euro euros Eur eur usd Dollar Dollars dollar dollars ct Cent cent cents";

/// A format code, understood. It is cheap to clone, as many styles can share one.
#[derive(Debug, Clone, Default)]
pub struct Format(Option<Arc<[Section]>>);

#[derive(Debug)]
struct Section {
    condition: Option<Condition>,
    look: Look,
}

#[derive(Debug, PartialEq)]
enum Look {
    Plain,
    Percent,
    Padded(Vec<Token>),
    Unit(String),
    Time(Clock),
    Date,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Token {
    /// A letter that is shown as it is.
    Literal(char),
    /// A letter with a meaning, in lower case.
    Code(char),
    /// `[h]`, `[m]` or `[s]`.
    Elapsed(char),
    Currency,
    Condition(Condition),
}

/// Such as `[>=100]`: on which sides of a bound a section applies.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Condition {
    bound: f64,
    below: bool,
    at: bool,
    above: bool,
}

impl Condition {
    fn parse(text: &str) -> Option<Self> {
        let bound = text.trim_start_matches(['<', '=', '>']).trim().parse().ok()?;
        Some(Self { bound, below: text.contains('<'), at: text.contains('='), above: text.contains('>') })
    }

    fn holds(self, number: f64) -> bool {
        (self.below && number < self.bound) || (self.at && number == self.bound) || (self.above && number > self.bound)
    }
}

impl Format {
    pub const GENERAL: Self = Self(None);

    pub fn parse(code: &str) -> Self {
        if code.len() > CODE_BYTES {
            return Self::GENERAL;
        }
        let tokens = tokens(code);
        let mut sections = Vec::new();
        for section in tokens.split(|token| *token == Token::Code(';')) {
            let condition = section.iter().find_map(|token| match token {
                Token::Condition(condition) => Some(*condition),
                _ => None,
            });
            sections.push(Section { condition, look: look(section) });
            // Further sections only dress up negative numbers, zeros and texts.
            if condition.is_none() {
                break;
            }
        }
        Self(Some(sections.into()))
    }

    /// A format that Excel knows by its number (ECMA-376 part 1, 18.8.30), the East Asian ones included.
    pub fn built_in(id: u32) -> Self {
        Self::parse(match id {
            9 | 10 => "0%",
            14..=17 | 22 | 27..=31 | 36 | 50..=54 | 57 | 58 => "yyyy-mm-dd",
            18 | 20 | 32 => "h:mm",
            19 | 21 | 33 => "h:mm:ss",
            45 | 47 => "mm:ss",
            46 => "[h]:mm:ss",
            _ => return Self::GENERAL,
        })
    }

    /// The format that a workbook defines for a number, or else the built-in one.
    pub fn by_id(defined: &HashMap<u16, Format>, id: u16) -> Self {
        defined.get(&id).cloned().unwrap_or_else(|| Self::built_in(id.into()))
    }

    /// How it shows a time, if that is all it shows.
    pub fn clock(&self) -> Option<Clock> {
        match self.look(0.0) {
            Look::Time(clock) => Some(*clock),
            _ => None,
        }
    }

    /// The cell for a number in this format. `text` is where the cell's text is kept, if it has one.
    pub fn show<'a>(&self, number: f64, epoch: Epoch, text: &'a mut String) -> Cell<'a> {
        if !number.is_finite() {
            return Cell::Unusable("the error #NUM!");
        }
        match self.look(number) {
            Look::Plain => Cell::Number(number),
            Look::Percent => Cell::Percent(number),
            Look::Padded(pattern) => padded(number, pattern, text),
            Look::Unit(unit) => with_unit(number, unit, text),
            Look::Time(clock) => clock.show(number, text),
            Look::Date => moment::day(number, epoch, text),
        }
    }

    fn look(&self, number: f64) -> &Look {
        for section in self.0.as_deref().unwrap_or_default() {
            if section.condition.is_none_or(|condition| condition.holds(number)) {
                return &section.look;
            }
        }
        &Look::Plain
    }
}

fn tokens(code: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut letters = code.chars();
    while let Some(letter) = letters.next() {
        match letter.to_ascii_lowercase() {
            '"' => tokens.extend(letters.by_ref().take_while(|next| *next != '"').map(Token::Literal)),
            '\\' => tokens.extend(letters.next().map(Token::Literal)),
            // Blank space as wide as the next letter, or the next letter as a filler.
            '_' | '*' => {
                letters.next();
            }
            '[' => tokens.extend(bracketed(&letters.by_ref().take_while(|next| *next != ']').collect::<String>())),
            'g' if skip(&mut letters, "eneral") => tokens.push(Token::Code('#')),
            'a' if skip(&mut letters, "m/pm") || skip(&mut letters, "/p") => {}
            'e' if skip(&mut letters, "+") || skip(&mut letters, "-") => tokens.push(Token::Code('e')),
            code if "0#?.,%/;@ymdhs".contains(code) => tokens.push(Token::Code(code)),
            _ => tokens.push(Token::Literal(letter)),
        }
    }
    tokens
}

/// Passes over a word in any case, if it comes next.
fn skip(letters: &mut std::str::Chars<'_>, word: &str) -> bool {
    match letters.as_str().split_at_checked(word.len()) {
        Some((next, rest)) if next.eq_ignore_ascii_case(word) => {
            *letters = rest.chars();
            true
        }
        _ => false,
    }
}

/// What stands in square brackets. Colours and languages (`[$-409]`) mean nothing here.
fn bracketed(inside: &str) -> Option<Token> {
    let inside = inside.to_ascii_lowercase();
    match inside.chars().next()? {
        '$' if inside.starts_with("$-") => None,
        '$' => Some(Token::Currency),
        '<' | '=' | '>' => Condition::parse(&inside).map(Token::Condition),
        unit @ ('h' | 'm' | 's') if inside.chars().all(|letter| letter == unit) => Some(Token::Elapsed(unit)),
        _ => None,
    }
}

fn look(section: &[Token]) -> Look {
    if let Some(look) = date_or_time(section) {
        return look;
    }
    let has = |code| section.contains(&Token::Code(code));
    if has('%') {
        return Look::Percent;
    }
    let (Some(first), Some(last)) = (section.iter().position(is_digit), section.iter().rposition(is_digit)) else {
        return Look::Plain;
    };
    let (digits, after) = (&section[first..=last], &section[last + 1..]);
    // A comma after the digits shows thousands, so a unit there is not the number's own.
    let is_scaled = after.first() == Some(&Token::Code(','));
    let is_fraction = digits.contains(&Token::Code('/')) && has('?');
    if is_scaled || has('e') || is_currency(section) {
        return Look::Plain;
    }
    let zeros = digits.iter().filter(|token| **token == Token::Code('0')).count();
    let is_whole = !has('.') && !has(',') && !is_fraction;
    if zeros > 1 && is_whole && section.len() <= PATTERN_LENGTH {
        return Look::Padded(section.to_vec());
    }
    let unit = literals(after);
    if unit.contains(|letter: char| letter.is_alphabetic() || letter == '%') {
        return Look::Unit(unit.trim().to_owned());
    }
    Look::Plain
}

fn date_or_time(section: &[Token]) -> Option<Look> {
    let has = |code| section.contains(&Token::Code(code)) || section.contains(&Token::Elapsed(code));
    let is_elapsed = section.iter().any(|token| matches!(token, Token::Elapsed(_)));
    if !is_elapsed && (has('y') || has('d')) {
        return Some(Look::Date);
    }
    let parts = match (has('h'), has('m'), has('s')) {
        (false, false, false) => return None,
        // Without hours or seconds beside it, m is the month.
        (false, true, false) if !is_elapsed => return Some(Look::Date),
        (true, true, false) => Parts::HoursAndMinutes,
        (false, true, true) => Parts::MinutesAndSeconds,
        _ => Parts::All,
    };
    Some(Look::Time(Clock { parts, is_elapsed }))
}

fn is_digit(token: &Token) -> bool {
    matches!(token, Token::Code('0' | '#' | '?'))
}

fn literal(token: &Token) -> Option<char> {
    match token {
        Token::Literal(letter) | Token::Code(letter @ '/') => Some(*letter),
        _ => None,
    }
}

fn literals(tokens: &[Token]) -> String {
    tokens.iter().filter_map(literal).collect()
}

fn is_currency(section: &[Token]) -> bool {
    let text: String = section.iter().map(|token| literal(token).unwrap_or(' ')).collect();
    if section.contains(&Token::Currency) {
        return true;
    }
    if text.contains(|letter| CURRENCY_SIGNS.contains(letter) || CURRENCY_BLOCK.contains(&letter)) {
        return true;
    }
    // The prefix of a code, as in R-0007, is no currency.
    let mut words = text.split([' ', '\u{a0}', '/', '.', '(', ')']).map(|word| word.trim_start_matches('-'));
    words.any(|word| CURRENCY_WORDS.split(' ').any(|currency| currency == word))
}

/// Fills a pattern such as `000-0000` from the right. Its first digit takes all that are left over.
fn padded<'a>(number: f64, pattern: &[Token], text: &'a mut String) -> Cell<'a> {
    if number.fract() != 0.0 || !(0.0..EXACT).contains(&number) {
        return Cell::Number(number);
    }
    let first = pattern.iter().position(is_digit);
    let written = (number as u64).to_string();
    let mut digits = written.chars().rev();
    let mut backwards = Vec::new();
    for (position, token) in pattern.iter().enumerate().rev() {
        match token {
            Token::Code('0') => backwards.push(digits.next().unwrap_or('0')),
            Token::Code('#' | '?') => backwards.extend(digits.next()),
            _ => backwards.extend(literal(token)),
        }
        if Some(position) == first {
            backwards.extend(digits.by_ref());
        }
    }
    text.clear();
    text.extend(backwards.iter().rev());
    Cell::Text(text)
}

/// The number in full with its unit, unless its point could pass for a thousands separator, as in 1.250.
fn with_unit<'a>(number: f64, unit: &str, text: &'a mut String) -> Cell<'a> {
    let written = writer::number(number);
    let has_three_decimals = written.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3);
    let is_mistakable = has_three_decimals && (1.0..1000.0).contains(&number.abs());
    if is_mistakable || number.abs() >= EXACT {
        return Cell::Number(number);
    }
    *text = format!("{written} {unit}");
    Cell::Text(text)
}
