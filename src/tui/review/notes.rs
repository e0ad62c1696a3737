//! Puts the notes of an import, which are written for the command line, into the words of the screen.

use super::choices::wording;
use crate::import::Choice;
use crate::scenario::{Model, Scenario};

/// Whole phrases, so that a header or an id with the same spelling as a key stays as it is.
const PHRASES: [(&str, &str); 13] = [
    ("The lead_time of", "The lead time of"),
    ("The setup_cost of", "The cost of an order for"),
    ("The holding_cost of", "The holding cost of"),
    ("The overtime_cost of", "The cost of overtime on"),
    ("The party of", "The company of"),
    ("comes from the flags (--setup-cost)", "is as you set it"),
    ("comes from the flags (--holding-cost)", "is the amount that you set"),
    ("comes from the flags (--holding-rate)", "is the share that you set"),
    ("comes from the flags", "is as you set it"),
    ("--bucket and --start change that", "Settings can change that"),
    ("give --split-by supplier or --split-by level", "choose some under Settings"),
    ("; --party gives another", ""),
    ("--holding-rate is not used", "The holding cost as a share is not used"),
];

const FLAGS: [(&str, Choice); 6] = [
    ("--setup-cost", Choice::SetupCost),
    ("--holding-cost", Choice::HoldingCost),
    ("--roll-up", Choice::RollUp),
    ("--overtime-cost", Choice::OvertimeCost),
    ("--lead-time", Choice::LeadTime),
    ("--cumulative", Choice::Cumulative),
];

pub fn without_flags(text: &str) -> String {
    let mut text = text.to_owned();
    for (phrase, plain) in PHRASES {
        text = text.replace(phrase, plain);
    }
    for (flag, choice) in FLAGS {
        text = text.replace(flag, &format!("The setting \"{}\"", wording(choice).0));
    }
    text
}

/// A note on the import that gave `scenario`.
pub fn in_words(note: &str, scenario: Option<&Scenario>) -> String {
    // The command line lists the ids, but every screen shows the names.
    if note.starts_with("The parties are:")
        && let Some(Model::Chain(case)) = scenario.map(|scenario| &scenario.model)
    {
        let names: Vec<&str> = case.parties.iter().map(|party| party.name.as_str()).collect();
        return format!("The companies are: {}", names.join(", "));
    }
    without_flags(note)
}

#[cfg(test)]
mod tests {
    use super::without_flags;

    #[test]
    fn a_note_names_settings_and_no_flags() {
        let note = "The setup_cost of 7 items comes from the flags (--setup-cost).";
        assert_eq!(without_flags(note), "The cost of an order for 7 items is as you set it.");
        assert_eq!(without_flags("--lead-time is not used"), "The setting \"Usual lead time\" is not used");
    }
}
