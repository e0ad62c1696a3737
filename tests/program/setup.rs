//! Which cargo `scripts/run` ends up with, on machines made of fake programs and without a network.

use std::process::Command;

use assert_cmd::assert::{Assert, OutputAssertExt};

use crate::home::TempHome;

const NEEDED: &str = env!("CARGO_PKG_RUST_VERSION");
/// Debian 12's.
const OLD: &str = "1.65.0";
/// Compared as text, this would be too old.
const NEW: &str = "1.1000.0";

/// A home folder, and a `bin` that is the whole PATH.
struct Machine(TempHome);

impl Machine {
    fn new() -> Self {
        let machine = Self(TempHome::new());
        machine.add("bin/cc", "");
        machine.add("bin/curl", "echo 'curl: (6) Could not resolve host' >&2; exit 6");
        let link = r#"for tool in cp dirname id mkdir sed sh sort; do ln -s "$(command -v $tool)" bin; done"#;
        Command::new("sh").args(["-c", link]).current_dir(machine.0.path("")).assert().success();
        machine
    }

    fn add(&self, program: &str, script: &str) {
        self.0.write("script", format!("#!/bin/sh\n{script}\n"));
        std::fs::create_dir_all(self.0.path(program).parent().unwrap()).unwrap();
        // Copied by another process: a file that this one has written can still be busy in a thread that forked.
        Command::new("install").args([self.0.path("script"), self.0.path(program)]).assert().success();
    }

    fn add_cargo(&self, folder: &str, version: &str) {
        let script = format!(r#"[ "$1" = --version ] && echo "cargo {version} (0a1b2c)" || echo "{folder} builds""#);
        self.add(&format!("{folder}/cargo"), &script);
    }

    fn run(&self) -> Assert {
        let mut script = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/run"));
        script.env_clear().env("PATH", self.0.path("bin")).env("HOME", self.0.path(""));
        script.current_dir(self.0.path("")).assert()
    }

    #[track_caller]
    fn assert_fails_with(&self, phrase: &str) {
        let outcome = self.run().code(1).stdout("");
        let message = String::from_utf8_lossy(&outcome.get_output().stderr);
        assert!(message.contains(phrase) && message.contains(NEEDED), "{message}");
    }
}

#[test]
fn a_cargo_that_is_new_enough_is_used_and_rustups_comes_first() {
    let exact = format!("{NEEDED}.0");
    for (system, rustups, chosen) in [
        (OLD, NEW, ".cargo/bin builds\n"),
        (NEW, &exact, ".cargo/bin builds\n"),
        (&exact, OLD, "bin builds\n"),
        (NEW, "without a toolchain", "bin builds\n"),
    ] {
        let machine = Machine::new();
        machine.add_cargo("bin", system);
        machine.add_cargo(".cargo/bin", rustups);
        machine.run().success().stdout(chosen);
    }
}

#[test]
fn rustup_is_installed_beside_a_cargo_that_is_too_old() {
    let machine = Machine::new();
    machine.add_cargo("bin", OLD);
    machine.add_cargo("download", NEW);
    machine.add("bin/curl", "echo 'mkdir -p .cargo/bin && cp download/cargo .cargo/bin'");
    machine.run().success().stdout("download builds\n");
}

#[test]
fn an_old_rustup_gets_the_needed_toolchain_once() {
    let machine = Machine::new();
    machine.add_cargo(".cargo/bin", OLD);
    machine.add_cargo("download", NEW);
    let rustup = r#"case $1 in
        which) [ -d toolchain ] && echo "$HOME/toolchain/cargo" ;;
        *) echo "$*" >> calls && cp -R download toolchain ;;
    esac"#;
    machine.add(".cargo/bin/rustup", rustup);
    for _ in 0..2 {
        machine.run().success().stdout("download builds\n");
    }
    assert_eq!(machine.0.read("calls"), format!("toolchain install {NEEDED}\n"));
}

#[test]
fn each_way_in_which_an_installation_fails_is_named() {
    let machine = Machine::new();
    machine.assert_fails_with("The download of rustup failed");
    machine.add("bin/curl", "echo 'echo half a script'; exit 18");
    machine.assert_fails_with("The download of rustup failed");
    machine.add("bin/curl", "echo 'exit 1'");
    machine.assert_fails_with("rustup could not be installed");
    machine.add("bin/curl", "");
    machine.assert_fails_with("found none");
    machine.add_cargo("bin", OLD);
    machine.assert_fails_with(&format!("found {OLD}"));
    machine.add("bin/rustup", "exit 1");
    machine.assert_fails_with("rustup could not install Rust");
}
