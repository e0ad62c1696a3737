//! The cells of an xlsx, xlsb, xls or ods workbook, as its sheets show them.
//!
//! Each kind of workbook has a reader that hands its cells to a [`grid::Grid`]. Only xlsx goes through calamine: for
//! the others it gives no cell formats, for xls and ods it takes memory for empty cells, and damaged binary records
//! make it panic.

mod archive;
mod binary;
mod collector;
mod error;
mod format;
mod grid;
mod moment;
mod ods;
mod ods_styles;
#[cfg(test)]
mod tests;
mod xls;
mod xls_records;
mod xlsb;
mod xlsx;
mod xml;

use std::path::Path;

use crate::scenario::Fault;
use archive::Archive;
use collector::{Collector, Workbook};
use error::ReadError;

/// How a zip archive begins: xlsx, xlsb and ods.
const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
/// How a compound file begins ([MS-CFB] 2.2): xls, and any Excel workbook with a password.
const COMPOUND_SIGNATURE: &[u8] = b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1";

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_SIGNATURE) || bytes.starts_with(COMPOUND_SIGNATURE)
}

/// Reads a workbook of any kind, whatever its file is called.
pub fn read(path: &Path, bytes: &[u8]) -> Result<Workbook, Fault> {
    let mut collector = Collector::new(path);
    match read_by_content(bytes, &mut collector) {
        Ok(()) => Ok(collector.found),
        Err(error) => Err(collector.fault(error)),
    }
}

fn read_by_content(bytes: &[u8], collector: &mut Collector<'_>) -> Result<(), ReadError> {
    if bytes.starts_with(COMPOUND_SIGNATURE) {
        collector.kind = Some(".xls");
        return xls::read(bytes, collector);
    }
    let mut archive = Archive::vetted(bytes)?;
    if archive.has(ods::MANIFEST) || archive.has(ods::CONTENT) {
        collector.kind = Some(".ods");
        return ods::read(&mut archive, collector);
    }
    if archive.has(xlsb::WORKBOOK) {
        collector.kind = Some(".xlsb");
        return xlsb::read(&mut archive, collector);
    }
    collector.kind = Some(".xlsx");
    xlsx::read(bytes, &mut archive, collector)
}
