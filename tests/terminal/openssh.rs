//! The stock `ssh` against a host on loopback.

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};

use serde_json::Value;

use crate::window::{Home, Window};

struct Host {
    child: Child,
    printed: Value,
}

impl Host {
    fn start(home: &Home, port: &str) -> Self {
        let mut command = home.command(&format!("host kettles --rounds 2 --headless --listen 127.0.0.1:{port}"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let line = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { child, printed: serde_json::from_str(&line).unwrap() }
    }

    fn port(&self) -> &str {
        self.printed["address"].as_str().unwrap().strip_prefix("127.0.0.1:").unwrap()
    }

    fn code(&self) -> &str {
        self.printed["seats"][0]["code"].as_str().unwrap()
    }

    /// The first key that ssh sees is trusted, and any other after it is refused.
    fn ssh(&self, home: &Home, code: &str, rest: &str) -> Window {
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

#[test]
fn openssh_plays_a_line_across_a_restart_of_the_host() {
    let home = Home::new();
    let host = Host::start(&home, "0");
    host.ssh(&home, "aaaaa-aaaaa", "").wait("Permission denied");
    host.ssh(&home, host.code(), "true").wait("request failed");
    let mut window = host.ssh(&home, host.code(), "");
    window.wait("· briefing");
    window.press("\r");
    window.wait("· your vote");
    window.press("aaa\r");
    window.wait("Round 1 of 2 · result");
    let (port, printed) = (host.port().to_owned(), host.printed.clone());
    drop(host);
    let host = Host::start(&home, &port);
    assert_eq!(host.printed, printed);
    let mut window = host.ssh(&home, host.code(), "");
    window.wait("Round 2 of 2 · your vote");
    window.press("aaa\r");
    window.wait("· result");
    assert_eq!(window.play_on(), 0);
    window.quit("same code");
}
