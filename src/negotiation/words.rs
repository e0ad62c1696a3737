//! Numbers and lists as they stand in a sentence.

use super::Money;

/// "1 item", "3 items".
pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", quantity(number as f64), if number == 1 { "" } else { "s" })
}

/// "a", "a and b", "a, b and c".
pub fn listed(words: &[impl AsRef<str>]) -> String {
    let words: Vec<&str> = words.iter().map(AsRef::as_ref).collect();
    match words.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => words.concat(),
    }
}

/// "a, b, c and 3 more", or all names if there are few.
pub fn some_names<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let names: Vec<&str> = names.collect();
    match names.len() {
        0 => "nothing".to_owned(),
        1..=4 => listed(&names),
        count => format!("{} and {} more", names[..3].join(", "), count - 3),
    }
}

/// A quantity with thousands separators and no more decimals than it needs.
pub fn quantity(amount: f64) -> String {
    if amount != 0.0 && amount.abs() < 1.0 {
        let decimals = (2 - amount.abs().log10().floor() as i32).clamp(2, 12) as usize;
        return format!("{amount:.decimals$}").trim_end_matches('0').trim_end_matches('.').to_owned();
    }
    Money::round(amount).to_string().trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// The text with a capital first letter.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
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
