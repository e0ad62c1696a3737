//! The invented scenarios and the templates that are built into the program.

use super::keys::{self, Schema};
use super::{Source, template};

#[derive(Debug, Clone, Copy)]
pub struct Bundled {
    /// What the user types.
    pub name: &'static str,
    text: &'static str,
    /// For a template, the keys that its comments explain.
    schema: Option<Schema>,
}

impl Bundled {
    const fn template(schema: Schema, text: &'static str) -> Self {
        Self { name: schema.kind, text, schema: Some(schema) }
    }

    pub fn source(&self) -> Source {
        match self.schema {
            Some(schema) => Source::from_text(self.name, template::explained(self.text, schema)),
            None => Source::from_text(self.name, self.text),
        }
    }
}

macro_rules! bundle {
    ($($name:literal),*) => {
        &[$(Bundled { name: $name, text: include_str!(concat!("../../assets/scenarios/", $name, ".toml")), schema: None }),*]
    };
}

/// In the order of the start screen. The first is the default.
pub const ALL: &[Bundled] = bundle!("e-bikes", "bakery", "heat-pumps", "toys", "kettles", "office-chairs", "carriers");

/// The one to learn the game on.
pub const FIRST_GAME: &str = "bakery";

/// One commented scenario per kind, to start from.
pub const TEMPLATES: &[Bundled] = &[
    Bundled::template(keys::chain::SCHEMA, include_str!("../../assets/templates/chain.toml")),
    Bundled::template(keys::line::SCHEMA, include_str!("../../assets/templates/line.toml")),
    Bundled::template(keys::haulage::SCHEMA, include_str!("../../assets/templates/haulage.toml")),
];

pub fn find(name: &str) -> Option<&'static Bundled> {
    ALL.iter().find(|scenario| scenario.name.eq_ignore_ascii_case(name))
}
