//! An empty home folder in which the program runs, with no settings of the user's.

use std::path::PathBuf;
use std::process::Command;

use assert_cmd::assert::OutputAssertExt;
use serde_json::Value;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_antmoot");

pub struct TempHome(tempfile::TempDir);

impl TempHome {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn variables(&self) -> [(&'static str, PathBuf); 3] {
        [("HOME", self.path("")), ("XDG_CONFIG_HOME", self.path("config")), ("XDG_DATA_HOME", self.path("data"))]
    }

    pub fn command(&self, words: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command.args(words.split_whitespace()).envs(self.variables()).current_dir(self.0.path());
        command
    }

    /// The output of a command that must succeed.
    #[track_caller]
    pub fn run(&self, words: &str) -> String {
        String::from_utf8(self.command(words).assert().success().get_output().stdout.clone()).unwrap()
    }

    /// What a command that must succeed writes to standard error.
    #[track_caller]
    pub fn warnings(&self, words: &str) -> String {
        String::from_utf8(self.command(words).assert().success().get_output().stderr.clone()).unwrap()
    }

    /// The result of a short search.
    #[track_caller]
    pub fn json(&self, words: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{words} --json --effort 3000"))).unwrap()
    }

    /// Asserts that a command ends with status 2, prints no result, and says all of `phrases`.
    #[track_caller]
    pub fn assert_refused(&self, words: &str, phrases: &[&str]) {
        let outcome = self.command(words).assert().code(2).stdout("");
        let message = String::from_utf8_lossy(&outcome.get_output().stderr);
        assert!(phrases.iter().all(|phrase| message.contains(phrase)), "{words}: {phrases:?} not in {message}");
    }
}
