//! Numbers as people and spreadsheets write them: 1,234.5 and 1.234,5 and 1 234,50 €.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Decimal {
    Point,
    Comma,
}

impl Decimal {
    pub const ALL: [Self; 2] = [Self::Point, Self::Comma];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Comma => "comma",
        }
    }

    /// The number that a text is under this convention, if any.
    pub fn read(self, text: &str) -> Option<f64> {
        let (decimal, grouping) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        let text = bare(text);
        let (sign, text) =
            text.strip_prefix(['-', '−']).map_or((1.0, text.trim_start_matches('+')), |rest| (-1.0, rest));
        let (whole, fraction) = text.split_once(decimal).unwrap_or((text, ""));
        let groups: Vec<&str> = whole.split([grouping, ' ', '\'', '’']).collect();
        if let [first, middle @ .., last] = &groups[..] {
            // Indian grouping has pairs before the last three digits.
            let is_even = middle.iter().all(|group| group.len() == 3) || middle.iter().all(|group| group.len() == 2);
            if !(1..=3).contains(&first.len())
                || first.starts_with('0')
                || last.len() != 3
                || !is_even
                || (!middle.is_empty() && middle[0].len() == 2 && grouping == '.')
            {
                return None;
            }
        }
        let digits = if text.contains(decimal) { format!("{}.{fraction}", groups.concat()) } else { groups.concat() };
        let is_figure = digits.starts_with(|first: char| first.is_ascii_digit() || first == '.');
        digits.parse::<f64>().ok().filter(|number| is_figure && number.is_finite()).map(|number| sign * number + 0.0)
    }

    /// The one convention under which a text is a number, if there is just one.
    pub fn shown_by(text: &str) -> Option<Self> {
        match Self::ALL.map(|decimal| decimal.read(text)) {
            [Some(_), None] => Some(Self::Point),
            [None, Some(_)] => Some(Self::Comma),
            _ => None,
        }
    }
}

/// The text without a currency before or after it.
fn bare(text: &str) -> &str {
    const CURRENCIES: [&str; 12] = ["US$", "€", "$", "£", "¥", "₹", "EUR", "USD", "GBP", "CHF", "kr", "zł"];
    let without = |currency: &&str| text.strip_prefix(*currency).or_else(|| text.strip_suffix(*currency));
    CURRENCIES.iter().find_map(without).unwrap_or(text).trim()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_reads_under_its_own_convention() {
        let read = |text: &str| Decimal::ALL.map(|decimal| decimal.read(text));
        for text in ["1,234.5", "1 234.50", "$1'234.5", "1.2345e3"] {
            assert_eq!(read(text), [Some(1234.5), None], "{text}");
        }
        for text in ["1.234,5", "1 234,50 €", "1234,5"] {
            assert_eq!(read(text), [None, Some(1234.5)], "{text}");
        }
        assert_eq!(read("1,800"), [Some(1800.0), Some(1.8)]);
        assert_eq!(read("0,125"), [None, Some(0.125)]);
        for text in ["NaN", "inf", "1e999", "12 pieces", "1,2,3", "", "."] {
            assert_eq!(read(text), [None, None], "{text}");
        }
    }
}
