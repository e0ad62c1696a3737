//! A chain with open books as a mixed-integer program, for other solvers to read.
//!
//! | File | Holds |
//! |---|---|
//! | `program` | Columns and rows, whatever they mean |
//! | `formulation` | The checker's rules as such a program |
//! | `order_limits`, `surplus` | How large an order can be in a cheapest plan: the "big M" of its setup |
//! | `names` | Names that every solver takes |
//! | `lp`, `mps` | The two file formats |

mod formulation;
mod lp;
mod mps;
mod names;
mod order_limits;
mod program;
mod surplus;
#[cfg(test)]
mod tests;

pub use formulation::formulate;
