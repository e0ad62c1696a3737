//! Writes a program in CPLEX's LP format.

use std::fmt::{self, Formatter};

use super::program::{Column, ColumnId, Domain, Figure, Program, Sense, Term};

/// With the longest names, this keeps a line under the 510 characters that every reader takes.
const TERMS_PER_LINE: usize = 4;

impl Program {
    pub fn to_lp(&self) -> String {
        fmt::from_fn(|f| self.write_lp(f)).to_string()
    }

    fn write_lp(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for line in &self.legend {
            writeln!(f, "{}", format!("\\ {line}").trim_end())?;
        }
        // Columns that cost nothing are listed too, so that both formats number the columns alike.
        let costs: Vec<Term> = ColumnId::all(self.columns.len()).map(|id| (id, self.columns[id].cost)).collect();
        writeln!(f, "Minimize")?;
        self.write_sum(f, Self::OBJECTIVE, &costs)?;
        writeln!(f, "\nSubject To")?;
        for row in &self.rows {
            let sense = match row.sense {
                Sense::AtMost => "<=",
                Sense::Equal => "=",
                Sense::AtLeast => ">=",
            };
            self.write_sum(f, &row.name, &row.terms)?;
            writeln!(f, " {sense} {}", Figure(row.right_side))?;
        }
        writeln!(f, "Bounds")?;
        for Column { name, domain, .. } in &self.columns {
            match *domain {
                Domain::AtLeast(0.0) | Domain::Binary => {}
                Domain::AtLeast(least) => writeln!(f, " {name} >= {}", Figure(least))?,
                Domain::Integer(most) => writeln!(f, " 0 <= {name} <= {}", Figure(most))?,
            }
        }
        self.write_section(f, "Binaries", |domain| domain == Domain::Binary)?;
        self.write_section(f, "Generals", |domain| matches!(domain, Domain::Integer(_)))?;
        writeln!(f, "End")
    }

    fn write_sum(&self, f: &mut Formatter<'_>, name: &str, terms: &[Term]) -> fmt::Result {
        write!(f, " {name}:")?;
        for (position, &(column, coefficient)) in terms.iter().enumerate() {
            if position > 0 && position % TERMS_PER_LINE == 0 {
                write!(f, "\n  ")?;
            }
            write!(f, " {}", if coefficient < 0.0 { '-' } else { '+' })?;
            if coefficient.abs() != 1.0 {
                write!(f, " {}", Figure(coefficient.abs()))?;
            }
            write!(f, " {}", self.columns[column].name)?;
        }
        Ok(())
    }

    /// Lists the columns of one kind under a heading, unless there are none.
    fn write_section(&self, f: &mut Formatter<'_>, heading: &str, belongs: impl Fn(Domain) -> bool) -> fmt::Result {
        let mut members = self.columns.iter().filter(|column| belongs(column.domain)).peekable();
        if members.peek().is_some() {
            writeln!(f, "{heading}")?;
        }
        members.try_for_each(|column| writeln!(f, " {}", column.name))
    }
}
