//! A table whose role and columns are settled, read row by row as numbers, dates and names.

mod field;
mod input_table;
mod lines;
mod record;

pub use input_table::{InputTable, open};
pub use lines::{Heads, Line};
pub use record::{Field, Record};
