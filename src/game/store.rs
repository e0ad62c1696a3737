//! The folder of saved games. A game is a `.jsonl` file; a workshop is a folder of them.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::workshop::Workshop;
use super::{Debrief, SaveSummary, Saved};
use crate::scenario::{Fault, Scenario, did_you_mean, extension, stem, with_case};

/// How much of the scenario's name goes into a game's id, which people have to type.
const NAME_WORDS: usize = 3;
const WORD_LENGTH: usize = 16;

#[derive(Debug, Clone)]
pub struct GameStore(pub PathBuf);

/// A saved game or workshop.
#[derive(Debug, Clone)]
pub struct Entry {
    /// What the user types.
    pub id: String,
    pub path: PathBuf,
}

impl Entry {
    fn at(path: PathBuf) -> Self {
        Self { id: stem(&path), path }
    }

    pub fn is_workshop(&self) -> bool {
        self.path.is_dir()
    }

    /// Its journals, by play and then by table.
    pub fn journals(&self) -> Vec<Vec<PathBuf>> {
        if self.is_workshop() { Workshop::journals(&self.path) } else { vec![vec![self.path.clone()]] }
    }

    /// Its games with open books, by play and then by table. There is at least one.
    pub fn debriefs(&self) -> Result<Vec<Vec<Debrief>>, Fault> {
        let debrief = |path: &PathBuf| {
            let saved = Saved::read(path)?;
            with_case!(&saved.scenario, "a game", case => saved.game(case)?.open_books())
        };
        let play = |tables: &Vec<PathBuf>| tables.iter().filter_map(|path| debrief(path).transpose()).collect();
        let mut plays = self.journals().iter().map(play).collect::<Result<Vec<Vec<Debrief>>, Fault>>()?;
        plays.retain(|tables| !tables.is_empty());
        if plays.is_empty() {
            Err(Fault::new(self.path.display(), "no game has begun here", "see `antmoot resume --list`"))
        } else {
            Ok(plays)
        }
    }

    /// When it was last written to.
    pub fn changed(&self) -> SystemTime {
        let times = self.journals().into_iter().flatten().filter_map(|path| path.metadata().ok()?.modified().ok());
        times.max().unwrap_or(SystemTime::UNIX_EPOCH)
    }

    /// How far it has come: for a workshop, the table of its last play that has begun and is furthest behind.
    pub fn summary(&self) -> Option<SaveSummary> {
        self.journals()
            .pop()?
            .iter()
            .filter_map(|path| SaveSummary::of(path))
            .min_by_key(|summary| (!summary.has_ballot, summary.is_over, summary.rounds_played))
    }
}

impl SaveSummary {
    pub fn progress(&self) -> String {
        if self.is_over {
            "finished".to_owned()
        } else if !self.has_ballot {
            "not started".to_owned()
        } else {
            format!("round {} of {}", (self.rounds_played + 1).min(self.rounds), self.rounds)
        }
    }
}

impl GameStore {
    /// A path that is not taken, named after the time and the scenario. A workshop's has no extension.
    pub fn fresh(&self, scenario: &Scenario, is_workshop: bool) -> PathBuf {
        let words: Vec<String> = stem(Path::new(&scenario.source.name))
            .split(|letter: char| !letter.is_ascii_alphanumeric())
            .filter(|word| !word.is_empty())
            .take(NAME_WORDS)
            .map(|word| word.to_lowercase().chars().take(WORD_LENGTH).collect())
            .collect();
        let name = [vec![jiff::ZonedDateTime::now().strftime("%Y-%m-%d-%H%M").to_string()], words].concat().join("-");
        let path =
            |name: String| self.0.join(if is_workshop { format!("{name}-workshop") } else { format!("{name}.jsonl") });
        let mut candidates =
            std::iter::once(name.clone()).chain((2..).map(|number| format!("{name}-{number}"))).map(path);
        candidates.find(|path| !path.exists()).unwrap_or_default()
    }

    /// All saved games and workshops, the latest first.
    pub fn entries(&self) -> Vec<Entry> {
        let paths = self.0.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        let mut entries: Vec<Entry> =
            paths.filter(|path| extension(path) == "jsonl" || path.is_dir()).map(Entry::at).collect();

        entries.sort_by_cached_key(|entry| std::cmp::Reverse((entry.changed(), entry.id.clone())));
        entries
    }

    /// As [`GameStore::find`], but `last` passes over games that never came to a ballot.
    pub fn find_played(&self, name: &Path) -> Result<Entry, Fault> {
        let has_begun = |entry: &Entry| {
            entry.journals().iter().flatten().filter_map(|path| SaveSummary::of(path)).any(|summary| summary.has_ballot)
        };
        if name == Path::new("last")
            && !name.exists()
            && let Some(played) = self.entries().into_iter().find(has_begun)
        {
            return Ok(played);
        }
        self.find(name)
    }

    /// A game by its path, its id, or a part of its id: then the latest that has it. `last` is the latest of all.
    /// What is no readable game is found by its path or its whole id only.
    pub fn find(&self, name: &Path) -> Result<Entry, Fault> {
        if name.exists() {
            return Ok(Entry::at(name.to_owned()));
        }
        let (typed, entries) = (name.display().to_string(), self.entries());
        if let Some(exact) = entries.iter().find(|entry| entry.id == typed.trim_end_matches(".jsonl")) {
            return Ok(exact.clone());
        }
        let is_game = |entry: &&Entry| entry.summary().is_some();
        if let Some(latest) = entries.iter().filter(|entry| typed == "last" || entry.id.contains(&typed)).find(is_game)
        {
            return Ok(latest.clone());
        }
        let ids: Vec<&str> = entries.iter().filter(is_game).map(|entry| entry.id.as_str()).collect();
        let remedy = if ids.is_empty() { "play one first".to_owned() } else { did_you_mean(&typed, ids) };
        Err(Fault::new(&typed, "there is no such saved game", remedy))
    }
}
