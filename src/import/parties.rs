//! The companies or crews that a table of parties describes.

use super::account::{Account, Refusal};
use super::catalogue::Catalogue;
use super::table::InputTable;
use super::vocabulary::{Key, Role, Shape, party_keys};
use crate::scenario::writer::{Writer, number, quoted};

/// A party's keys, each with its value as TOML.
pub type Parties = Catalogue<Vec<(Key, String)>>;

pub fn read<'a>(tables: &'a [InputTable<'a>]) -> Result<Parties, Refusal> {
    let mut parties = Parties::default();
    for table in tables.iter().filter(|table| table.role == Role::Parties) {
        table.need_column(&[Key::Party])?;
        for record in table.records() {
            let party = parties.named(record.need(Key::Party)?)?;
            for (key, field) in party_keys().into_iter().filter_map(|key| Some((key, record.get(key)?))) {
                let value = if key.shape() == Shape::Number { number(field.amount()?) } else { quoted(&field.text()) };
                match parties[party].iter().find(|(known, _)| *known == key) {
                    Some((_, known)) if *known != value && key != Key::Name => {
                        let cause = format!("`{}` already has the {} {known}", parties.ids[party], key.name());
                        return Err(field.fault(cause, "keep one row for it, or make them agree"));
                    }
                    Some(_) => {}
                    None => parties[party].push((key, value)),
                }
                if key == Key::Name {
                    parties.add_alias(party, &field.text());
                }
            }
        }
    }
    Ok(parties)
}

/// Writes some of the parties, and lists them so that a misspelt one shows.
pub fn write(parties: &Parties, which: &[usize], file: &mut Writer, account: &mut Account) {
    for &party in which {
        file.record("party", &parties.ids[party]);
        for (key, value) in &parties[party] {
            file.raw(key.name(), value);
        }
    }
    if which.len() > 1 {
        let ids: Vec<&str> = which.iter().map(|&party| parties.ids[party].as_str()).collect();
        account.note(format!("The parties are: {}", ids.join(", ")));
    }
}
