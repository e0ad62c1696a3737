//! Stage 1: files become sheets of cells.

mod delimited;
mod sheet;
mod workbook;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use encoding_rs::{Encoding, WINDOWS_1252};

pub use sheet::{Cell, Row, Sheet, letters};

use super::account::{Account, Effect, Examples, Subject};
use crate::scenario::{Fault, decode, extension, limits, read_bytes};

const EXTENSIONS: [&str; 8] = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "xlsb", "ods"];

/// Whether a path is for `import`: a folder, or a file that is named like a table.
pub fn holds_tables(path: &Path) -> bool {
    path.is_dir() || EXTENSIONS.contains(&extension(path).as_str())
}

/// The sheets of all files, and what was noticed while reading them.
#[derive(Debug, Default)]
pub struct Files {
    pub paths: Vec<PathBuf>,
    /// The files that the user named one by one. Each must hold a table.
    pub named: Vec<PathBuf>,
    pub sheets: Vec<Arc<Sheet>>,
    pub account: Account,
}

impl Files {
    /// A folder stands for the tables in it. `encoding` is that of files which are not Unicode.
    pub fn read(inputs: &[PathBuf], encoding: Option<&'static Encoding>) -> Result<Self, Fault> {
        let mut files = Self::default();
        for input in inputs {
            if input.is_dir() {
                files.list_folder(input)?;
            } else {
                files.paths.push(input.clone());
                files.named.push(input.clone());
            }
        }
        let mut seen = HashSet::new();
        files.paths.retain(|path| seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())));
        for path in files.paths.clone() {
            files.add(&path, &read_bytes(&path, limits::TABLE_BYTES)?, encoding)?;
        }
        Ok(files)
    }

    fn list_folder(&mut self, folder: &Path) -> Result<(), Fault> {
        let entries = folder.read_dir().map_err(|error| {
            Fault::new(folder.display(), format!("cannot read the folder: {error}"), "check its permissions")
        })?;
        let name = |path: &PathBuf| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
        // Excel's lock files start with a tilde, and macOS's companions with a dot.
        paths.retain(|path| !name(path).starts_with(['~', '.']));
        paths.sort();
        let (tables, others): (Vec<PathBuf>, Vec<PathBuf>) =
            paths.into_iter().partition(|path| !path.is_dir() && holds_tables(path));
        if tables.is_empty() {
            let cause = "this folder holds no CSV file or workbook";
            return Err(Fault::new(folder.display(), cause, "name the files themselves"));
        }
        let others: Examples = others.iter().map(name).collect();
        if others.any() {
            self.account.note(format!("{}: not opened, as they are no tables: {others}.", folder.display()));
        }
        self.paths.extend(tables);
        Ok(())
    }

    /// Adds the sheets of one file.
    pub fn add(&mut self, path: &Path, bytes: &[u8], encoding: Option<&'static Encoding>) -> Result<(), Fault> {
        if workbook::is_workbook(bytes) {
            let book = workbook::read(path, bytes)?;
            if book.sheets.is_empty() && self.named.iter().any(|named| named == path) {
                return Err(Fault::new(
                    path.display(),
                    "no visible sheet holds anything",
                    "save it again, or leave it out",
                ));
            }
            book.notes.iter().for_each(|note| self.account.note(note));
            book.warnings.iter().for_each(|text| self.account.warn(Effect::Quantities, Subject::Nowhere, text, ""));
            let is_alone = book.sheets.len() == 1;
            for mut sheet in book.sheets {
                sheet.is_alone = is_alone;
                self.sheets.push(Arc::new(sheet));
            }
            return Ok(());
        }
        let (text, guessed) = decode(bytes, encoding);
        let starts_with =
            |tag: &str| text.trim_start().get(..tag.len()).is_some_and(|start| start.eq_ignore_ascii_case(tag));
        if ["<html", "<?xml", "<!doctype", "<table"].into_iter().any(starts_with) {
            let remedy = "open it in a spreadsheet program, and save it as .xlsx or .csv";
            return Err(Fault::new(path.display(), "this is a web page or XML, whatever its name says", remedy));
        }
        let (sheet, stray_quotes) = delimited::read(path, &text)?;
        if let Some(guessed) = guessed {
            let finding = format!("{}: not valid UTF-8 throughout; read as {}", sheet.name(), guessed.name());
            // The usual code page of Windows is seldom mistaken. A wrong guess at another spoils every name.
            if guessed == WINDOWS_1252 {
                self.account.note(format!("{finding}. --encoding names another."));
            } else {
                self.account.warn(Effect::Costs, Subject::Nowhere, finding, "if names look wrong, give --encoding");
            }
        }
        if stray_quotes.any() {
            let text =
                format!("{}: a quotation mark that opens no cell was read as text in {stray_quotes}", sheet.name());
            self.account.warn(Effect::Rows, Subject::Table(self.sheets.len()), text, "close it, or remove it");
        }
        self.sheets.push(Arc::new(sheet));
        Ok(())
    }
}
