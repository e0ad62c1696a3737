//! Every declared key is documented, shown in its template, and read.

use super::*;
use crate::scenario::{Scenario, Setting, Source, bundled};

fn all_keys() -> Vec<(Schema, Section, Key)> {
    let mut all = Vec::new();
    for schema in SCHEMAS {
        for &section in schema.sections {
            all.extend(section.keys.iter().map(|&key| (schema, section, key)));
        }
    }
    all
}

fn template(schema: Schema) -> Source {
    bundled::TEMPLATES.iter().find(|template| template.name == schema.kind).unwrap().source()
}

#[test]
fn every_key_is_in_the_docs_of_its_kind() {
    let docs = include_str!("../../../docs/scenarios.md");
    let chapter = |title: &str| docs.split("\n## ").find(|text| text.to_lowercase().starts_with(title)).unwrap();
    for (schema, _, Key { name, .. }) in all_keys() {
        let title = if ["id", "name"].contains(&name) { "keys of every scenario" } else { schema.kind };
        let is_named = [format!("`{name}`"), format!("`{name} = ")].iter().any(|code| chapter(title).contains(code));
        assert!(is_named, "describe `{name}` in docs/scenarios.md, under \"{title}\"");
    }
}

#[test]
fn every_key_is_in_its_template_with_its_label() {
    for (schema, section, key) in all_keys() {
        let text = template(schema).text;
        // A party's keys are not shown at the top, nor an item's under a resource.
        let heading = if section.name == Section::TOP { "#".to_owned() } else { format!("{}]]", section.name) };
        let mut lines = text.split("\n[[").filter(|record| record.starts_with(&heading)).flat_map(str::lines);
        let start = format!("{} = ", key.name);
        let is_shown = lines.any(|line| line.trim_start_matches("# ").starts_with(&start) && line.contains(key.label));
        assert!(is_shown, "`{}` is not explained in:\n{text}", key.name);
    }
}

#[test]
fn every_key_is_read_and_its_example_is_in_range() {
    for (schema, section, key) in all_keys() {
        let path =
            if section.name == Section::TOP { key.name.to_owned() } else { format!("{}.*.{}", section.name, key.name) };
        let with = |value: &str| Scenario::changed(&template(schema), &[Setting::new(&path, value)]);
        assert!(with("[[true]]").is_err(), "nothing reads {path}");
        if !matches!(key.store, Store::Custom) {
            assert_eq!(with(key.example).err(), None, "{path}");
        }
    }
}

#[test]
fn keys_of_one_name_hold_the_same() {
    for (_, _, key) in all_keys() {
        let first = named(key.name).unwrap();
        assert_eq!((first.holds, first.default()), (key.holds, key.default()), "{}", key.name);
    }
}
