//! Writes a program in the free MPS format, whose names may be longer than eight characters.

use std::fmt::{self, Formatter};

use super::program::{Column, Domain, Figure, Program, Sense};

impl Program {
    pub fn to_mps(&self) -> String {
        fmt::from_fn(|f| self.write_mps(f)).to_string()
    }

    fn write_mps(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for line in &self.legend {
            writeln!(f, "{}", format!("* {line}").trim_end())?;
        }
        writeln!(f, "NAME {}\nROWS\n N {}", self.name, Self::OBJECTIVE)?;
        for row in &self.rows {
            let sense = match row.sense {
                Sense::AtMost => 'L',
                Sense::Equal => 'E',
                Sense::AtLeast => 'G',
            };
            writeln!(f, " {sense} {}", row.name)?;
        }
        writeln!(f, "COLUMNS")?;
        self.write_columns(f)?;
        writeln!(f, "RHS")?;
        for row in self.rows.iter().filter(|row| row.right_side != 0.0) {
            writeln!(f, " RHS {} {}", row.name, Figure(row.right_side))?;
        }
        writeln!(f, "BOUNDS")?;
        for Column { name, domain, .. } in &self.columns {
            match *domain {
                Domain::AtLeast(0.0) => {}
                Domain::AtLeast(least) => writeln!(f, " LO BOUND {name} {}", Figure(least))?,
                Domain::Binary => writeln!(f, " UP BOUND {name} 1")?,
                Domain::Integer(most) => writeln!(f, " UP BOUND {name} {}", Figure(most))?,
            }
        }
        writeln!(f, "ENDATA")
    }

    /// Each column's cost and coefficients, with markers around the integer ones.
    fn write_columns(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut entries: Vec<Vec<(&str, f64)>> = vec![Vec::new(); self.columns.len()];
        for row in &self.rows {
            for &(column, coefficient) in &row.terms {
                entries[column].push((&row.name, coefficient));
            }
        }
        for (Column { name, cost, domain }, entries) in self.columns.iter().zip(entries) {
            let is_integer = !matches!(domain, Domain::AtLeast(_));
            if is_integer {
                writeln!(f, " MARKER 'MARKER' 'INTORG'")?;
            }
            writeln!(f, " {name} {} {}", Self::OBJECTIVE, Figure(*cost))?;
            for (row, coefficient) in entries {
                writeln!(f, " {name} {row} {}", Figure(coefficient))?;
            }
            if is_integer {
                writeln!(f, " MARKER 'MARKER' 'INTEND'")?;
            }
        }
        Ok(())
    }
}
