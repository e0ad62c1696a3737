//! A screen, or a family of screens, with a state of its own.

use std::time::Instant;

use crossterm::event::Event;
use ratatui::layout::Rect;

use super::Action;
use super::paint::Paint;

/// What happens after a scene has acted.
pub enum Step {
    Stay,
    /// Opens another scene on top.
    Open(Box<dyn Scene>),
    /// Returns to the scene below, or ends the program if there is none.
    Close,
    Quit,
}

/// An action that is on offer, with its word in the footer. Without a word only the help lists it.
pub type KeyHint = (Action, &'static str);

pub trait Scene: Send {
    fn act(&mut self, action: Action) -> Step;

    /// Takes a key or a paste as text, if something is being typed. Returns whether it did.
    fn type_in(&mut self, _event: &Event) -> bool {
        false
    }

    /// Whether letters are being taken as text.
    fn is_typing(&self) -> bool {
        false
    }

    /// Hears the key that quits. A scene that says no must ask the user itself.
    fn may_quit(&mut self) -> bool {
        true
    }

    /// Catches up with whatever runs in the background.
    fn refresh(&mut self) {}

    /// Whether the scene has ended by itself.
    fn is_finished(&self) -> bool {
        false
    }

    /// When the screen will change by itself, as a countdown does.
    fn next_change(&self) -> Option<Instant> {
        None
    }

    /// The actions on offer now, the most important first. They feed both the footer and the help.
    fn key_hints(&self) -> Vec<KeyHint>;

    /// A few paragraphs for the help.
    fn explanation(&self) -> Vec<String>;

    /// Draws everything but the footer.
    fn draw(&self, paint: &mut Paint<'_>, area: Rect);

    /// Something to print once the terminal is restored.
    fn farewell(&self) -> Option<String> {
        None
    }
}
