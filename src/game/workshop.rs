//! A workshop on disk: a folder with the seats' codes and one journal per play and table.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use tempfile::NamedTempFile;

use super::journal::is_blank;
use crate::scenario::{Fault, read_text};

/// Without the letters and digits that look alike.
const ALPHABET: &[u8] = b"abcdefghjkmnpqrstuvwxyz23456789";
/// Ten of those 31 are 49 bits. A hyphen stands in the middle.
const CODE_LETTERS: usize = 10;
/// Room for a code with stray spaces and hyphens in it.
pub const LONGEST_TYPED: usize = 32;
const FILE: &str = "workshop.json";

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Workshop {
    format: u32,
    /// By table and party.
    pub codes: Vec<Vec<String>>,
    /// Whether it took over no codes from an earlier one.
    #[serde(default)]
    pub(super) starts_afresh: bool,
}

/// From the system's random numbers, never from a seed.
pub fn random_letters(count: usize) -> io::Result<String> {
    let letter = |_| Ok(char::from(ALPHABET[(getrandom::u64()? % ALPHABET.len() as u64) as usize]));
    (0..count)
        .map(letter)
        .collect::<Result<String, getrandom::Error>>()
        .map_err(|error| io::Error::other(error.to_string()))
}

pub(super) fn random_code() -> io::Result<String> {
    let mut code = random_letters(CODE_LETTERS)?;
    code.insert(CODE_LETTERS / 2, '-');
    Ok(code)
}

pub(super) fn is_code(code: &str) -> bool {
    code.len() == CODE_LETTERS + 1 && code.bytes().all(|byte| byte == b'-' || ALPHABET.contains(&byte))
}

/// Every letter is looked at, so the time taken tells nothing.
pub(super) fn is_same_secret(secret: &[u8], given: &[u8]) -> bool {
    secret.len() == given.len() && secret.iter().zip(given).fold(0, |differing, (a, b)| differing | (a ^ b)) == 0
}

/// Whether a code was typed, in any letter case, with or without its hyphen.
pub(super) fn matches_code(code: &str, typed: &str) -> bool {
    let letters = |code: &str| -> Vec<u8> {
        let letters = code.bytes().filter(|&byte| byte != b'-' && byte != b' ');
        letters.take(CODE_LETTERS + 1).map(|byte| byte.to_ascii_lowercase()).collect()
    };
    if typed.len() > LONGEST_TYPED {
        return false;
    }
    let typed = letters(typed);
    typed.len() == CODE_LETTERS && is_same_secret(&letters(code), &typed)
}

/// A file beside `path` that holds `bytes`, and that only its owner can read where the system has such a thing.
fn private_copy(path: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    let folder = path.parent().unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder)?;
    let mut file = NamedTempFile::new_in(folder)?;
    file.write_all(bytes)?;
    File::sync_all(file.as_file())?;
    Ok(file)
}

/// Creates a file that only its owner can read.
pub fn write_secret(path: &Path, bytes: &[u8]) -> io::Result<()> {
    match private_copy(path, bytes)?.persist_noclobber(path) {
        Ok(_) => Ok(()),
        // That takes a hard link or a special rename, and some network folders have neither.
        Err(refused) if !path.exists() => refused.file.persist(path).map(drop).map_err(|error| error.error),
        Err(refused) => Err(refused.error),
    }
}

/// The same, in place of any file that is there.
pub(super) fn replace_secret(path: &Path, bytes: &[u8]) -> io::Result<()> {
    private_copy(path, bytes)?.persist(path).map(drop).map_err(|error| error.error)
}

impl Workshop {
    pub const MOST_TABLES: usize = 50;

    pub fn new(tables: usize, parties: usize) -> io::Result<Self> {
        let table = |_| (0..parties).map(|_| random_code()).collect();
        Ok(Self { format: 1, starts_afresh: true, codes: (0..tables).map(table).collect::<Result<_, _>>()? })
    }

    /// Takes over the codes of an earlier workshop's tables, so that its printed cards still work.
    pub(super) fn inherit(&mut self, earlier: Self) {
        self.starts_afresh = false;
        for (codes, old) in self.codes.iter_mut().zip(earlier.codes).filter(|(codes, old)| codes.len() == old.len()) {
            *codes = old;
        }
    }

    pub fn read(folder: &Path) -> Result<Self, Fault> {
        let path = folder.join(FILE);
        let is_sound = |workshop: &Self| {
            workshop.format == 1
                && (1..=Self::MOST_TABLES).contains(&workshop.codes.len())
                && workshop.codes.iter().flatten().all(|code| is_code(code))
        };
        let workshop = serde_json::from_str(&read_text(&path)?).ok().filter(is_sound);
        workshop.ok_or_else(|| {
            Fault::new(path.display(), "this is damaged, or in a newer format", "start a new workshop with --new")
        })
    }

    /// Saves a new workshop. It never takes the place of another.
    pub fn create(&self, folder: &Path) -> io::Result<()> {
        write_secret(&folder.join(FILE), &serde_json::to_vec_pretty(self)?)
    }

    pub(super) fn save(&self, folder: &Path) -> io::Result<()> {
        replace_secret(&folder.join(FILE), &serde_json::to_vec_pretty(self)?)
    }

    /// The table and the party of a typed code. All codes are looked at, so the time taken tells nothing.
    pub fn seat(&self, typed: &str) -> Option<(usize, usize)> {
        let seats = self
            .codes
            .iter()
            .enumerate()
            .flat_map(|(table, codes)| codes.iter().enumerate().map(move |(party, code)| (table, party, code)));
        seats.fold(
            None,
            |found, (table, party, code)| if matches_code(code, typed) { Some((table, party)) } else { found },
        )
    }

    /// Plays and tables count from 0.
    pub fn journal(folder: &Path, play: usize, table: usize) -> PathBuf {
        folder.join(format!("play-{}-table-{}.jsonl", play + 1, table + 1))
    }

    /// The journals that hold a game, by play and table. A table that could not be saved has none.
    pub fn journals(folder: &Path) -> Vec<Vec<PathBuf>> {
        let tables = |play: usize| {
            (0..Self::MOST_TABLES)
                .map(|table| Self::journal(folder, play, table))
                .filter(|path| path.is_file() && !is_blank(path))
                .collect::<Vec<PathBuf>>()
        };
        (0..).map(tables).take_while(|tables| !tables.is_empty()).collect()
    }
}
