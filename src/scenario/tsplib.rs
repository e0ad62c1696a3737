//! Reads symmetric TSPLIB files. Anything else in that format is refused by name.

use std::collections::HashMap;
use std::f64::consts::TAU;

use super::{Fault, Source, limits, printable};
use crate::negotiation::About;
use crate::tour::{Cities, Metric};

/// The characters of a NAME or a COMMENT that are kept for display.
const LONGEST_TITLE: usize = 200;

/// Which columns of a row an explicit format lists. The matrix is symmetric, so a triangle by
/// columns is the opposite one by rows.
fn columns(format: &str, row: usize, count: usize) -> Option<std::ops::Range<usize>> {
    Some(match format {
        "FULL_MATRIX" => 0..count,
        "UPPER_ROW" | "LOWER_COL" => row + 1..count,
        "LOWER_ROW" | "UPPER_COL" => 0..row,
        "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => row..count,
        "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => 0..row + 1,
        _ => return None,
    })
}

/// Each keyword's value, or a section's whole text.
struct Parts<'a> {
    source: &'a Source,
    parts: HashMap<String, &'a str>,
}

impl<'a> Parts<'a> {
    fn new(source: &'a Source) -> Result<Self, Fault> {
        let (text, mut parts) = (source.text.as_str(), Self { source, parts: HashMap::new() });
        // The section that is being read, and where its text starts.
        let (mut section, mut offset): (Option<(String, usize)>, usize) = (None, 0);
        for line in text.split_inclusive('\n').chain(["EOF"]) {
            let start = offset.min(text.len());
            offset += line.len();
            let (keyword, value) = line.split_once(':').unwrap_or((line, ""));
            if !keyword.trim_start().starts_with(|first: char| first.is_alphabetic()) {
                if section.is_none() && !line.trim().is_empty() {
                    return Err(parts.fault(line.trim(), "these numbers are in no section".to_owned()));
                }
                continue;
            }
            parts.parts.extend(section.take().map(|(name, from)| (name, &text[from.min(start)..start])));
            let name = keyword.trim().to_uppercase();
            match name.as_str() {
                "EOF" => break,
                _ if name != "COMMENT" && parts.parts.contains_key(&name) => {
                    return Err(parts.fault(keyword.trim(), format!("`{name}` appears twice")));
                }
                "FIXED_EDGES_SECTION" => {
                    let remedy = "remove the section to get the shortest free tour";
                    let fault = Fault::new(&source.name, format!("`{name}` is not supported"), remedy);
                    return Err(fault.at_slice(text, keyword.trim()));
                }
                "NODE_COORD_SECTION" | "EDGE_WEIGHT_SECTION" | "DISPLAY_DATA_SECTION" => {
                    section = Some((name, offset - value.len()))
                }
                "NAME" | "COMMENT" | "TYPE" | "DIMENSION" | "EDGE_WEIGHT_TYPE" | "EDGE_WEIGHT_FORMAT"
                | "NODE_COORD_TYPE" | "DISPLAY_DATA_TYPE" => {
                    let value = *parts.parts.entry(name.clone()).or_insert(value.trim());
                    // Remarks can follow the type.
                    if name == "TYPE"
                        && !value.split_whitespace().next().is_some_and(|kind| kind.eq_ignore_ascii_case("TSP"))
                    {
                        return Err(parts.refuse(value, "TYPE", "TSP"));
                    }
                }
                _ => return Err(parts.fault(keyword.trim(), format!("`{}` is not supported", keyword.trim()))),
            }
        }
        Ok(parts)
    }

    fn fault(&self, place: &str, cause: String) -> Fault {
        Fault::new(&self.source.name, cause, "use an unchanged symmetric TSPLIB file")
            .at_slice(&self.source.text, place)
    }

    fn refuse(&self, value: &str, keyword: &str, known: &str) -> Fault {
        Fault::new(
            &self.source.name,
            format!("the {keyword} {value} is not supported"),
            format!("antmoot reads {known}"),
        )
        .at_slice(&self.source.text, value)
    }

    fn need(&self, keyword: &str) -> Result<&'a str, Fault> {
        self.parts.get(keyword).copied().ok_or_else(|| {
            Fault::new(
                &self.source.name,
                format!("the file is empty or cut off: it lacks {keyword}"),
                "use a whole TSPLIB file",
            )
        })
    }

    /// A section, which must hold `count` numbers.
    fn numbers(
        &self,
        keyword: &str,
        count: usize,
    ) -> Result<impl Iterator<Item = Result<(&'a str, f64), Fault>>, Fault> {
        let words = self.need(keyword)?.split_whitespace();
        if words.clone().count() != count {
            let cause = format!("{keyword} holds {} numbers, but the DIMENSION calls for {count}", words.count());
            return Err(Fault::new(&self.source.name, cause, "use the whole file, or correct the DIMENSION"));
        }
        Ok(words.map(|word| match word.parse::<f64>() {
            Ok(number) if number.abs() <= 1e11 => Ok((word, number)),
            _ => Err(self.fault(word, format!("`{word}` is not a finite number of at most 1e11"))),
        }))
    }

    /// Points that serve only to draw the cities may have a height, which is dropped.
    fn points(&self, keyword: &str, count: usize, is_for_display: bool) -> Result<Vec<[f64; 2]>, Fault> {
        let has_height = keyword == "NODE_COORD_SECTION"
            && self.parts.get("NODE_COORD_TYPE").is_some_and(|kind| kind.eq_ignore_ascii_case("THREED_COORDS"));
        let width = 3 + usize::from(has_height && is_for_display);
        let numbers = self.numbers(keyword, width * count)?.collect::<Result<Vec<(&str, f64)>, Fault>>()?;
        let mut points = vec![None; count];
        for &[(word, id), (_, x), (_, y)] in numbers.chunks(width).filter_map(<[_]>::first_chunk) {
            let slot = if id.fract() == 0.0 && id >= 1.0 { points.get_mut(id as usize - 1) } else { None };
            if slot.is_none_or(|slot| slot.replace([x, y]).is_some()) {
                return Err(self.fault(word, format!("the city {word} appears twice, or is not from 1 to {count}")));
            }
        }
        Ok(points.into_iter().flatten().collect())
    }

    fn matrix(&self, count: usize) -> Result<Vec<f64>, Fault> {
        let written = self.need("EDGE_WEIGHT_FORMAT")?;
        let format = written.to_uppercase();
        columns(&format, 0, count).ok_or_else(|| {
            self.refuse(written, "EDGE_WEIGHT_FORMAT", "FULL_MATRIX and the eight triangular formats")
        })?;
        let row = |row: usize| columns(&format, row, count).unwrap_or_default();
        let numbers = self.numbers("EDGE_WEIGHT_SECTION", (0..count).map(|index| row(index).len()).sum())?;
        let mut weights = vec![0.0; count * count];
        for ((from, to), number) in (0..count).flat_map(|from| row(from).map(move |to| (from, to))).zip(numbers) {
            let (word, weight) = number?;
            // Files put anything on the diagonal.
            if from == to {
                continue;
            }
            if weight < 0.0 || (format == "FULL_MATRIX" && to < from && weights[from * count + to] != weight) {
                return Err(self.fault(
                    word,
                    format!("the distance from {} to {} is negative, or differs from the way back", from + 1, to + 1),
                ));
            }
            (weights[from * count + to], weights[to * count + from]) = (weight, weight);
        }
        Ok(weights)
    }
}

/// Whether a text is in this format rather than TOML.
pub fn is_tsplib(source: &Source) -> bool {
    ["tsp", "atsp", "vrp", "sop", "hcp"]
        .contains(&super::extension(source.path.as_deref().unwrap_or(source.name.as_ref())).as_str())
}

pub fn read(source: &Source) -> Result<Cities, Fault> {
    let parts = Parts::new(source)?;
    let dimension = parts.need("DIMENSION")?;
    let count = dimension.parse().ok().filter(|count| (1..=limits::CITIES).contains(count));
    let count: usize = count.ok_or_else(|| {
        parts.fault(dimension, format!("the DIMENSION must be a whole number from 1 to {}", limits::CITIES))
    })?;
    let kind = parts.need("EDGE_WEIGHT_TYPE")?;
    let metric = match kind.to_uppercase().as_str() {
        "EUC_2D" => Metric::Euclidean { is_exact: false },
        "CEIL_2D" => Metric::Ceiling,
        "ATT" => Metric::Att,
        "GEO" => Metric::Geographic,
        "EXPLICIT" => Metric::Explicit(parts.matrix(count)?),
        _ => return Err(parts.refuse(kind, "EDGE_WEIGHT_TYPE", "EUC_2D, CEIL_2D, ATT, GEO and EXPLICIT")),
    };
    let on_circle = |city: usize| [f64::cos, f64::sin].map(|along| along(TAU * city as f64 / count as f64));
    let points = match (
        &metric,
        ["DISPLAY_DATA_SECTION", "NODE_COORD_SECTION"].into_iter().find(|&section| parts.parts.contains_key(section)),
    ) {
        (Metric::Explicit(_), None) => (0..count).map(on_circle).collect(),
        (Metric::Explicit(_), Some(section)) => parts.points(section, count, true)?,
        _ => parts.points("NODE_COORD_SECTION", count, false)?,
    };
    let words = |keyword: &str| {
        parts
            .parts
            .get(keyword)
            .map(|text| printable(text).chars().take(LONGEST_TITLE).collect::<String>())
            .filter(|text| !text.is_empty())
    };
    let name = words("NAME").unwrap_or_else(|| super::stem(source.name.as_ref()));
    Ok(Cities {
        about: About { name, description: words("COMMENT").unwrap_or_default(), currency: String::new() },
        metric,
        points,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cities(text: &str) -> Result<Cities, Fault> {
        read(&Source::from_text("test.tsp", text))
    }

    fn distance(kind: &str, to: &str) -> f64 {
        let text = format!("TYPE : TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE : {kind}\nNODE_COORD_SECTION\n2 {to}\n 1 0 0");
        cities(&text).unwrap().distance(0, 1)
    }

    #[test]
    fn each_metric_rounds_as_tsplib_does() {
        assert_eq!([distance("EUC_2D", "1 1"), distance("EUC_2D", "1.5e0 2")], [1.0, 3.0]);
        assert_eq!([distance("CEIL_2D", "1 1"), distance("CEIL_2D", "3 4")], [2.0, 5.0]);
        assert_eq!([distance("ATT", "10 0"), distance("ATT", "30 10")], [4.0, 10.0]);
        // A degree of a great circle is 111.32 km, and 1.30 is a degree and a half.
        assert_eq!(["1.00 0", "0 1.30", "-1.30 0"].map(|to| distance("GEO", to)), [112.0, 167.0, 167.0]);
    }

    #[test]
    fn every_explicit_format_gives_the_same_matrix() {
        let full = "0 1 2 3\n1 0 4 5\n2 4 0 6\n3 5 6 0";
        let expected: Vec<f64> = full.split_whitespace().map(|word| word.parse().unwrap()).collect();
        for (format, weights) in [
            ("FULL_MATRIX", full),
            ("UPPER_ROW", "1 2 3\n4 5\n6"),
            ("LOWER_COL", "1 2 3 4 5 6"),
            ("LOWER_ROW", "1\n2 4\n3 5 6"),
            ("UPPER_COL", "1 2 4 3 5 6"),
            ("UPPER_DIAG_ROW", "-1 1 2 3 9999 4 5 0 6 0"),
            ("LOWER_DIAG_COL", "0 1 2 3 0\n4 5 0 6 0"),
            ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
            ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
        ] {
            let head = format!("DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {format} ");
            let read = cities(&format!("{head}\nEDGE_WEIGHT_SECTION\n{weights}\nEOF\n")).unwrap();
            assert_eq!((read.len(), read.metric), (4, Metric::Explicit(expected.clone())), "{format}");
        }
    }

    #[test]
    fn a_matrix_may_start_on_its_keywords_line_and_come_with_heights() {
        let head =
            "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nNODE_COORD_TYPE: THREED_COORDS";
        let read = cities(&format!("{head}\nEDGE_WEIGHT_SECTION : 7\nNODE_COORD_SECTION\n1 0 0 9\n2 3 4 9")).unwrap();
        assert_eq!((read.distance(0, 1), read.points), (7.0, vec![[0.0, 0.0], [3.0, 4.0]]));
    }

    #[test]
    fn what_is_not_read_is_refused_by_name() {
        let plane = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n";
        let matrix = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT:";
        for (text, words) in [
            ("TYPE: ATSP".to_owned(), "TYPE ATSP is not supported"),
            ("DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_3D".to_owned(), "EUC_3D is not supported"),
            ("DIMENSION: 20001".to_owned(), "from 1 to 20000"),
            (format!("{matrix} FUNCTION"), "FUNCTION is not supported"),
            (format!("{matrix} FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1 2 0"), "differs from the way back"),
            (format!("{plane}2 1 1\nFIXED_EDGES_SECTION\n1 2"), "`FIXED_EDGES_SECTION` is not supported"),
            (format!("{plane}2 1 1\nEDGE_WEIGHT_TYPE: GEO"), "`EDGE_WEIGHT_TYPE` appears twice"),
            (format!("{plane}1 1 1"), "city 1 appears twice"),
            (format!("{plane}2 NaN 1"), "not a finite number"),
            (format!("{plane}2 1"), "holds 5 numbers"),
        ] {
            let fault = cities(&text).unwrap_err();
            assert!(fault.cause().contains(words), "{fault}");
        }
    }
}
