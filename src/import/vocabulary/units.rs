//! Units of measure, and how one is turned into another.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::lexicon::{entries, plain};

#[derive(Debug, Clone, PartialEq)]
pub struct Unit {
    /// As the file spells it.
    pub name: String,
    /// Units convert only within a measure. A pack and an unknown unit each have one of their own.
    measure: String,
    size: f64,
    /// Whether it comes in whole numbers only.
    pub is_counted: bool,
}

static KNOWN: LazyLock<HashMap<String, Unit>> = LazyLock::new(|| {
    let mut known = HashMap::new();
    for (line, (head, words)) in entries(include_str!("../../../assets/import/units.txt")).enumerate() {
        let (kind, size) = head.split_once(' ').unwrap_or((head, "1"));
        let measure = if kind == "pack" { format!("pack {line}") } else { kind.to_owned() };
        let is_counted = ["count", "pack"].contains(&kind);
        let unit = Unit { name: String::new(), measure, size: size.parse().unwrap_or(f64::NAN), is_counted };
        known.extend(words.map(|word| (plain(word), unit.clone())));
    }
    known
});

impl Unit {
    /// A unit from the list. Of "Piece (pc)" either part will do.
    pub fn known(text: &str) -> Option<Self> {
        let find = |part: &str| {
            let word = plain(part);
            let singulars = ["s", "es"].into_iter().filter_map(|ending| word.strip_suffix(ending));
            // "ms" is no plural of "m".
            KNOWN.get(&word).or_else(|| singulars.filter(|stem| stem.len() > 1).find_map(|stem| KNOWN.get(stem)))
        };
        let has_size = text.contains(|letter: char| letter.is_ascii_digit());
        let unit = match find(text) {
            Some(unit) => unit,
            // "Box (12)" is not any box.
            None if has_size => return None,
            None => text.split(['(', ')']).find_map(find)?,
        };
        Some(Self { name: text.to_owned(), ..unit.clone() })
    }

    /// Any text as a unit. One that is not in the list equals only itself.
    pub fn named(text: &str) -> Self {
        Self::known(text).unwrap_or_else(|| {
            let measure = format!("other {}", plain(text).trim_end_matches('s'));
            Self { name: text.to_owned(), measure, size: 1.0, is_counted: false }
        })
    }

    pub fn is_known(&self) -> bool {
        !self.measure.starts_with("other")
    }

    /// How many of `other` one of this unit is.
    pub fn in_terms_of(&self, other: &Self) -> Option<f64> {
        (self.measure == other.measure).then(|| self.size / other.size)
    }
}

/// One `unit` is `factor` of `of`, for one item or for all.
#[derive(Debug, Clone, PartialEq)]
pub struct Conversion {
    pub item: Option<String>,
    pub unit: Unit,
    pub factor: f64,
    pub of: Unit,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_convert_within_their_measure_only() {
        let factor = |from, to| Unit::named(from).in_terms_of(&Unit::named(to));
        assert_eq!(factor("g", "Kilograms"), Some(0.001));
        assert_eq!(factor("Dozen", "Stück"), Some(12.0));
        assert_eq!(factor("m²", "cm2"), Some(10_000.0));
        assert_eq!(factor("heads", "Head"), Some(1.0));
        assert_eq!(
            [factor("kg", "l"), factor("box", "pcs"), factor("box", "pallet"), factor("Box (12)", "box")],
            [None; 4]
        );
        assert!(KNOWN.values().all(|unit| unit.size > 0.0));
    }
}
