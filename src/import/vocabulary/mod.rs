//! What words mean: in headers and file names, in status cells, and as units. The words are in `assets/import`.

mod concepts;
mod headers;
mod keys;
mod kinds;
mod lexicon;
mod measures;
mod roles;
mod states;
mod units;

pub use concepts::{Concept, Words};
pub use headers::{Meaning, key_named, meanings};
pub use keys::{Key, Shape, figures_of};
pub use kinds::RowKind;
pub use lexicon::plain;
pub use measures::Measure;
pub use roles::{Role, party_keys};
pub use states::{State, flag};
pub use units::{Conversion, Unit};
