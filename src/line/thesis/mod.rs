//! The ant algorithms of the U-line thesis: a few selection and update rules over one construction.
//!
//! Section and equation numbers are the thesis's. `docs/methods.md` lists what it leaves open.

mod colony;
mod construct;
mod improve;
mod params;

pub(super) use construct::Builder;
pub(super) use params::Variant;
