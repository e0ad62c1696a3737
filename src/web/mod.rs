//! A workshop as pages for a browser. They are made on the server, from a seat's view and the terminal's wording.
//!
//! Nothing here knows HTTP. A [`Site`] yields a [`Page`] for an [`Address`], and takes a form's [`Fields`].

mod actions;
mod address;
mod blocks;
mod chart;
mod entrance;
mod guest;
mod kinds;
mod page;
mod projector;
mod screens;
mod site;

pub use address::{Address, Fields};
pub use entrance::{code_form, message};
pub use kinds::Browse;
pub use page::Page;
pub use site::{Arrival, RoomSite, Site, Visit};

pub const STYLE: &str = include_str!("../../assets/web/style.css");
pub const ICON: &str = include_str!("../../assets/web/icon.svg");
pub const SCRIPT: &str = include_str!("../../assets/web/live.js");
