//! `antmoot config`

use toml_edit::{DocumentMut, Item};

use super::Failure;
use super::output::print;
use super::settings::{DEFAULTS, Settings, user_file, user_source};

/// Print the settings in force, and where your own go
#[derive(clap::Args)]
#[command(after_help = "The output is a valid settings file: copy the lines that you want to change.")]
pub struct Args {}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let (settings, user) = (Settings::load()?, user_source()?);
        let parse = |text: &str| text.parse::<DocumentMut>().map_err(|error| Failure::Other(error.to_string()));
        let defaults = DEFAULTS.split_once('\n').map_or(DEFAULTS, |(_, rest)| rest);
        let mut merged = parse(&format!("{defaults}\n{}", settings.base_theme))?;
        let own = parse(user.as_ref().map_or("", |source| &source.text))?;
        for (name, table) in own.iter() {
            for (key, value) in table.as_table_like().into_iter().flat_map(|table| table.iter()) {
                merged[name][key] = Item::clone(value);
            }
        }
        let place = match (user_file(), user) {
            (Some(path), Some(_)) => format!("# The defaults, with your settings from {}", path.display()),
            (Some(path), None) => format!("# The defaults. Your own settings go in {}", path.display()),
            (None, _) => "# The defaults. No home folder was found for settings of your own.".to_owned(),
        };
        print(format!("{place}\n{merged}"))
    }
}
