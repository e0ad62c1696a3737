//! The final keys of a table of tasks or of precedences.

use super::column::Evidence;
use super::reading::Reading;
use super::task_links::{Links, TaskRows};
use crate::import::vocabulary::{Key, plain};

/// Words that leave open which of two tasks they speak of.
const TIME_WORDS: [&str; 12] =
    ["before", "after", "avant", "apres", "vorher", "nachher", "danach", "antes", "despues", "prima", "dopo", "depois"];

pub fn tasks(table: &mut Reading) {
    table.rename(Key::UnitTime, Key::Time);
    table.rename(Key::Supplier, Key::Party);
    // Of "No." and "Task", the id is the one that the predecessors name.
    let links = [Key::After, Key::Followers]
        .map(|key| table.all(key).flat_map(|column| column.profile.values.clone()).collect::<Vec<String>>())
        .concat();
    let keys = [Key::Id, Key::Task, Key::Position, Key::Item, Key::Order, Key::Name, Key::Station];
    let score = |&position: &usize| {
        let column = &table.columns[position];
        let is_named = column.known_items > 0 || links.iter().any(|link| column.profile.values.contains(link));
        let order = keys.iter().position(|&key| column.key == Some(key)).unwrap_or(keys.len());
        (column.key != Some(Key::Task) || !column.is_said(), !is_named, order, column.rank)
    };
    let may_be_id =
        |&position: &usize| table.columns[position].is_free() || keys.map(Some).contains(&table.columns[position].key);
    if let Some(best) = (0..table.columns.len()).filter(may_be_id).min_by_key(score) {
        let name =
            if table.has(Key::Name) && table.columns[best].key != Some(Key::Name) { Key::Ignore } else { Key::Name };
        table.rename_where(Key::Task, name, |column| column.profile.is_text());
        table.rename_where(Key::Task, Key::Ignore, |_| true);
        table.columns[best].key = Some(Key::Task);
    }
    if !table.has(Key::Time)
        && let Some(position) = table.only(|column| column.is_free() && column.profile.is_numbers)
    {
        table.columns[position].set(Key::Time, Evidence::Hint);
    }
    turn_links_round(table);
}

/// "Tasks before" and "Predecessor of" can be read both ways. Lists run in the order of work, so a reading by which
/// every task comes before those above it is turned round.
fn turn_links_round(table: &mut Reading) {
    let Some(ids) = table.column(Key::Task).map(|column| column.index) else { return };
    for position in [table.positions(Key::After), table.positions(Key::Followers)].concat() {
        let column = &table.columns[position];
        let is_two_faced = |word: &str| TIME_WORDS.contains(&word) || word == "follow" || word == "follows";
        let words: Vec<String> = column.header.split([' ', '_']).map(plain).collect();
        let is_unclear = words.iter().any(|word| is_two_faced(word)) || words.last().is_some_and(|word| word == "of");
        if column.is_said() || !is_unclear {
            continue;
        }
        let Links { above, below, .. } = TaskRows::new(table.data().collect(), ids).links_in(column.index);
        match (column.key, above, below) {
            (Some(Key::Followers), 1.., 0) => table.columns[position].set(Key::After, Evidence::Hint),
            (Some(Key::After), 0, 1..) => table.columns[position].set(Key::Followers, Evidence::Hint),
            _ => {}
        }
    }
}

pub fn precedences(table: &mut Reading) {
    if !table.has(Key::Task)
        && let [first] = &table.positions(Key::After)[..]
        && let [second] = &table.positions(Key::Followers)[..]
    {
        // Beside a task, "After" lists what comes first. Beside "Before", it is what comes second.
        let is_about_time = |position: usize| TIME_WORDS.contains(&plain(&table.columns[position].header).as_str());
        let (first, second) =
            if is_about_time(*first) || is_about_time(*second) { (*second, *first) } else { (*first, *second) };
        (table.columns[first].key, table.columns[second].key) = (Some(Key::Task), Some(Key::Followers));
    }
    [Key::Id, Key::Name, Key::Item].into_iter().for_each(|key| table.rename(key, Key::Task));
    if table.columns.len() != 2 || table.has(Key::Task) && table.has_any(&[Key::After, Key::Followers]) {
        return;
    }
    match [table.columns[0].key, table.columns[1].key] {
        [Some(Key::After | Key::Followers), _] => table.columns[1].set(Key::Task, Evidence::Values),
        [_, Some(Key::After | Key::Followers)] => table.columns[0].set(Key::Task, Evidence::Values),
        _ => {
            table.columns[0].set(Key::Task, Evidence::Values);
            table.columns[1].set(Key::Followers, Evidence::Hint);
        }
    }
}
