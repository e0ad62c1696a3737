//! The spellings under which tables refer to one item or task.

use unicode_normalization::UnicodeNormalization;

use super::{Decimal, is_blank};

/// The most words of a task's name that are tried in a list without commas. Each more costs a look-up per word.
const LONGEST_NAME: usize = 8;

/// An id in lower case, in one Unicode form, and without a last full stop or the leading zeros of a number.
pub fn loose(id: &str) -> String {
    let id = id.strip_suffix('.').filter(|rest| rest.ends_with(char::is_alphabetic)).unwrap_or(id);
    // Programs that hold every number as a decimal write part 7 as 7.0.
    let number = id.strip_suffix(".0").unwrap_or(id);
    if number.bytes().all(|byte| byte.is_ascii_digit()) {
        number.trim_start_matches('0').to_owned()
    } else if id.is_ascii() {
        id.to_ascii_lowercase()
    } else {
        id.nfkc().collect::<String>().to_lowercase()
    }
}

/// The code and the name of "[M1024] Round tube".
pub fn split_code(text: &str) -> Option<(&str, &str)> {
    text.strip_prefix('[')?.split_once("] ")
}

/// The parts and their quantities in "B(2), C(3)" or "b:2 c:3". `None` if some part has no quantity.
pub fn parts_with_quantities(text: &str) -> Option<Vec<(&str, f64)>> {
    let (mut parts, mut rest) = (Vec::new(), text);
    while !rest.is_empty() {
        let (id, after) = rest.split_once(['(', ':', '='])?;
        let after = after.trim_start();
        let (figure, next) = after.split_at(after.find([')', ',', ';', ' ']).unwrap_or(after.len()));
        parts.push((id.trim(), Decimal::Point.read(figure)?));
        rest = next.trim_start_matches([')', ',', ';', ' ']);
    }
    parts.iter().all(|(id, _)| !id.is_empty()).then_some(parts)
}

/// The tasks that a cell lists. A part that `is_task` knows is never split further, or taken for a mere word.
pub fn task_names<'a>(text: &'a str, is_task: &impl Fn(&str) -> bool) -> Vec<&'a str> {
    const NOBODY: &str = "0 _ . x no none start end finish keine keiner kein ende aucun aucune néant fin ninguno ninguna \
        nessuno nessuna fine nenhum nenhuma fim geen einde brak koniec ingen inga slut yok нет 无 無 なし 없음 nincs ei žádný ―";
    const AND: &str = "and und et y e en i och ve dan и";
    let is_one_of = |words: &str, word: &str| words.split(' ').any(|known| known == word.to_lowercase());
    if is_task(text) {
        return vec![text];
    }
    let mut names = Vec::new();
    let bare = |part: &'a str| part.trim_matches([' ', '[', ']', '(', ')', '{', '}', '"', '\'']);
    for part in text.split([',', ';', '|', '，', '、', '；']).map(bare) {
        if is_task(part) {
            names.push(part);
            continue;
        }
        if is_blank(part) || part.chars().all(|letter| letter == '-') || is_one_of(NOBODY, part) {
            continue;
        }
        let words: Vec<&str> = part.split([' ', '&', '+', '/']).filter(|word| !word.is_empty()).collect();
        let offset = |word: &str| word.as_ptr() as usize - part.as_ptr() as usize;
        let mut rest = &words[..];
        while let Some(&first) = rest.first() {
            // The longest run of words that names a task.
            let run = |length: usize| &part[offset(first)..offset(rest[length - 1]) + rest[length - 1].len()];
            let length = (1..=rest.len().min(LONGEST_NAME)).rev().find(|&length| is_task(run(length)));
            // In "A e B" the middle word joins the others, though a task may be called E.
            let joins = words.len() == 3
                && rest.len() == 2
                && first.chars().all(char::is_lowercase)
                && words[0].contains(char::is_uppercase);
            if !(is_one_of(AND, first) && (length.is_none() || joins)) {
                // Project planners write "3FS" for finish to start, which every link here is.
                let unlinked = first.strip_suffix("FS").filter(|name| is_task(name));
                names.push(length.map(run).or(unlinked).unwrap_or(first));
            }
            rest = &rest[length.unwrap_or(1)..];
        }
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_lists_tasks_in_many_ways() {
        let is_task = |name: &str| ["a", "b", "e", "cut sheet", "drill & tap"].contains(&name.to_lowercase().as_str());
        for text in ["A & B", "A,B,", "A and B", "A+B", "[A; B]", "A B", "A e B", "A、B"] {
            assert_eq!(task_names(text, &is_task), ["A", "B"], "{text}");
        }
        assert_eq!(task_names("cut sheet and drill & tap", &is_task), ["cut sheet", "drill & tap"]);
        assert_eq!(task_names("A E Z", &is_task), ["A", "E", "Z"]);
        assert!(["NONE", "--", "keine", "N/A"].iter().all(|text| task_names(text, &is_task).is_empty()));
    }
}
