//! Names for columns and rows that HiGHS, Gurobi and CPLEX all take, whatever the ids are.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Long enough to tell part numbers apart, and short enough for several names on a line.
const LONGEST_LABEL: usize = 48;

/// An id in ASCII letters, digits and underscores.
pub fn label(id: &str) -> String {
    let letters = id.nfkd().filter(|&letter| !is_combining_mark(letter));
    letters.map(|letter| if letter.is_ascii_alphanumeric() { letter } else { '_' }).take(LONGEST_LABEL).collect()
}

/// A label for each id. Those that would be alike are numbered after a point, which no other label holds.
pub fn unique_labels<'a>(ids: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut uses: HashMap<String, usize> = HashMap::new();
    let numbered = |label: String| {
        let count = uses.entry(label.clone()).or_default();
        *count += 1;
        if *count == 1 { label } else { format!("{label}.{count}") }
    };
    ids.map(label).map(numbered).collect()
}

/// Such as `order_lamp_3`. A minus sign is not allowed, so period -2 reads `m2`.
pub fn name(kind: &str, label: &str, period: i32) -> String {
    format!("{kind}_{label}_{}{}", if period < 0 { "m" } else { "" }, period.unsigned_abs())
}
