//! A mixed-integer program that minimises a cost, apart from its meaning and its file format.

use std::fmt;

use crate::negotiation::id_type;

id_type!(
    /// A column's place in `Program::columns`.
    ColumnId
);

/// The values that a column may take.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Domain {
    AtLeast(f64),
    Binary,
    /// From 0 up to this.
    Integer(f64),
}

#[derive(Debug)]
pub struct Column {
    pub name: String,
    pub cost: f64,
    pub domain: Domain,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sense {
    AtMost,
    Equal,
    AtLeast,
}

/// A column and its coefficient.
pub type Term = (ColumnId, f64);

#[derive(Debug)]
pub struct Row {
    pub name: String,
    pub terms: Vec<Term>,
    pub sense: Sense,
    pub right_side: f64,
}

#[derive(Debug, Default)]
pub struct Program {
    pub name: String,
    /// The lines of the comment that opens its file.
    pub legend: Vec<String>,
    /// What its reader must know before trusting its optimum.
    pub warnings: Vec<String>,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
}

impl Program {
    /// The name of the row that is minimised.
    pub const OBJECTIVE: &str = "total_cost";

    pub fn add_column(&mut self, name: String, cost: f64, domain: Domain) -> ColumnId {
        self.columns.push(Column { name, cost, domain });
        ColumnId(self.columns.len() - 1)
    }

    /// No column may come twice. A row of zeros is left out, so zero must satisfy it.
    pub fn add_row(&mut self, name: String, mut terms: Vec<Term>, sense: Sense, right_side: f64) {
        terms.retain(|&(_, coefficient)| coefficient != 0.0);
        if !terms.is_empty() {
            self.rows.push(Row { name, terms, sense, right_side });
        }
    }
}

/// Writes a number in full, and with an exponent if it would take a long row of zeros.
pub struct Figure(pub f64);

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const PLAIN: std::ops::Range<f64> = 1e-6..1e15;
        match self.0 {
            0.0 => f.write_str("0"),
            value if PLAIN.contains(&value.abs()) => write!(f, "{value}"),
            value => write!(f, "{value:e}"),
        }
    }
}
