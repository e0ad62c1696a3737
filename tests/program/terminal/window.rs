//! A program in a pseudo-terminal.

use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::path::Path;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use crate::home::{PROGRAM, TempHome};

/// Only a program that hangs gets this far.
pub const PATIENCE: Duration = Duration::from_secs(60);

impl TempHome {
    /// With settings that take the waits out of a game.
    pub fn unpaced() -> Self {
        Self::with_settings("[display]\npace = 0\n")
    }

    pub fn with_settings(text: &str) -> Self {
        let home = Self::new();
        let printed = home.run("config");
        let settings = Path::new(printed.lines().next().unwrap().split_once(" go in ").unwrap().1);
        home.write(settings.strip_prefix(home.path("")).unwrap().to_str().unwrap(), text);
        home
    }

    pub fn antmoot(&self, arguments: &str) -> Window {
        self.open(PROGRAM, arguments)
    }

    pub fn open(&self, program: &str, arguments: &str) -> Window {
        let mut command = CommandBuilder::new(program);
        command.args(arguments.split_whitespace());
        self.spawn(command)
    }

    /// Runs a line of shell script as the terminal's first process. `$ANTMOOT` is the program.
    pub fn script(&self, line: &str) -> Window {
        let mut command = CommandBuilder::new("sh");
        command.args(["-c", line]);
        command.env("ANTMOOT", PROGRAM);
        self.spawn(command)
    }

    fn spawn(&self, mut command: CommandBuilder) -> Window {
        let pair = native_pty_system().openpty(PtySize { rows: 24, cols: 80, ..PtySize::default() }).unwrap();
        command.cwd(self.path(""));
        self.variables().into_iter().for_each(|(name, value)| command.env(name, value));
        let child = pair.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) = (pair.master.try_clone_reader().unwrap(), channel());
        std::thread::spawn(move || {
            let mut buffer = [0; 65_536];
            while let Ok(length @ 1..) = reader.read(&mut buffer) {
                sender.send(buffer[..length].to_vec()).ok();
            }
        });
        let terminal = vt100::Parser::new(NonZeroU16::new(24).unwrap(), NonZeroU16::new(80).unwrap(), 0);
        Window { keys: pair.master.take_writer().unwrap(), _master: pair.master, child, output, terminal }
    }
}

pub struct Window {
    _master: Box<dyn MasterPty + Send>,
    pub child: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    pub terminal: vt100::Parser,
}

impl Window {
    pub fn press(&mut self, keys: &str) {
        self.keys.write_all(keys.as_bytes()).unwrap();
    }

    /// Reads until the screen holds one of the texts, and returns which; `None` once the time is up.
    pub fn watch<'a>(&mut self, texts: &[&'a str], until: Instant) -> Option<&'a str> {
        loop {
            if let Some(text) = texts.iter().find(|&&text| self.screen().contains(text)) {
                return Some(text);
            }
            let bytes = self.output.recv_timeout(until.saturating_duration_since(Instant::now())).ok()?;
            self.terminal.process(&bytes);
        }
    }

    pub fn wait_any<'a>(&mut self, texts: &[&'a str]) -> &'a str {
        let seen = self.watch(texts, Instant::now() + PATIENCE);
        seen.unwrap_or_else(|| panic!("none of {texts:?} came up:\n{}", self.screen()))
    }

    pub fn wait(&mut self, text: &str) {
        self.wait_any(&[text]);
    }

    /// Wipes the screen, so that only what is drawn from here on is seen.
    pub fn clear(&mut self) {
        self.terminal.process(b"\x1b[2J\x1b[H");
    }

    pub fn screen(&self) -> String {
        self.terminal.screen().contents()
    }

    /// Approves everything, from a briefing or a result to the debrief. Returns the number of ballots.
    pub fn play_on(&mut self) -> usize {
        let mut ballots = 0;
        loop {
            self.press("\r");
            if self.wait_any(&["· your vote", "Debrief · open books"]) != "· your vote" {
                return ballots;
            }
            self.press("aaa\r");
            self.wait("· result");
            ballots += 1;
        }
    }

    /// Quits, and checks that the terminal is handed back.
    pub fn quit(&mut self, farewell: &str) {
        self.press("q");
        self.wait(farewell);
        assert!(self.child.wait().unwrap().success());
        self.assert_restored();
    }

    pub fn assert_restored(&self) {
        assert!(!self.terminal.screen().alternate_screen() && !self.terminal.screen().hide_cursor());
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        self.child.kill().ok();
    }
}

pub fn signal(name: &str, process: u32) {
    let command = format!("kill -{name} {process}");
    assert!(std::process::Command::new("sh").args(["-c", &command]).status().unwrap().success());
}
