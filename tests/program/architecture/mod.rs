//! Imports point down the floors of `docs/architecture.md`, and the files of a folder form no circle.

mod imports;
mod rules;

use std::path::Path;

use imports::{Crate, Import};

/// Adds each file under `folder`, by its path from `src`.
fn read_sources(src: &Path, folder: &Path, files: &mut Vec<(String, String)>) {
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            read_sources(src, &path, files);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let name = path.strip_prefix(src).unwrap().to_str().unwrap().replace('\\', "/");
            files.push((name, std::fs::read_to_string(&path).unwrap()));
        }
    }
}

fn imports_of_antmoot() -> Vec<Import> {
    let (src, mut files) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Vec::new());
    read_sources(&src, &src, &mut files);
    let imports = Crate::parse(files.iter().map(|(name, text)| (name.as_str(), text.as_str()))).imports();
    assert!(!imports.is_empty());
    imports
}

#[test]
fn modules_import_only_from_lower_floors() {
    let faults = rules::floor_faults(&imports_of_antmoot(), include_str!("../../../docs/architecture.md"));
    assert!(faults.is_empty(), "\n{}\nMove what is shared to a lower floor.", faults.join("\n"));
}

#[test]
fn the_files_of_a_folder_import_each_other_in_no_circle() {
    let circles = rules::circles(&imports_of_antmoot());
    assert!(circles.is_empty(), "\n{}\nMove what both sides need to a file of its own.", circles.join("\n"));
}

#[test]
fn an_import_from_the_same_a_higher_or_no_floor_is_named() {
    let floors = "| Floor | Modules | Job |\n|---|---|---|\n| 1 | `left`, `right` | Uses `low` |\n| 0 | `low` | |\n";
    let made_up = Crate::parse([
        ("main.rs", "fn main() { left::run() }"),
        ("left.rs", "use crate::{low::Base, right::Twin};"),
        ("right.rs", "use crate::low;"),
        ("low.rs", r#"fn show() { println!("{}", crate::left::NAME) }"#),
        ("unlisted.rs", "use super::low::Base;"),
    ]);
    assert_eq!(
        rules::floor_faults(&made_up.imports(), floors),
        [
            "src/left.rs (floor 1) imports Twin from right (floor 1)",
            "src/low.rs (floor 0) imports NAME from left (floor 1)",
            "unlisted is on no floor of docs/architecture.md",
        ]
    );
}

#[test]
fn a_circle_is_named_with_what_each_step_imports() {
    let made_up = Crate::parse([
        ("main.rs", ""),
        ("line/mod.rs", "pub use model::Line as Model; pub use plan::Plan;"),
        ("line/model.rs", "use super::search::{self, Beam};"),
        ("line/plan.rs", "use crate::line::Model;"),
        ("line/search/mod.rs", "pub struct Beam; fn run() { step::next() }"),
        ("line/search/step.rs", "use super::Beam; fn next() -> super::super::Plan {}"),
    ]);
    assert_eq!(
        rules::circles(&made_up.imports()),
        [
            "src/line has a circle:\n  \
             model imports Beam, search from search\n  \
             plan imports Model from model\n  \
             search imports Plan from plan",
            "src/line/search has a circle:\n  mod imports next from step\n  step imports Beam from mod",
        ]
    );
}

#[test]
fn re_exports_comments_and_test_code_make_no_circle() {
    let model = r#"
        // use super::Plan;
        pub(in crate::line) const HINT: &str = "see super::Plan";
        #[cfg(test)]
        fn sample() -> Result<u8, super::Plan> { super::Plan::new() }
        #[cfg(test)]
        mod tests { use crate::line::Plan; }"#;
    let made_up = |model: &str| {
        let files = [
            ("main.rs", ""),
            ("line/mod.rs", "mod model; mod plan; pub use model::Line; pub use plan::Plan;"),
            ("line/model.rs", model),
            ("line/plan.rs", "use super::{Line, tests::SAMPLE};"),
            ("line/tests.rs", "use super::Plan;"),
        ];
        rules::circles(&Crate::parse(files).imports())
    };
    assert_eq!(made_up(model), [""; 0]);
    assert_eq!(made_up(&format!("{model} use super::Plan;")).len(), 1);
}
