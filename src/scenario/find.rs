//! Turns the scenario that a command names into its text: a file, a benchmark file or a bundled scenario.

use std::path::Path;

use super::{Fault, Source, albp, bundled, extension, nearest, stem};

impl Source {
    /// Finds a scenario by its path or, failing that, among the bundled ones.
    pub fn find(name: &Path) -> Result<Self, Fault> {
        let shown = name.display().to_string();
        if !name.is_file()
            && let Some(bundled) = bundled::find(&shown)
        {
            return Ok(bundled.source());
        }
        if !name.exists() {
            let names = bundled::ALL.iter().map(|scenario| scenario.name);
            let remedy = match nearest(&shown, names.clone()) {
                Some(close) => format!("did you mean the bundled scenario `{close}`?"),
                None => format!("give the path of a file, or one of: {}", names.collect::<Vec<_>>().join(", ")),
            };
            return Err(Fault::new(&shown, "there is no such file or bundled scenario", remedy));
        }
        match extension(name).as_str() {
            "req" => Err(Fault::new(
                &shown,
                "a .req file does not say which parties or lead times apply",
                "convert it first: antmoot import FILE.req --parties 2 --lead-time 0 --output FILE.toml",
            )),
            "csv" | "tsv" | "xlsx" | "xlsm" | "xls" | "xlsb" | "ods" => Err(Fault::new(
                &shown,
                "this is a table, not a scenario",
                "convert it first: antmoot import FILE --output SCENARIO.toml",
            )),
            "in2" | "alb" => {
                let source = Self::read(name)?;
                Ok(Self { text: albp::convert(&source, &stem(name))?, ..source })
            }
            _ => Self::read(name),
        }
    }
}
