//! A game on disk: one line of JSON with the scenario and the rules, then one line per event.
//!
//! Events hold the proposals and votes themselves, so a journal opens whatever the search has become.

use std::fs::{File, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Event, Game, Recorder, Rules};
use crate::negotiation::{Case, Kind};
use crate::scenario::{Fault, Scenario, Source, limits, printable};

/// The latest version of the journal format. It adds the full level and the marks of a workshop's guests. A basic game at
/// one keyboard is still written in the first.
const FORMAT: u32 = 2;
const BASIC_FORMAT: u32 = 1;

const IN_USE: &str = "another antmoot has this game open";

#[derive(Serialize, Deserialize)]
struct Header {
    format: u32,
    /// The scenario's own name, and what its file was called.
    title: String,
    source: String,
    rules: Rules,
    scenario: String,
}

/// A journal's file, open for writing, and locked against other programs where its file system has locks.
struct OpenFile {
    file: File,
    is_locked: bool,
}

impl OpenFile {
    /// Fails only if another program holds the lock. Some network folders have no locks at all.
    fn lock(file: File) -> io::Result<Self> {
        match file.try_lock() {
            Ok(()) => Ok(Self { file, is_locked: true }),
            Err(TryLockError::Error(_)) => Ok(Self { file, is_locked: false }),
            Err(TryLockError::WouldBlock) => Err(io::Error::other(IN_USE)),
        }
    }

    /// Creates a new game's file, or takes over one in which nothing was ever saved.
    fn create(path: &Path) -> io::Result<Self> {
        let folder = path.parent().unwrap_or(Path::new("."));
        std::fs::create_dir_all(folder)?;
        let open = Self::lock(File::options().read(true).write(true).create(true).truncate(false).open(path)?)?;
        if has_whole_line(&open.file)? {
            return Err(io::Error::other("another game has taken its name"));
        }
        // Without this, a power cut could leave the folder without the file. Not every system allows it.
        File::open(folder).and_then(|folder| folder.sync_all()).ok();
        Ok(open)
    }

    /// Writes `bytes` at `offset`, in place of whatever a failed or torn write left there.
    fn write_at(&mut self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        self.file.set_len(offset)?;
        self.file.seek(SeekFrom::Start(offset))?;
        self.file.write_all(bytes)?;
        self.file.sync_data()
    }
}

fn has_whole_line(file: &File) -> io::Result<bool> {
    let mut line = Vec::new();
    BufReader::new(file.take(limits::JOURNAL_BYTES)).read_until(b'\n', &mut line)?;
    Ok(line.ends_with(b"\n"))
}

/// Whether a file was created, but not even its first record was saved.
pub(super) fn is_blank(path: &Path) -> bool {
    matches!(File::open(path).and_then(|file| has_whole_line(&file)), Ok(false))
}

/// Writes a game's events as they happen. A failed write is tried again with the next.
pub struct Journal {
    path: PathBuf,
    /// `None` until it can be opened.
    file: Option<OpenFile>,
    /// The bytes that are safely in the file, and those that are not yet.
    saved: u64,
    unsaved: Vec<u8>,
}

impl Journal {
    const UNLOCKED: &'static str =
        "Files cannot be locked in this folder. Saving works, but do not open the same game in two programs at once.";

    /// A journal for a new game.
    pub fn create(path: PathBuf, scenario: &Scenario, rules: Rules) -> Self {
        Self::in_format(if rules.level.is_basic() { BASIC_FORMAT } else { FORMAT }, path, scenario, rules)
    }

    /// One for a new game at a workshop's table.
    pub fn for_table(path: PathBuf, scenario: &Scenario, rules: Rules) -> Self {
        Self::in_format(FORMAT, path, scenario, rules)
    }

    fn in_format(format: u32, path: PathBuf, scenario: &Scenario, rules: Rules) -> Self {
        let Source { name, text, .. } = scenario.source.clone();
        let mut journal = Self { path, file: None, saved: 0, unsaved: Vec::new() };
        journal.queue(&Header { format, title: scenario.about().name.clone(), source: name, rules, scenario: text });
        // A failure is met again, and reported, when the first events are recorded.
        journal.flush().ok();
        journal
    }

    /// What the player is told once, when the game opens, if nothing keeps a second program out of it.
    pub fn lock_warning(&self) -> Option<&'static str> {
        match self.file {
            Some(OpenFile { is_locked: false, .. }) => Some(Self::UNLOCKED),
            _ => None,
        }
    }

    fn queue(&mut self, record: &impl Serialize) {
        // These types have no map with odd keys and no failing part, so they always serialise.
        serde_json::to_writer(&mut self.unsaved, record).ok();
        self.unsaved.push(b'\n');
    }

    fn flush(&mut self) -> io::Result<()> {
        let is_new = self.saved == 0;
        let file = match &mut self.file {
            Some(file) => file,
            None if is_new => self.file.insert(OpenFile::create(&self.path)?),
            None => self.file.insert(OpenFile::lock(File::options().write(true).open(&self.path)?)?),
        };
        if let Err(error) = file.write_at(self.saved, &self.unsaved) {
            if is_new {
                // Leave no file behind that holds no game.
                self.file = None;
                std::fs::remove_file(&self.path).ok();
            }
            return Err(error);
        }
        self.saved += std::mem::take(&mut self.unsaved).len() as u64;
        Ok(())
    }
}

impl<K: Kind> Recorder<K> for Journal {
    fn record(&mut self, events: &[Event<K::Plan, K::RedLine>]) -> Result<(), String> {
        events.iter().for_each(|event| self.queue(event));
        self.flush()
            .map_err(|error| format!("The game cannot be saved ({error}). It goes on, and saving is tried again."))
    }
}

/// A journal that has been read.
pub struct Saved {
    pub path: PathBuf,
    pub scenario: Scenario,
    pub rules: Rules,
    /// Whether a last record that was cut short has been dropped.
    pub was_torn: bool,
    /// The whole records, the header included.
    bytes: Vec<u8>,
    file: Option<OpenFile>,
}

impl Saved {
    pub const TORN: &'static str = "The last record of the saved game was cut short, and has been dropped.";

    /// Reads a journal without disturbing whoever writes it.
    pub fn read(path: &Path) -> Result<Self, Fault> {
        Self::load(path, None)
    }

    /// Reads a journal in order to play on. Only one program can.
    pub fn claim(path: &Path) -> Result<Self, Fault> {
        // A file that cannot be written still opens; the game then warns that it is not saved.
        let Ok(file) = File::options().read(true).write(true).open(path) else { return Self::read(path) };
        let file = OpenFile::lock(file)
            .map_err(|_| Fault::new(path.display(), IN_USE, "quit that one first, or use `antmoot replay`"))?;
        Self::load(path, Some(file))
    }

    fn load(path: &Path, file: Option<OpenFile>) -> Result<Self, Fault> {
        let fault = |cause: String| {
            Fault::new(path.display(), cause, "choose another game; `antmoot resume --list` shows them")
        };
        let mut bytes = Vec::new();
        let mut read = |file: &File| match file.metadata()?.len() {
            length if length > limits::JOURNAL_BYTES => Err(io::Error::other("it is too large")),
            _ => file.take(limits::JOURNAL_BYTES).read_to_end(&mut bytes),
        };
        match &file {
            Some(open) => read(&open.file),
            None => File::open(path).and_then(|file| read(&file)),
        }
        .map_err(|error| fault(format!("cannot read the saved game: {error}")))?;
        Self::parse(path, bytes).map(|saved| Self { file, ..saved })
    }

    pub fn parse(path: &Path, mut bytes: Vec<u8>) -> Result<Self, Fault> {
        let fault = |cause: &str, remedy: &str| Fault::new(path.display(), cause, remedy);
        let is_whole =
            |line: &[u8]| line.ends_with(b"\n") && serde_json::from_slice::<serde::de::IgnoredAny>(line).is_ok();
        let torn = bytes
            .split_inclusive(|&byte| byte == b'\n')
            .next_back()
            .filter(|last| !is_whole(last))
            .map_or(0, <[u8]>::len);
        bytes.truncate(bytes.len() - torn);
        let first = bytes.split(|&byte| byte == b'\n').next().unwrap_or_default();
        let first: serde_json::Value = serde_json::from_slice(first).unwrap_or_default();
        if first["format"].as_u64().is_some_and(|format| format > FORMAT.into()) {
            return Err(fault(
                "this game was saved in a newer format than this program reads",
                "install a newer antmoot",
            ));
        }
        let header = Header::deserialize(first).ok().filter(|header| header.rules.are_sound());
        let header = header
            .ok_or_else(|| fault("this is no saved game, or it ends before its first record", "choose another game"))?;
        let scenario = Scenario::parse(Source::from_text(printable(&header.source), header.scenario))?;
        Ok(Self { path: path.to_owned(), scenario, rules: header.rules, was_torn: torn > 0, bytes, file: None })
    }

    /// The game after its last event. `case` is that of [`Saved::scenario`].
    pub fn game<K: Kind>(&self, case: &Arc<Case<K>>) -> Result<Game<K>, Fault> {
        let mut game = Game::new(Arc::clone(case), self.rules);
        for (number, line) in (1..).zip(self.bytes.split_inclusive(|&byte| byte == b'\n')).skip(1) {
            let event = serde_json::from_slice(line).map_err(|error| error.to_string());
            event.and_then(|event| game.apply(event).map_err(|violation| violation.0)).map_err(|cause| {
                let remedy = "the lines before it are sound: copy them to a new file, and open that";
                Fault::new(self.path.display(), format!("line {number} is damaged: {cause}"), remedy)
            })?;
        }
        Ok(game)
    }

    /// The journal, to go on writing it.
    pub fn into_journal(self) -> Journal {
        Journal { saved: self.bytes.len() as u64, path: self.path, file: self.file, unsaved: Vec::new() }
    }
}

/// What a list of games says about one, read without checking it.
pub struct SaveSummary {
    pub title: String,
    pub rounds: usize,
    pub rounds_played: usize,
    pub has_ballot: bool,
    pub is_over: bool,
}

impl SaveSummary {
    pub fn of(path: &Path) -> Option<Self> {
        let mut reader = BufReader::new(File::open(path).ok()?.take(limits::JOURNAL_BYTES));
        let mut line = Vec::new();
        reader.read_until(b'\n', &mut line).ok()?;
        let header: Header = serde_json::from_slice(line.strip_suffix(b"\n")?).ok()?;
        let mut summary = Self {
            title: printable(&header.title),
            rounds: header.rules.rounds,
            rounds_played: 0,
            has_ballot: false,
            is_over: false,
        };
        while !line.is_empty() {
            summary.rounds_played += usize::from(line.starts_with(b"{\"closed\""));
            summary.has_ballot |= line.starts_with(b"{\"tabled\"");
            summary.is_over |= line.starts_with(b"{\"reviewed\"") && line.ends_with(b"\n");
            line.clear();
            reader.read_until(b'\n', &mut line).ok()?;
        }
        Some(summary)
    }
}
