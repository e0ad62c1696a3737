//! A JSON result, read back so that its plan can be checked.

use std::collections::HashMap;
use std::path::Path;

use serde::de::DeserializeOwned;
use serde_json::Value;

use super::{Fault, did_you_mean, read_text};
use crate::negotiation::Violation;

const REMEDY: &str = "give the output of `antmoot solve --json` for this scenario";

pub struct ResultFile {
    name: String,
    value: Value,
}

impl ResultFile {
    pub fn read(path: &Path) -> Result<Self, Fault> {
        let name = path.display().to_string();
        match serde_json::from_str(&read_text(path)?) {
            Ok(value) => Ok(Self { name, value }),
            Err(error) => Err(Fault::new(name, format!("this is not valid JSON: {error}"), REMEDY)),
        }
    }

    pub fn fault(&self, cause: impl Into<String>) -> Fault {
        Fault::new(&self.name, cause, REMEDY)
    }

    /// The error for a plan that breaks a rule.
    pub fn invalid(&self, violation: &Violation) -> Fault {
        Fault::new(
            &self.name,
            format!("the plan is not valid: {violation}"),
            "correct it, or check it with the scenario and flags that it was made for",
        )
    }

    pub fn has(&self, key: &str) -> bool {
        self.value.get(key).is_some()
    }

    pub fn field<T: DeserializeOwned>(&self, key: &str) -> Result<T, Fault> {
        let value = self.value.get(key).ok_or_else(|| self.fault(format!("`{key}` is missing")))?;
        T::deserialize(value).map_err(|error| self.fault(format!("`{key}` cannot be read: {error}")))
    }

    /// A function that finds the position of an id among `ids`.
    pub fn index<'a>(
        &'a self,
        noun: &'a str,
        ids: impl Iterator<Item = &'a str>,
    ) -> impl Fn(&str) -> Result<usize, Fault> + 'a {
        let ids: Vec<&str> = ids.collect();
        let positions: HashMap<&str, usize> = ids.iter().copied().zip(0..).collect();
        move |id: &str| {
            let unknown = || format!("the scenario has no {noun} `{id}`");
            positions
                .get(id)
                .copied()
                .ok_or_else(|| Fault::new(&self.name, unknown(), did_you_mean(id, ids.iter().copied())))
        }
    }
}
