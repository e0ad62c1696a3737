//! The zip archive of a workbook: refuses one that would take too much memory, and opens its parts.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Cursor, Read};

use memchr::memmem;
use zip::ZipArchive;
use zip::result::ZipError;

use super::error::{FEWER_SHEETS, ReadError, damaged};
use super::xml::{Node, Xml};
use crate::scenario::limits;

/// The part with the shared strings, which stays in memory as a whole.
const SHARED_STRING_BYTES: u64 = 256 << 20;
/// calamine takes some 60 bytes for a shared string, however short it is.
const SHARED_STRINGS: usize = 8_000_000;
/// A part that lists sheets, names or other parts, which stays in memory as a whole.
const INDEX_BYTES: u64 = 64 << 20;
/// XML without any tag, which a parser holds in memory at once.
const UNTAGGED_BYTES: u64 = 32 << 20;
/// A part is surveyed in pieces of this size, which fit the processor's cache.
const PIECE_BYTES: u64 = 128 << 10;
/// How the `f` element of a cell can look, with or without a namespace prefix.
const FORMULA_TAGS: [&[u8]; 5] = [b"<f>", b"<f ", b"<f/", b":f>", b":f "];
/// How the `si` element of a shared string begins.
const STRING_TAGS: [&[u8]; 2] = [b"<si", b":si"];
const MERGES_TAG: &[u8] = b"mergeCells";
pub const AS_CSV: &str = "save the sheets as .csv files";

/// What a search through the bytes of a part has found. It is many times faster than parsing.
#[derive(Debug, Default, Clone, Copy)]
pub struct Survey {
    pub may_hold_formulas: bool,
    /// No merged cells are listed before this byte.
    pub merges_from: Option<u64>,
    size: u64,
    strings: usize,
    longest_untagged: u64,
}

/// A link from a workbook to one of its parts.
pub struct Relationship {
    pub part: String,
    pub is_worksheet: bool,
}

pub struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// The index and the survey of each part, by its [`key`].
    parts: HashMap<String, (usize, Survey)>,
}

impl<'a> Archive<'a> {
    pub fn vetted(bytes: &'a [u8]) -> Result<Self, ReadError> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(zip_trouble)?;
        let mut parts = HashMap::new();
        let mut room = limits::UNPACKED_BYTES;
        for index in 0..zip.len() {
            let entry = zip.by_index(index).map_err(zip_trouble)?;
            let name = key(&String::from_utf8_lossy(entry.name_raw()));
            if entry.size() > room {
                return Err(unpacks_too_far());
            }
            // The sizes that an archive declares can lie, so its contents are counted as they unpack.
            let survey = survey(entry.take(room + 1)).map_err(damaged)?;
            room = room.checked_sub(survey.size).ok_or_else(unpacks_too_far)?;
            vet_part(&name, &survey)?;
            parts.insert(name, (index, survey));
        }
        Ok(Self { zip, parts })
    }

    pub fn has(&self, part: &str) -> bool {
        self.parts.contains_key(&key(part))
    }

    pub fn survey(&self, part: &str) -> Result<Survey, ReadError> {
        Ok(self.find(part)?.1)
    }

    pub fn open(&mut self, part: &str) -> Result<impl BufRead + use<'_, 'a>, ReadError> {
        let (index, _) = self.find(part)?;
        Ok(BufReader::new(self.zip.by_index(index).map_err(zip_trouble)?))
    }

    /// The name of the part that lists the sheets of an Excel workbook.
    pub fn main_part(&mut self) -> Result<String, ReadError> {
        let mut xml = Xml::new(self.open("_rels/.rels")?);
        while let Some(node) = xml.next()? {
            if let Node::Open(tag) = node
                && tag.get("Type").is_some_and(|kind| kind.ends_with("/officeDocument"))
            {
                return Ok(key(&tag.get("Target").unwrap_or_default()));
            }
        }
        Err(damaged("it has no list of sheets"))
    }

    /// The links of a part, by their ids (ECMA-376 part 2, "Relationships").
    pub fn relationships(&mut self, part: &str) -> Result<HashMap<String, Relationship>, ReadError> {
        let (folder, file) = part.rsplit_once('/').unwrap_or(("", part));
        let mut xml = Xml::new(self.open(&format!("{folder}/_rels/{file}.rels"))?);
        let mut links = HashMap::new();
        while let Some(node) = xml.next()? {
            let Node::Open(tag) = node else { continue };
            let (Some(id), Some(target)) = (tag.get("Id"), tag.get("Target")) else { continue };
            let part = if target.starts_with('/') { target.into_owned() } else { format!("{folder}/{target}") };
            let is_worksheet = tag.get("Type").is_some_and(|kind| kind.ends_with("/worksheet"));
            links.insert(id.into_owned(), Relationship { part, is_worksheet });
        }
        Ok(links)
    }

    fn find(&self, part: &str) -> Result<(usize, Survey), ReadError> {
        self.parts.get(&key(part)).copied().ok_or_else(|| damaged(format!("its part {part} is missing")))
    }
}

/// Programs differ in the case and the slashes with which they name a part.
fn key(part: &str) -> String {
    part.replace('\\', "/").trim_start_matches('/').to_ascii_lowercase()
}

fn zip_trouble(error: ZipError) -> ReadError {
    match error {
        ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => ReadError::Password,
        _ => damaged(error),
    }
}

fn unpacks_too_far() -> ReadError {
    let cause = format!("it unpacks to more than {} MB", limits::UNPACKED_BYTES >> 20);
    ReadError::TooLarge { cause, remedy: FEWER_SHEETS }
}

fn vet_part(name: &str, survey: &Survey) -> Result<(), ReadError> {
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
    let is_strings = stem.ends_with("sharedstrings");
    let is_index = stem.ends_with("workbook") || extension == "rels";
    let cause = if stem.ends_with("styles") && survey.size > limits::STYLE_BYTES {
        format!("its cell formats take more than {} MB", limits::STYLE_BYTES >> 20)
    } else if is_strings && survey.size > SHARED_STRING_BYTES {
        format!("its texts take more than {} MB", SHARED_STRING_BYTES >> 20)
    } else if is_strings && survey.strings > SHARED_STRINGS {
        format!("it holds more than {SHARED_STRINGS} different texts")
    } else if is_index && survey.size > INDEX_BYTES {
        format!("its list of sheets and names takes more than {} MB", INDEX_BYTES >> 20)
    } else if extension == "xml" && survey.longest_untagged > UNTAGGED_BYTES {
        format!("it holds a text of more than {} MB", UNTAGGED_BYTES >> 20)
    } else {
        return Ok(());
    };
    Err(ReadError::TooLarge { cause, remedy: AS_CSV })
}

fn survey(mut part: impl Read) -> std::io::Result<Survey> {
    let mut survey = Survey::default();
    let mut window = Vec::new();
    let mut untagged = 0;
    loop {
        // The end of the last piece stays, so that a tag that lies across two pieces is found.
        window.drain(..window.len().saturating_sub(MERGES_TAG.len()));
        let kept = window.len();
        let fresh = part.by_ref().take(PIECE_BYTES).read_to_end(&mut window)? as u64;
        if fresh == 0 {
            return Ok(survey);
        }
        if !survey.may_hold_formulas {
            survey.may_hold_formulas = FORMULA_TAGS.iter().any(|tag| memmem::find(&window, tag).is_some());
        }
        if survey.merges_from.is_none() {
            let window_start = survey.size - kept as u64;
            survey.merges_from = memmem::find(&window, MERGES_TAG).map(|offset| window_start + offset as u64);
        }
        for tag in STRING_TAGS {
            survey.strings += memmem::find_iter(&window[kept..], tag).count();
        }
        untagged = if memchr::memchr(b'<', &window).is_some() { 0 } else { untagged + fresh };
        survey.longest_untagged = survey.longest_untagged.max(untagged);
        survey.size += fresh;
    }
}
