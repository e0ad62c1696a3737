//! Programs that play a seat of the full level, to measure whether attention pays more than a recipe.
//!
//! A strategy gets a [`Player`], which like a seat's handle yields one view and takes that seat's commands.

mod attentive;
mod player;
mod recipe;
mod study;

pub use attentive::Attentive;
pub use recipe::Recipe;
pub use study::{Strategy, Study, Trial};
