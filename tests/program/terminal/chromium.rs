//! Headless Chromium at a phone's size, driven by WebDriver.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

const PATIENCE: Duration = Duration::from_secs(60);
const POLL: Duration = Duration::from_millis(50);

pub struct Phone {
    driver: Child,
    port: u16,
    session: String,
}

impl Phone {
    /// `None`, after saying so, on a machine without ChromeDriver. CI sets a variable that forbids that.
    pub fn start() -> Option<Self> {
        let Ok(mut driver) =
            Command::new("chromedriver").arg("--port=0").stdout(Stdio::piped()).stderr(Stdio::null()).spawn()
        else {
            assert!(std::env::var_os("ANTMOOT_NEEDS_BROWSER").is_none(), "there is no chromedriver");
            // Written past the harness, which hides what a passing test prints.
            std::io::stderr().write_all(b"SKIPPED: the test in Chromium, since there is no `chromedriver`.\n").unwrap();
            return None;
        };
        let mut lines = BufReader::new(driver.stdout.as_mut().unwrap()).lines().map(Result::unwrap);
        let port =
            lines.find_map(|line| line.split_once("successfully on port ")?.1.trim_end_matches('.').parse().ok());
        let mut phone = Self { port: port.unwrap(), driver, session: String::new() };
        let options = json!({
            "args": ["--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage", "--disable-background-networking",
                "--disable-component-update", "--disable-sync", "--no-proxy-server"],
            "mobileEmulation": {"deviceMetrics": {"width": 360, "height": 640, "pixelRatio": 2}},
        });
        let session = phone.call("POST", "", json!({"capabilities": {"alwaysMatch": {"goog:chromeOptions": options}}}));
        phone.session = format!("/{}", session["sessionId"].as_str().unwrap_or_else(|| panic!("{session}")));
        Some(phone)
    }

    fn call(&self, method: &str, path: &str, body: Value) -> Value {
        let (mut socket, body) = (TcpStream::connect(("127.0.0.1", self.port)).unwrap(), body.to_string());
        let head = format!(
            "{method} /session{}{path} HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: {}",
            self.session,
            body.len()
        );
        write!(socket, "{head}\r\n\r\n{body}").unwrap();
        let mut reader = BufReader::new(socket);
        let head: Vec<String> = reader
            .by_ref()
            .lines()
            .map(|line| line.unwrap().to_lowercase())
            .take_while(|line| !line.is_empty())
            .collect();
        let length = head.iter().find_map(|line| line.strip_prefix("content-length:")?.trim().parse().ok()).unwrap();
        serde_json::from_reader::<_, Value>(reader.take(length)).unwrap()["value"].take()
    }

    pub fn open(&self, url: &str) {
        self.call("POST", "/url", json!({"url": url}));
    }

    pub fn reload(&self) {
        self.call("POST", "/refresh", json!({}));
    }

    pub fn evaluate(&self, expression: &str) -> Value {
        self.call("POST", "/execute/sync", json!({"script": format!("return {expression}"), "args": []}))
    }

    #[track_caller]
    fn retry(&self, what: &str, attempt: impl Fn() -> bool) {
        let deadline = Instant::now() + PATIENCE;
        while !attempt() {
            assert!(Instant::now() < deadline, "no {what} in {}", self.evaluate("document.body.innerText"));
            std::thread::sleep(POLL);
        }
    }

    #[track_caller]
    pub fn wait_until(&self, condition: &str) {
        self.retry(condition, || self.evaluate(condition) == true);
    }

    /// Waits for a text, and asserts that its page fits the phone's width and has loaded nothing from elsewhere.
    #[track_caller]
    pub fn wait(&self, text: &str) {
        self.wait_until(&format!("document.body.innerText.includes({})", json!(text)));
        assert_eq!(self.evaluate("document.documentElement.scrollWidth"), 360);
        assert_eq!(
            self.evaluate(
                "performance.getEntriesByType('resource').every(entry => entry.name.startsWith(location.origin))"
            ),
            true
        );
    }

    /// Taps the n-th button, link or label with these words, counted from 1.
    #[track_caller]
    pub fn tap(&self, words: &str, n: usize) {
        let path = format!("(//*[self::button or self::a or self::label][normalize-space()='{words}'])[{n}]");
        self.retry(words, || {
            let found = self.call("POST", "/element", json!({"using": "xpath", "value": path}));
            let Some(id) = found["element-6066-11e4-a52e-4f735466cecf"].as_str() else { return false };
            let centre = json!({"script": "arguments[0].scrollIntoView({block: 'center'})", "args": [found]});
            self.call("POST", "/execute/sync", centre);
            self.call("POST", &format!("/element/{id}/click"), json!({})).is_null()
        });
    }
}

impl Drop for Phone {
    fn drop(&mut self) {
        if !self.session.is_empty() {
            self.call("DELETE", "", json!({}));
        }
        self.driver.kill().ok();
        self.driver.wait().ok();
    }
}
