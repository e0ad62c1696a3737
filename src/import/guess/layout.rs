//! Finds the header among a sheet's rows, and sets titles, totals and footers apart from the data.

use crate::import::account::Examples;
use crate::import::cells::{Cell, Row, Sheet};
use crate::import::values::{DateOrder, Decimal, PeriodLabel, TimeUnit};
use crate::import::vocabulary::{Concept, Unit, Words, meanings};
use crate::tolerance;

/// Fewer numbers that count up may be a row of data by chance.
const FEWEST_NUMBERED_PERIODS: usize = 3;
/// A cell of more words is a sentence rather than a name.
const NAME_WORDS: usize = 3;
/// Titles and report parameters never take more rows.
const HEADER_WITHIN: usize = 40;
/// The first so many cells of a row show what it is.
const TELLING_CELLS: usize = 100;

fn number(cell: Cell<'_>) -> Option<f64> {
    match cell {
        Cell::Number(number) | Cell::Percent(number) => Some(number),
        Cell::Text(text) => Decimal::ALL.iter().find_map(|decimal| decimal.read(text)),
        _ => None,
    }
}

fn number_under(decimal: Decimal, cell: Cell<'_>) -> Option<f64> {
    if let Cell::Text(text) = cell { decimal.read(text) } else { number(cell) }
}

fn is_figure(cell: Cell<'_>) -> bool {
    number(cell).is_some() || DateOrder::is_date(&cell.text())
}

/// How much a row looks like a header: its known headers, with one more for period columns. `None` for a row of data.
fn score(row: Row<'_>, said: &dyn Fn(&str) -> bool) -> Option<usize> {
    let (mut known, mut labels, mut numbers, mut figures) = (0, 0, Vec::new(), 0);
    for (_, cell) in row.cells().take(TELLING_CELLS) {
        let text = cell.text();
        match PeriodLabel::of(&text) {
            Some(_) if is_figure(cell) => {
                figures += 1;
                numbers.extend(number(cell));
            }
            Some(_) => labels += 1,
            None if is_figure(cell) => return None,
            None => {
                let words = Words::of(&text);
                let is_known = words.unknown() == 0 && !words.has_number() && !meanings(&text).is_empty();
                known += usize::from(is_known || said(&text));
            }
        }
    }
    // Months and weeks start again at 1 with a new year.
    let counts_up = numbers.windows(2).all(|pair| pair[1] == pair[0] + 1.0 || (pair[0] >= 12.0 && pair[1] == 1.0));
    let is_calendar =
        if numbers.is_empty() { figures >= 2 } else { counts_up && numbers.len() >= FEWEST_NUMBERED_PERIODS };
    let ends_in_periods = known > 0 && numbers.is_sorted() && (numbers.len() == figures || numbers.is_empty());
    if figures > 0 && !is_calendar && !ends_in_periods {
        return None;
    }
    Some(known + usize::from(labels + figures > 1 || (known > 0 && labels + figures > 0)))
}

/// The place of the header among the sheet's rows, if it has one. `said` knows the headers that the user named.
pub fn header_row(sheet: &Sheet, said: &dyn Fn(&str) -> bool) -> Option<usize> {
    let rows: Vec<Row<'_>> = sheet.rows().take(HEADER_WITHIN).collect();
    let scores: Vec<Option<usize>> = rows.iter().map(|&row| score(row, said)).collect();
    let width = |index: usize| rows[index].cells().len();
    // A row in the middle of the data is no header, whatever its cells happen to spell.
    let follows_its_like = |index: usize| {
        index > 0 && rows[index - 1].number() + 1 == rows[index].number() && width(index - 1) >= width(index)
    };
    let has_figures = |index: usize| rows[index].cells().any(|(_, cell)| is_figure(cell));
    let is_candidate = |&index: &usize| scores[index] >= Some(2) && !(has_figures(index) && follows_its_like(index));
    let best = (0..rows.len()).filter(is_candidate).min_by_key(|&index| std::cmp::Reverse(scores[index]));
    let widest = (0..rows.len()).map(width).max()?;
    let first_full = (0..rows.len()).find(|&index| 2 * width(index) > widest)?;
    match best {
        // Unknown headers stand above a row of data that holds two known words.
        Some(best) if best > first_full && follows_its_like(best) && 2 * scores[best]? <= width(best) => {
            scores[first_full].map(|_| first_full)
        }
        Some(best) => Some(best),
        None => scores[first_full].map(|_| first_full),
    }
}

/// Whether a row only goes on with the header above it, with units or with the second word of each header.
pub fn continues_header(row: Row<'_>, next: Row<'_>) -> bool {
    let is_word = |text: &str| {
        Words::of(text).is_understood() || Unit::known(text).is_some() || TimeUnit::of(text, TimeUnit::Minute).is_some()
    };
    let is_above_figure = |(column, _): (usize, Cell<'_>)| next.at(column).is_some_and(is_figure);
    row.cells().all(|(_, cell)| !cell.text().contains(char::is_numeric) && is_word(&cell.text()))
        && row.cells().any(is_above_figure)
}

/// The rows of data from `first` on, by their places, and the other rows in words.
pub fn data_rows(sheet: &Sheet, header: Option<Row<'_>>, first: usize) -> (Vec<usize>, Examples) {
    let (mut rows, mut others) = (Vec::new(), Examples::default());
    for row in sheet.rows().skip(first) {
        // A printed export repeats its header on every page, and rules lines under it.
        let is_rule = |cell: Cell<'_>| matches!(cell, Cell::Text(text) if !text.contains(char::is_alphanumeric));
        if header.is_some_and(|header| row.cells().eq(header.cells())) || row.cells().all(|(_, cell)| is_rule(cell)) {
            continue;
        }
        if is_total(sheet, row, &rows) {
            others.add(format!("the total in row {}", row.number()));
        } else {
            rows.push(row.index);
        }
    }
    while let [.., before, last] = rows[..] {
        let (before, last) = (sheet.row(before), sheet.row(last));
        let what = if is_footer(last, before) {
            "footer"
        } else if is_bare_total(sheet, &rows) {
            "total"
        } else {
            break;
        };
        others.add(format!("the {what} in row {}", last.number()));
        rows.pop();
    }
    (rows, others)
}

/// Whether a row is a total: one of its first cells says just that, or says so beside a figure that the rows above add up to.
fn is_total(sheet: &Sheet, row: Row<'_>, above: &[usize]) -> bool {
    /// What every word for a total has in it. Looking for these first keeps a long list fast.
    const STEMS: [&str; 16] = [
        "tota",
        "som",
        "sum",
        "gesamt",
        "razem",
        "итог",
        "всего",
        "计",
        "計",
        "toplam",
        "össze",
        "celkem",
        "yhteen",
        "i alt",
        "합계",
        "소계",
    ];
    /// A total names itself before its figures.
    const LABEL_WITHIN: usize = 4;
    let is_label = |text: &str| {
        let is_stem =
            |stem: &&str| text.as_bytes().windows(stem.len()).any(|part| part.eq_ignore_ascii_case(stem.as_bytes()));
        if text.is_ascii() {
            STEMS.iter().filter(|stem| stem.is_ascii()).any(is_stem)
        } else {
            STEMS.iter().any(|stem| text.to_lowercase().contains(stem))
        }
    };
    let label = row
        .cells()
        .take(LABEL_WITHIN)
        .find_map(|(_, cell)| if let Cell::Text(text) = cell { is_label(text).then_some(text) } else { None });
    let (Some(label), Some(&previous)) = (label, above.last()) else { return false };
    let words = Words::of(label);
    let is_shorter = row.cells().len() < sheet.row(previous).cells().len();
    let is_first = row.cells().next().is_some_and(|(_, cell)| cell == Cell::Text(label));
    let is_bare = words.has(Concept::Total)
        && words.unknown() == 0
        && !words.has_number()
        && words.has_only(&[&[Concept::Total, Concept::Time, Concept::Quantity, Concept::Stock, Concept::Demand]]);
    // An order of "Total Energies" names an item or a date, and a total has little but figures.
    let is_own_text = |(_, cell): (usize, Cell<'_>)| {
        let text = cell.text();
        let is_name = text.contains(char::is_alphabetic) && !text.starts_with(|first: char| first.is_ascii_digit());
        text != label
            && (DateOrder::is_date(&text)
                || is_name && Unit::known(&text).is_none() && !Words::of(&text).has(Concept::Total))
    };
    let names_rows_above = sheet
        .row(previous)
        .cells()
        .any(|(_, cell)| matches!(cell, Cell::Text(text) if text != label && text.len() > 1 && label.contains(text)));
    // "tape, Total, 55" has the word in the place of a warehouse.
    let may_have_text = names_rows_above || (words.unknown() == 0 && (is_shorter || !is_first));
    if row.cells().any(is_own_text) && !may_have_text {
        return false;
    }
    // "Total lantern" closes the rows of the lantern, but "Total care kit" is an item, and Total a customer.
    let adds_up = |(column, cell): (usize, Cell<'_>)| {
        let totals = Decimal::ALL.iter().filter_map(|decimal| decimal.read(&cell.text()));
        totals.into_iter().any(|total| {
            ends_in_sum(sheet, above, column, total, if is_shorter || is_bare && is_first { 1 } else { 2 })
        })
    };
    (is_bare && is_first && (is_shorter || row.index + 1 == sheet.len()))
        || (words.has(Concept::Total) && row.cells().rev().take(TELLING_CELLS).any(adds_up))
}

/// Whether the last rows, `least` of them or more, add up to a total in a column.
fn ends_in_sum(sheet: &Sheet, rows: &[usize], column: usize, total: f64, least: usize) -> bool {
    Decimal::ALL.into_iter().any(|decimal| {
        let figures = rows.iter().rev().filter_map(|&row| number_under(decimal, sheet.row(row).at(column)?));
        let sums = figures.scan(0.0, |sum, figure| {
            *sum += figure;
            Some(*sum)
        });
        let tolerance = tolerance::PRINTED_TOTAL * total.abs();
        total != 0.0
            && sums
                .take_while(|&sum| sum <= total + tolerance)
                .skip(least - 1)
                .any(|sum| (sum - total).abs() <= tolerance)
    })
}

/// A lone sentence below the data, such as "Printed on 4 March".
fn is_footer(last: Row<'_>, before: Row<'_>) -> bool {
    let [(_, Cell::Text(text))] = last.cells().take(2).collect::<Vec<_>>()[..] else { return false };
    let is_apart = last.number() > before.number() + 1;
    let is_sentence = text.contains([':', '(', '*']) || text.split(' ').count() > NAME_WORDS;
    text.contains(' ') && (is_apart || is_sentence)
}

/// A last row without a name, whose figures are the sums of those above.
fn is_bare_total(sheet: &Sheet, rows: &[usize]) -> bool {
    let Some((&last, above)) = rows.split_last() else { return false };
    let is_sum = |(column, cell): (usize, Cell<'_>)| {
        Decimal::ALL.into_iter().any(|decimal| {
            let Some(total) = number_under(decimal, cell) else { return false };
            let sum: f64 = above.iter().filter_map(|&row| number_under(decimal, sheet.row(row).at(column)?)).sum();
            (sum - total).abs() <= tolerance::PRINTED_TOTAL * total.abs()
        })
    };
    let first_column = |row: usize| sheet.row(row).cells().next().map(|(column, _)| column);
    first_column(last) > first_column(above[0]) && sheet.row(last).cells().all(is_sum)
}
