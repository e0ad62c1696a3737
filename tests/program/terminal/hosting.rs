//! A headless host on loopback, which is killed when it is dropped.

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};

use serde_json::Value;

use super::window::Window;
use crate::home::TempHome;

pub struct Host {
    pub child: Child,
    pub printed: Value,
}

impl Host {
    pub fn start(home: &TempHome, port: &str) -> Self {
        Self::with(home, port, "")
    }

    pub fn with(home: &TempHome, port: &str, options: &str) -> Self {
        let rounds = if options.contains("--rounds") { "" } else { "--rounds 2" };
        let mut command =
            home.command(&format!("host kettles {rounds} --headless --listen 127.0.0.1:{port} {options}"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let line = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { child, printed: serde_json::from_str(&line).unwrap() }
    }

    pub fn port(&self) -> &str {
        self.printed["address"].as_str().unwrap().strip_prefix("127.0.0.1:").unwrap()
    }

    pub fn code(&self) -> &str {
        self.printed["seats"][0]["code"].as_str().unwrap()
    }

    /// The first key that ssh sees is trusted, and any other after it is refused.
    pub fn ssh(&self, home: &TempHome, code: &str, rest: &str) -> Window {
        let trust = "-o StrictHostKeyChecking=accept-new -o UserKnownHostsFile=known_hosts";
        home.open("ssh", &format!("-F none {trust} -p {} {code}@127.0.0.1 {rest}", self.port()))
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}
