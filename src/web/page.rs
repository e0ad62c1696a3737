//! A whole page.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::Duration;

use askama::Template;

use super::blocks::{Block, Input, Link, Phrase, PlacedBar, Section, class};
use crate::game::wording::clock;

#[derive(Default)]
pub struct Page {
    pub title: String,
    pub(super) heading: Phrase,
    pub(super) status: Phrase,
    /// The time left for the ballot, and whether it is running.
    pub(super) time_left: Option<Duration>,
    pub(super) is_clock_running: bool,
    pub(super) tabs: Vec<Link>,
    /// What a screen reader says at once, and then what it says when it is free.
    pub(super) alerts: Vec<Phrase>,
    pub(super) notes: Vec<Phrase>,
    pub(super) sections: Vec<Section>,
    /// Each form sends it back, so that one from an older page can be told.
    pub(super) stamp: String,
    /// When it changes, the reader has something new before them, and starts at the top.
    pub(super) scene: String,
    /// Whether it follows the game by itself.
    pub(super) is_live: bool,
    /// Whether a browser without script should load it again soon. Not while there is a form to fill in.
    pub(super) is_waiting: bool,
    pub(super) is_projected: bool,
}

#[derive(Template)]
#[template(path = "web/page.html", config = "configs/askama.toml")]
struct Document<'a> {
    page: &'a Page,
    version: &'a str,
    time_left: Option<Duration>,
}

impl Page {
    /// It changes when anything but the clock does.
    pub fn version(&self) -> Result<String, askama::Error> {
        let mut hasher = DefaultHasher::new();
        Document { page: self, version: "", time_left: None }.render()?.hash(&mut hasher);
        Ok(format!("{:x}", hasher.finish()))
    }

    pub fn to_html(&self, version: &str) -> Result<String, askama::Error> {
        Document { page: self, version, time_left: self.time_left }.render()
    }
}
