//! Where a command's words go: results to standard output or a file, the rest to standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use super::Failure;
use crate::report::{self, Report};
use crate::scenario::{Fault, extension};

pub fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    Ok(out.write_all(text.as_ref()).and_then(|()| out.flush())?)
}

/// Progress, warnings and errors. Failing to write them is no reason to stop.
pub fn note(text: impl Display) {
    writeln!(io::stderr(), "{text}").ok();
}

/// Warnings, of which a long list is cut short.
pub fn warn(warnings: &[String]) {
    const MOST: usize = 20;
    warnings.iter().take(MOST).for_each(|warning| note(format_args!("warning: {warning}")));
    if warnings.len() > MOST {
        note(format_args!("warning: and {} more, which `solve --json` lists", warnings.len() - MOST));
    }
}

/// Refuses, before any work is done, an output that is one of the inputs or has no folder to go to.
pub fn vet<'a>(output: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Result<(), Fault> {
    let fault = |cause: &str| Err(Fault::new(output.display(), cause, "choose another --output"));
    let target = output.canonicalize().ok();
    if target.is_some() && inputs.into_iter().any(|input| input.canonicalize().ok() == target) {
        return fault("this is an input, and would be overwritten");
    }
    if output.is_dir() {
        return fault("this is a folder, not a file");
    }
    if output.parent().is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
        return fault("its folder does not exist");
    }
    Ok(())
}

pub fn save(path: &Path, bytes: impl AsRef<[u8]>) -> Result<(), Failure> {
    report::save(path, bytes.as_ref())
        .map_err(|error| Failure::Other(format!("cannot write {}: {error}", path.display())))?;
    note(format_args!("Wrote {}", path.display()));
    Ok(())
}

/// A file that a report is to go to, in the format that its extension names.
pub struct ReportFile<'a> {
    path: &'a Path,
    format: String,
}

impl<'a> ReportFile<'a> {
    const FORMATS: [&'static str; 4] = ["html", "xlsx", "csv", "json"];

    pub fn new<'b>(path: &'a Path, inputs: impl IntoIterator<Item = &'b Path>) -> Result<Self, Fault> {
        Self::allowing(path, inputs, false)
    }

    /// With `is_tour`, a TSPLIB `.tour` is allowed too.
    pub fn allowing<'b>(
        path: &'a Path,
        inputs: impl IntoIterator<Item = &'b Path>,
        is_tour: bool,
    ) -> Result<Self, Fault> {
        vet(path, inputs)?;
        let format = extension(path);
        let is_known = Self::FORMATS.contains(&format.as_str()) || (is_tour && format == "tour");
        if !is_known {
            return Err(Fault::new(
                path.display(),
                "its extension names no format",
                "end it in .html, .xlsx, .csv or .json",
            ));
        }
        Ok(Self { path, format })
    }

    pub fn write(&self, report: &Report) -> Result<(), Failure> {
        let bytes = match self.format.as_str() {
            "html" => report.to_html().map(String::into_bytes).map_err(|error| error.to_string()),
            "xlsx" => report.to_xlsx().map_err(|error| error.to_string()),
            "tour" => Ok(report.tour_file.clone().unwrap_or_default().into_bytes()),
            "csv" => report.to_csv().map_err(|error| error.to_string()),
            _ => Ok(report.to_json().into_bytes()),
        };
        save(self.path, bytes.map_err(|error| Failure::Other(format!("cannot make {}: {error}", self.path.display())))?)
    }
}

/// Prints a report and writes its file. Either is done even if the other fails, so that no result is lost.
pub fn deliver(report: &Report, as_json: bool, file: Option<ReportFile<'_>>) -> Result<(), Failure> {
    warn(&report.warnings);
    let printed = print(if as_json { report.to_json() } else { report.to_text() });
    file.map_or(Ok(()), |file| file.write(report)).and(printed)
}
