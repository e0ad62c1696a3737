//! Where a command's words go: results to standard output or a file, the rest to standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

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
pub fn check_target<'a>(output: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Result<(), Fault> {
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

/// Saves a file that the user may have edited, and keeps what it replaces.
pub fn replace(path: &Path, text: &str) -> Result<(), Failure> {
    let cannot = |error| Failure::Other(format!("cannot keep the old {}: {error}", path.display()));
    if let Some(backup) = report::back_up(path, text.as_bytes()).map_err(cannot)? {
        note(format_args!("Wrote {}", backup.display()));
    }
    save(path, text)
}

/// Where a report goes.
#[derive(clap::Args)]
pub struct ReportArgs {
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Also write the result to a file: .html, .xlsx, .csv or .json
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl ReportArgs {
    pub fn is_json(&self) -> bool {
        self.json
    }

    /// Takes the output file away from the report if it is an `.lp` or `.mps`, which holds a program instead.
    pub fn take_program_file(&mut self) -> Option<PathBuf> {
        self.output.take_if(|path| matches!(extension(path).as_str(), "lp" | "mps"))
    }

    /// Refuses, before any work is done, a file that could not be written. A tour may also go to a TSPLIB `.tour`.
    pub fn check_target<'a>(&self, inputs: impl IntoIterator<Item = &'a Path>, is_tour: bool) -> Result<(), Fault> {
        let Some(path) = &self.output else { return Ok(()) };
        check_target(path, inputs)?;
        match extension(path).as_str() {
            "html" | "xlsx" | "csv" | "json" => Ok(()),
            "tour" if is_tour => Ok(()),
            "lp" | "mps" => Err(Fault::new(
                path.display(),
                "only `solve` writes a mixed-integer program",
                "use `antmoot solve`, or end it in .html, .xlsx, .csv or .json",
            )),
            _ => Err(Fault::new(
                path.display(),
                "its extension names no format",
                "end it in .html, .xlsx, .csv or .json; `solve` also writes a chain as .lp or .mps",
            )),
        }
    }

    /// Whether the file is a page or a workbook, which have room for charts.
    pub fn has_charts(&self) -> bool {
        self.output.as_deref().is_some_and(|path| matches!(extension(path).as_str(), "html" | "xlsx"))
    }

    /// Prints a report and writes its file. Either is done even if the other fails, so that no result is lost.
    pub fn deliver(&self, report: &Report) -> Result<(), Failure> {
        warn(&report.warnings);
        let printed = print(if self.json { report.to_json() } else { report.to_text() });
        self.output.as_ref().map_or(Ok(()), |path| write(report, path)).and(printed)
    }
}

/// Writes a report in the format that the file's extension names.
fn write(report: &Report, path: &Path) -> Result<(), Failure> {
    let bytes = match extension(path).as_str() {
        "html" => report.to_html().map(String::into_bytes).map_err(|error| error.to_string()),
        "xlsx" => report.to_xlsx().map_err(|error| error.to_string()),
        "tour" => Ok(report.tour_file.clone().unwrap_or_default().into_bytes()),
        "csv" => report.to_csv().map_err(|error| error.to_string()),
        _ => Ok(report.to_json().into_bytes()),
    };
    save(path, bytes.map_err(|error| Failure::Other(format!("cannot make {}: {error}", path.display())))?)
}
