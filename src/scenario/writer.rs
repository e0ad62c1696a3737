//! Writes scenario files that read well: one key per line, and numbers without needless decimals.

use toml_edit::Value;

use super::FORMAT;
use super::keys::{Absent, Key};

/// A scenario file in the making.
pub struct Writer(String);

impl Writer {
    /// Starts a file with a comment on where it comes from.
    pub fn new(comment: &str, kind: &str, name: &str) -> Self {
        let mut writer = Self::plain(comment);
        writer.number("format", FORMAT.into()).text("kind", kind).text("name", name);
        writer
    }

    /// Starts a TOML file that is no scenario.
    pub fn plain(comment: &str) -> Self {
        Self(format!("# {}\n", super::printable(comment)))
    }

    /// Starts a `[[table]]`.
    pub fn table(&mut self, table: &str) -> &mut Self {
        self.0.push_str(&format!("\n[[{table}]]\n"));
        self
    }

    /// Starts a `[[table]]` with its id.
    pub fn record(&mut self, table: &str, id: &str) -> &mut Self {
        self.table(table).text("id", id)
    }

    /// Writes a value that is already TOML.
    pub fn raw(&mut self, key: &str, value: &str) -> &mut Self {
        self.0.push_str(&format!("{key} = {value}\n"));
        self
    }

    /// Writes a value that is already TOML, if there is one.
    pub fn optional(&mut self, key: &str, value: Option<impl ToString>) -> &mut Self {
        match value {
            Some(value) => self.raw(key, &value.to_string()),
            None => self,
        }
    }

    pub fn text(&mut self, key: &str, text: &str) -> &mut Self {
        self.raw(key, &quoted(text))
    }

    pub fn number(&mut self, key: &str, value: f64) -> &mut Self {
        self.raw(key, &number(value))
    }

    /// Writes a declared figure, unless leaving it out means the same. An ERP system writes 0 for a rule that does not apply.
    pub fn figure(&mut self, key: &Key, figure: Option<f64>) -> &mut Self {
        let implied = match key.absent {
            Absent::Error => None,
            Absent::Unset => Some(0.0),
            Absent::Default(default) => Some(default),
        };
        if figure == implied { self } else { self.optional(key.name, figure.map(number)) }
    }

    pub fn numbers(&mut self, key: &str, values: &[f64]) -> &mut Self {
        self.raw(key, &format!("[{}]", values.iter().copied().map(number).collect::<Vec<_>>().join(", ")))
    }

    /// Writes a list of texts, unless there are none.
    pub fn texts(&mut self, key: &str, texts: &[String]) -> &mut Self {
        let list: Vec<String> = texts.iter().map(|text| quoted(text)).collect();
        if list.is_empty() { self } else { self.raw(key, &format!("[{}]", list.join(", "))) }
    }

    /// Writes `key = { id = quantity, ... }`, unless there are none.
    pub fn quantities<'a>(&mut self, key: &str, entries: impl Iterator<Item = (&'a str, f64)>) -> &mut Self {
        let entries: Vec<String> =
            entries.map(|(id, value)| format!("{} = {}", toml_edit::Key::new(id), number(value))).collect();
        if entries.is_empty() { self } else { self.raw(key, &format!("{{ {} }}", entries.join(", "))) }
    }

    pub fn finish(self) -> String {
        self.0
    }
}

pub fn quoted(text: &str) -> String {
    Value::from(text).to_string()
}

/// A number without the noise that sums of decimals leave in the last digits.
pub fn number(value: f64) -> String {
    if value.fract() == 0.0 && value.abs() < 1e15 {
        return (value as i64).to_string();
    }
    let short: f64 = format!("{value:.14e}").parse().unwrap_or(value);
    if short.abs() < 1e18 { short.to_string() } else { format!("{short:e}") }
}
