//! The settings: the defaults in `configs/`, under the user's own file.

use std::path::PathBuf;
use std::time::Duration;

use directories::ProjectDirs;

use crate::game::GameStore;
use crate::scenario::{Fault, Field, Fields, Preferences, Source};
use crate::tui::Look;

pub const DEFAULTS: &str = include_str!("../../configs/config.toml");

const THEMES: [(&str, &str); 2] = [
    ("default", include_str!("../../configs/themes/default.toml")),
    ("mono", include_str!("../../configs/themes/mono.toml")),
];

/// A round that is held back for longer would look like a hang.
const LONGEST_PACE_SECONDS: f64 = 60.0;

fn folders() -> Option<ProjectDirs> {
    ProjectDirs::from("", "", "antmoot")
}

/// Where games and the host key are kept. Without a home folder, that is the temporary one.
pub fn data_folder() -> PathBuf {
    folders().map_or_else(|| std::env::temp_dir().join("antmoot"), |folders| folders.data_dir().to_owned())
}

pub fn game_store() -> GameStore {
    GameStore(data_folder().join("games"))
}

pub fn user_file() -> Option<PathBuf> {
    Some(folders()?.config_dir().join("config.toml"))
}

/// The user's file, if there is one.
pub fn user_source() -> Result<Option<Source>, Fault> {
    user_file().filter(|path| path.exists()).map(|path| Source::read(&path)).transpose()
}

#[derive(Debug, Clone, Default)]
pub struct Settings {
    pub preferences: Preferences,
    pub look: Look,
    pub pace: Duration,
    /// The text of the theme that the user's styles were laid over.
    pub base_theme: &'static str,
}

impl Settings {
    pub fn load() -> Result<Self, Fault> {
        Self::layered(user_source()?.as_ref(), std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty()))
    }

    pub fn layered(user: Option<&Source>, is_colourless: bool) -> Result<Self, Fault> {
        let mut settings = Self::default();
        for source in [&Source::from_text("the default settings", DEFAULTS)].into_iter().chain(user) {
            Fields::parse(source, |top| settings.patch(top))?;
        }
        if is_colourless {
            settings.set_theme(THEMES[1].1)?;
        }
        Ok(settings)
    }

    fn patch(&mut self, top: &Fields<'_>) -> Result<(), Fault> {
        top.allow(&[&["negotiation", "display", "keys", "theme"]])?;
        if let Some(table) = top.table("negotiation")? {
            self.preferences = Preferences::read(&table)?.or(self.preferences);
        }
        if let Some(table) = top.table("display")? {
            table.allow(&[&["theme", "ascii", "pace"]])?;
            if let Some((_, theme)) = table.optional("theme", |field| field.choice(&THEMES, |theme| theme.0))? {
                self.set_theme(theme)?;
            }
            self.look.is_ascii = table.optional("ascii", Field::flag)?.unwrap_or(self.look.is_ascii);
            self.pace = table
                .optional("pace", Field::amount)?
                .map_or(self.pace, |seconds| Duration::from_secs_f64(seconds.min(LONGEST_PACE_SECONDS)));
        }
        top.table("keys")?.map_or(Ok(()), |table| self.look.keymap.patch(&table))?;
        top.table("theme")?.map_or(Ok(()), |table| self.look.theme.patch(&table))
    }

    fn set_theme(&mut self, text: &'static str) -> Result<(), Fault> {
        self.base_theme = text;
        Fields::parse(&Source::from_text("a built-in theme", text), |top| self.patch(top))
    }
}
