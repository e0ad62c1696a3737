//! Typed values from a TOML file, each able to say where it stands.

use std::ops::{Range, RangeInclusive};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{Fault, Source, did_you_mean, limits, printable};

/// A table of keys.
#[derive(Clone)]
pub struct Fields<'a> {
    source: &'a Source,
    table: &'a DeTable<'a>,
    span: Range<usize>,
    /// What messages call the table, such as ``item `door` ``; empty for the top of the file.
    owner: String,
}

/// The value of one key, or one element of a list.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    fields: &'a Fields<'a>,
    key: &'a Spanned<std::borrow::Cow<'a, str>>,
    value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Fields<'a> {
    /// Parses a file and hands its top table to `read`.
    pub fn parse<T>(source: &Source, read: impl FnOnce(&Fields<'_>) -> Result<T, Fault>) -> Result<T, Fault> {
        let document = DeTable::parse(&source.text).map_err(|error| {
            let cause = format!("this is not valid TOML: {}", error.message().trim());
            let remedy = "write `key = value`, with text in straight \"quotes\" and decimals with a point";
            let fault = Fault::new(&source.name, cause, remedy);
            error.span().map_or(fault.clone(), |span| fault.at(&source.text, span))
        })?;
        read(&Fields { source, table: document.get_ref(), span: 0..0, owner: String::new() })
    }

    /// An error about the table as a whole.
    pub fn fault(&self, cause: impl AsRef<str>, remedy: impl Into<String>) -> Fault {
        self.fault_at(self.span.clone(), cause.as_ref(), remedy)
    }

    fn fault_at(&self, span: Range<usize>, cause: &str, remedy: impl Into<String>) -> Fault {
        let cause = if self.owner.is_empty() { cause.to_owned() } else { format!("{}: {cause}", self.owner) };
        let fault = Fault::new(&self.source.name, cause, remedy);
        if span.is_empty() { fault } else { fault.at(&self.source.text, span) }
    }

    pub fn is_empty(&self) -> bool {
        self.table.is_empty()
    }

    /// Refuses any key that is in none of the lists.
    pub fn allow(&self, lists: &[&[&str]]) -> Result<(), Fault> {
        let known = lists.iter().flat_map(|list| list.iter().copied());
        match self.entries().find(|field| !known.clone().any(|key| key == field.key())) {
            Some(field) => {
                Err(field.key_fault(format!("unknown key `{}`", field.key()), did_you_mean(field.key(), known)))
            }
            None => Ok(()),
        }
    }

    /// All keys, in the order of the file.
    pub fn entries(&self) -> impl Iterator<Item = Field<'_>> {
        let mut all: Vec<Field<'_>> =
            self.table.iter().map(|(key, value)| Field { fields: self, key, value }).collect();
        all.sort_by_key(|field| field.key.span().start);
        all.into_iter()
    }

    pub fn get(&self, key: &str) -> Option<Field<'_>> {
        self.table.get_key_value(key).map(|(key, value)| Field { fields: self, key, value })
    }

    /// A key that must be there. `example` is a value to show in the remedy.
    pub fn need(&self, key: &str, example: &str) -> Result<Field<'_>, Fault> {
        self.get(key).ok_or_else(|| self.missing(key, example))
    }

    pub fn missing(&self, key: &str, example: &str) -> Fault {
        self.fault(format!("`{key}` is missing"), format!("add `{key} = {example}`"))
    }

    /// Refuses a file whose `format` is missing, or newer than `known`.
    pub fn check_format(&self, known: usize) -> Result<(), Fault> {
        /// A larger number is a mistake, not a later release.
        const LAST_FORMAT: usize = 1_000_000;
        let format = self.need("format", "1")?;
        if format.whole(1..=LAST_FORMAT)? > known {
            return Err(
                format.fault("this file is in a newer format than this program reads", "install a newer antmoot")
            );
        }
        Ok(())
    }

    /// Reads a key if it is there.
    pub fn optional<'s, T>(
        &'s self,
        key: &str,
        read: impl FnOnce(Field<'s>) -> Result<T, Fault>,
    ) -> Result<Option<T>, Fault> {
        self.get(key).map(read).transpose()
    }

    /// A text that is `default` if it is left out or blank.
    pub fn text_or(&self, key: &str, default: &str) -> Result<String, Fault> {
        Ok(self.optional(key, Field::text)?.filter(|text| !text.is_empty()).unwrap_or_else(|| default.to_owned()))
    }

    /// The table `[key]`.
    pub fn table(&self, key: &str) -> Result<Option<Fields<'a>>, Fault> {
        let Some((_, value)) = self.table.get_key_value(key) else { return Ok(None) };
        let owner = if self.owner.is_empty() { format!("[{key}]") } else { self.owner.clone() };
        let remedy = || format!("write `[{key}]` on a line of its own, or `{key} = {{ name = 1 }}`");
        let table = value.get_ref().as_table();
        let table = table.ok_or_else(|| self.fault_at(value.span(), &format!("`{key}` must be a table"), remedy()))?;
        Ok(Some(Fields { source: self.source, table, span: value.span(), owner }))
    }

    /// The tables `[[key]]`, and no more than `most` of them.
    pub fn tables(&self, key: &str, most: usize) -> Result<Vec<Fields<'a>>, Fault> {
        let Some((_, value)) = self.table.get_key_value(key) else { return Ok(Vec::new()) };
        let wrong = || {
            self.fault_at(
                value.span(),
                &format!("`{key}` must be a list of tables"),
                format!("start each with `[[{key}]]`"),
            )
        };
        let list = value.get_ref().as_array().ok_or_else(wrong)?;
        if list.len() > most {
            let cause = format!("there are {} `[[{key}]]` tables, and the limit is {most}", list.len());
            return Err(self.fault(cause, "split the scenario, or merge some of them"));
        }
        let mut tables = Vec::with_capacity(list.len());
        for (number, element) in (1..).zip(list) {
            let table = element.get_ref().as_table().ok_or_else(wrong)?;
            tables.push(Fields { source: self.source, table, span: element.span(), owner: format!("{key} {number}") });
        }
        Ok(tables)
    }

    /// The same, each with an `id` of its own.
    pub fn records(&self, key: &str, most: usize) -> Result<Records<'a>, Fault> {
        let mut records = Records { noun: key.to_owned(), ..Records::default() };
        for (position, mut fields) in self.tables(key, most)?.into_iter().enumerate() {
            let field = fields.need("id", "\"a-short-name\"")?;
            let id = field.id()?;
            if records.positions.insert(id.clone(), position).is_some() {
                return Err(field.fault(format!("the id `{id}` is used twice"), format!("give each {key} its own id")));
            }
            fields.owner = format!("{key} `{id}`");
            records.ids.push(id);
            records.tables.push(fields);
        }
        Ok(records)
    }
}

/// A list of tables that can be referred to by id.
#[derive(Default)]
pub struct Records<'a> {
    noun: String,
    positions: std::collections::HashMap<String, usize>,
    pub ids: Vec<String>,
    pub tables: Vec<Fields<'a>>,
}

impl Records<'_> {
    /// The position of the record that a value names.
    pub fn find(&self, field: Field<'_>) -> Result<usize, Fault> {
        let id = field.id()?;
        self.positions.get(&id).copied().ok_or_else(|| field.fault(self.unknown(&id), self.remedy(&id)))
    }

    /// The position of the record that a key names.
    pub fn find_key(&self, field: Field<'_>) -> Result<usize, Fault> {
        let id = field.key().trim();
        self.positions.get(id).copied().ok_or_else(|| field.key_fault(self.unknown(id), self.remedy(id)))
    }

    fn unknown(&self, id: &str) -> String {
        format!("there is no {} `{id}`", self.noun)
    }

    fn remedy(&self, id: &str) -> String {
        did_you_mean(id, self.ids.iter().map(String::as_str))
    }
}

impl<'a> Field<'a> {
    pub fn key(self) -> &'a str {
        self.key.get_ref()
    }

    /// An error that points at the value.
    pub fn fault(self, cause: impl AsRef<str>, remedy: impl Into<String>) -> Fault {
        self.fields.fault_at(self.value.span(), cause.as_ref(), remedy)
    }

    /// An error that points at the key.
    pub fn key_fault(self, cause: impl AsRef<str>, remedy: impl Into<String>) -> Fault {
        self.fields.fault_at(self.key.span(), cause.as_ref(), remedy)
    }

    fn must_be(self, what: &str, example: &str) -> Fault {
        self.fault(format!("`{}` must be {what}", self.key()), format!("write it like {example}"))
    }

    /// Text for display, on one line and without control codes.
    pub fn text(self) -> Result<String, Fault> {
        let text = self.value.get_ref().as_str().ok_or_else(|| self.must_be("text", "\"this\", in quotes"))?;
        if text.chars().count() > limits::TEXT_LENGTH {
            return Err(
                self.fault(format!("`{}` is longer than {} characters", self.key(), limits::TEXT_LENGTH), "shorten it")
            );
        }
        Ok(printable(text).split_whitespace().collect::<Vec<_>>().join(" "))
    }

    /// A text, or the spelling of a number, a flag or a date.
    pub fn as_written(self) -> Result<String, Fault> {
        match self.value.get_ref() {
            DeValue::String(_) | DeValue::Array(_) | DeValue::Table(_) => self.text(),
            _ => Ok(self.fields.source.text[self.value.span()].to_owned()),
        }
    }

    /// A name by which something is referred to. A whole number will do.
    pub fn id(self) -> Result<String, Fault> {
        let id = match self.value.get_ref() {
            DeValue::Integer(number) => number.as_str(),
            DeValue::String(text) => text.trim(),
            _ => return Err(self.must_be("text", "\"this\", in quotes")),
        };
        if id.is_empty() || id.chars().count() > limits::ID_LENGTH || printable(id) != id {
            let cause = format!("`{}` is empty, too long or holds control characters", self.key());
            return Err(self.fault(cause, format!("use 1 to {} ordinary characters", limits::ID_LENGTH)));
        }
        Ok(id.to_owned())
    }

    /// One of several words, in any letter case.
    pub fn choice<T: Copy>(self, options: &[T], name: impl Fn(T) -> &'static str) -> Result<T, Fault> {
        let word = self.text()?;
        options.iter().copied().find(|&option| name(option).eq_ignore_ascii_case(&word)).ok_or_else(|| {
            let known: Vec<&str> = options.iter().map(|&option| name(option)).collect();
            self.fault(format!("`{word}` is no known `{}`", self.key()), did_you_mean(&word, known))
        })
    }

    pub fn flag(self) -> Result<bool, Fault> {
        self.value.get_ref().as_bool().ok_or_else(|| self.must_be("true or false", "true, without quotes"))
    }

    /// A finite number of either sign.
    pub fn number(self) -> Result<f64, Fault> {
        let number = match self.value.get_ref() {
            DeValue::Integer(whole) => {
                i128::from_str_radix(whole.as_str(), whole.radix()).map_or(f64::INFINITY, |n| n as f64)
            }
            DeValue::Float(decimal) => decimal.as_str().parse().unwrap_or(f64::NAN),
            _ => return Err(self.must_be("a number", "12.5, without quotes")),
        };
        if number.is_nan() || number.abs() > limits::FIGURE {
            let cause = format!("`{}` must be a finite number no larger than {:e}", self.key(), limits::FIGURE);
            return Err(self.fault(cause, "correct it, or use a larger unit"));
        }
        Ok(number + 0.0)
    }

    /// A number from 0 up.
    pub fn amount(self) -> Result<f64, Fault> {
        match self.number()? {
            number if number >= 0.0 => Ok(number),
            _ => Err(self.fault(format!("`{}` cannot be negative", self.key()), "use 0 or more")),
        }
    }

    /// A number above 0.
    pub fn positive(self) -> Result<f64, Fault> {
        match self.number()? {
            number if number >= 1.0 / limits::FIGURE => Ok(number),
            _ => Err(self.fault(format!("`{}` must be more than 0", self.key()), "correct it, or leave it out")),
        }
    }

    pub fn whole(self, range: RangeInclusive<usize>) -> Result<usize, Fault> {
        let number = self.number()?;
        if number.fract() != 0.0 || number < *range.start() as f64 || number > *range.end() as f64 {
            let cause = format!("`{}` must be a whole number from {} to {}", self.key(), range.start(), range.end());
            return Err(self.fault(cause, "choose one in that range"));
        }
        Ok(number as usize)
    }

    /// The elements, if the value is a list.
    pub fn elements(self) -> Option<impl ExactSizeIterator<Item = Self>> {
        Some(self.value.get_ref().as_array()?.iter().map(move |value| Self { value, ..self }))
    }

    /// The elements of a list, or the value itself as a list of one.
    pub fn one_or_more(self) -> Vec<Self> {
        self.elements().map_or_else(|| vec![self], Iterator::collect)
    }

    /// One amount per period.
    pub fn series(self, periods: usize) -> Result<Vec<f64>, Fault> {
        let elements =
            self.elements().ok_or_else(|| self.must_be("a list with one number per period", "[0, 30, 45]"))?;
        if elements.len() != periods {
            let cause = format!("`{}` has {} values, but there are {periods} periods", self.key(), elements.len());
            return Err(self.fault(cause, "give one value per period, with 0 where there is none"));
        }
        elements.map(Self::amount).collect()
    }
}
