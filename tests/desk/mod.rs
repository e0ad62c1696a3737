//! A planner's desk: an empty folder in which the program runs, with no settings of the user's.

use std::path::PathBuf;

use serde_json::Value;

pub struct Desk(tempfile::TempDir);

impl Desk {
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

    fn command(&self, words: &str) -> assert_cmd::Command {
        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_antmoot"));
        command.args(words.split(' ')).current_dir(self.0.path());
        command.envs(["HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"].map(|name| (name, self.0.path())));
        command
    }

    /// The output of a command that must succeed.
    #[track_caller]
    pub fn run(&self, words: &str) -> String {
        String::from_utf8(self.command(words).assert().success().get_output().stdout.clone()).unwrap()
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
