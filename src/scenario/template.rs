//! Explains a template's keys in comments, from their declarations.
//!
//! A template in `assets/templates` is a bare example, with a blank line before each `[[table]]`.

use std::collections::HashSet;

use super::keys::{Absent, Holds, Key, Schema, Section};

/// Comments start here, unless the line is longer.
const COMMENT_COLUMN: usize = 32;

/// The example with a comment at the first use of each key. A key that it never uses is added, commented out, to
/// the first record that could have it.
pub fn explained(example: &str, schema: Schema) -> String {
    let blocks: Vec<(Option<&Section>, &str)> =
        example.trim_end().split("\n\n").map(|block| (schema.section(section_name(block)), block)).collect();
    let mut used = HashSet::new();
    for &(section, block) in &blocks {
        if let Some(section) = section {
            used.extend(block.lines().filter_map(|line| key_of(line, section)).map(|key| (section.name, key.name)));
        }
    }
    let mut explained = HashSet::new();
    let mut texts = Vec::new();
    for (section, block) in blocks {
        let Some(section) = section else {
            texts.push(format!("{block}\n"));
            continue;
        };
        let mut text = String::new();
        for line in block.lines() {
            match key_of(line, section) {
                Some(key) if explained.insert((section.name, key.name)) => text.push_str(&commented(line, key)),
                _ => text.push_str(line),
            }
            text.push('\n');
        }
        for key in section.keys {
            if !used.contains(&(section.name, key.name)) && explained.insert((section.name, key.name)) {
                text.push_str(&commented(&format!("# {} = {}", key.name, key.example), key));
                text.push('\n');
            }
        }
        texts.push(text);
    }
    texts.join("\n")
}

/// The name in a block's `[[heading]]` or `[heading]`.
fn section_name(block: &str) -> &str {
    let Some(heading) = block.lines().find(|line| line.starts_with('[')) else { return Section::TOP };
    heading.trim_start_matches('[').split(']').next().unwrap_or(heading)
}

fn key_of(line: &str, section: &Section) -> Option<&'static Key> {
    let (name, _) = line.split_once(" = ")?;
    section.get(name)
}

fn commented(line: &str, key: &Key) -> String {
    if key.label.is_empty() {
        return line.to_owned();
    }
    let optional = if key.absent == Absent::Error { "" } else { "optional: " };
    let form = match key.holds {
        Holds::PerPeriod => "a number, or one per period",
        Holds::Series => "one per period",
        _ => "",
    };
    let remarks: Vec<&str> = [key.label, key.help, form].into_iter().filter(|remark| !remark.is_empty()).collect();
    format!("{:COMMENT_COLUMN$}# {optional}{}", format!("{line}  "), remarks.join("; "))
}
