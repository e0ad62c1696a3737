//! Whole imports of small tables. `tests/import` has more, which the program's tests run.

mod bills;
mod headers;
mod items;
mod mappings;
mod orders;
mod shapes;
mod stores;

use super::*;
use crate::chain::Item;

fn options() -> Options {
    Options { setup_cost: Some(9.0), holding_cost: Some(1.0), ..Options::default() }
}

/// A table may start with its file's name and `>`.
fn import(tables: &[&str], mapping: &Mapping) -> Import {
    let mut files = Files::default();
    for (number, table) in tables.iter().enumerate() {
        let (name, text) =
            table.split_once(">\n").map_or((format!("export{number}"), *table), |(name, text)| (name.to_owned(), text));
        if let Err(fault) = files.add(format!("{name}.csv").as_ref(), text.as_bytes(), None) {
            let mut import = Import::default();
            import.account.refusals.push(fault.into());
            return import;
        }
    }
    Import::of(&files, mapping, "test", &[])
}

/// The import with costs for every item.
fn plain(tables: &[&str]) -> Import {
    import(tables, &Mapping { options: options(), ..Mapping::default() })
}

impl Import {
    #[track_caller]
    fn chain(&self) -> &crate::chain::Chain {
        match &self.finished().unwrap().model {
            Model::Chain(case) => &case.model,
            _ => panic!("no chain"),
        }
    }

    #[track_caller]
    fn item(&self, id: &str) -> &Item {
        self.chain().items.iter().find(|item| item.id == id).unwrap_or_else(|| panic!("no `{id}` in {}", self.text()))
    }

    /// An item's components, as "2 leg, 1 top".
    #[track_caller]
    fn parts(&self, id: &str) -> String {
        let part = |&(part, quantity): &(_, f64)| {
            format!("{quantity} {}", self.chain().items[part as crate::chain::ItemId].id)
        };
        let mut parts: Vec<String> = self.item(id).components.iter().map(part).collect();
        parts.sort();
        parts.join(", ")
    }

    #[track_caller]
    fn text(&self) -> &str {
        &self.finished().unwrap().source.text
    }

    /// The warnings, but for those of orders that are past due.
    fn doubts(&self) -> String {
        let all = self.account.warnings().iter().map(|warning| warning.in_full());
        all.filter(|text| !text.contains("past due")).collect::<Vec<String>>().join("\n")
    }
}

#[track_caller]
fn assert_refused(tables: &[&str], words: &str) {
    let message = plain(tables).finished().map(|scenario| &scenario.source.text).unwrap_err().in_brief();
    assert!(message.contains(words), "{message}");
}

#[track_caller]
fn assert_warns(tables: &[&str], words: &str) -> Import {
    let import = plain(tables);
    assert!(import.finished().is_ok() && import.doubts().contains(words), "{:?}", import.account);
    import
}

#[track_caller]
fn tidy(tables: &[&str]) -> Import {
    let import = plain(tables);
    assert!(import.finished().is_ok() && import.doubts().is_empty(), "{:?}", import.account);
    import
}
