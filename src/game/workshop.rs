//! A workshop on disk: a folder with the seats' codes and one journal per play and table.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::journal::is_blank;
use crate::scenario::{Fault, read_text};

/// Without the letters and digits that look alike.
const ALPHABET: &[u8] = b"abcdefghjkmnpqrstuvwxyz23456789";
/// Ten of those 31 are 49 bits. A hyphen stands in the middle.
const CODE_LETTERS: usize = 10;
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

fn random_code() -> Result<String, getrandom::Error> {
    let mut code = String::new();
    for place in 0..CODE_LETTERS {
        if place == CODE_LETTERS / 2 {
            code.push('-');
        }
        code.push(char::from(ALPHABET[(getrandom::u64()? % ALPHABET.len() as u64) as usize]));
    }
    Ok(code)
}

/// Creates a file that only its owner can read, where the system has such a thing.
pub fn write_secret(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    let folder = path.parent().unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(bytes)?;
    File::sync_all(file.as_file())?;
    match file.persist_noclobber(path) {
        Ok(_) => Ok(()),
        // That takes a hard link or a special rename, and some network folders have neither.
        Err(refused) if !path.exists() => refused.file.persist(path).map(drop).map_err(|error| error.error),
        Err(refused) => Err(refused.error),
    }
}

impl Workshop {
    pub const MOST_TABLES: usize = 50;

    /// The codes come from the system's random numbers, never from a seed.
    pub fn new(tables: usize, parties: usize) -> Result<Self, getrandom::Error> {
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
            let is_code = |code: &String| {
                code.len() == CODE_LETTERS + 1 && code.bytes().all(|byte| byte == b'-' || ALPHABET.contains(&byte))
            };
            workshop.format == 1
                && (1..=Self::MOST_TABLES).contains(&workshop.codes.len())
                && workshop.codes.iter().flatten().all(is_code)
        };
        let workshop = serde_json::from_str(&read_text(&path)?).ok().filter(is_sound);
        workshop.ok_or_else(|| {
            Fault::new(path.display(), "this is damaged, or in a newer format", "start a new workshop with --new")
        })
    }

    pub fn save(&self, folder: &Path) -> std::io::Result<()> {
        write_secret(&folder.join(FILE), &serde_json::to_vec_pretty(self)?)
    }

    /// The table and the party of a code, typed in any letter case, with or without its hyphen.
    pub fn seat(&self, typed: &str) -> Option<(usize, usize)> {
        let letters = |code: &str| {
            code.bytes()
                .filter(|&byte| byte != b'-')
                .take(CODE_LETTERS + 1)
                .map(|byte| byte.to_ascii_lowercase())
                .collect::<Vec<u8>>()
        };
        let typed = letters(typed);
        // Every letter of every code is looked at, so the time taken tells nothing.
        let is_same = |code: &String| {
            typed.len() == CODE_LETTERS
                && letters(code).iter().zip(&typed).fold(0, |differing, (a, b)| differing | (a ^ b)) == 0
        };
        let seats = self
            .codes
            .iter()
            .enumerate()
            .flat_map(|(table, codes)| codes.iter().enumerate().map(move |(party, code)| (table, party, code)));
        seats.fold(None, |found, (table, party, code)| if is_same(code) { Some((table, party)) } else { found })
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
