//! What a game says to a player, in a form that any screen can show.
//!
//! Nothing here knows a terminal or a key. A [`Text`] names the tone of its words and the [`Control`]s that it
//! refers to, and the screen decides how those look. All but [`debrief`], [`coaching`] and [`room`] is made from one seat's view.

pub mod ballot;
pub mod briefing;
pub mod coaching;
pub mod concerns;
pub mod debrief;
pub mod delegate;
pub mod guide;
mod money;
pub mod offer;
pub mod results;
pub mod room;
pub mod talk;
mod text;

pub use money::MoneyFormat;
pub use text::{Control, Part, Passage, Text, Tone, Words, clock, plain_text};
