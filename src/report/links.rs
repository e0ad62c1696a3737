//! The addresses by which browsers reach a workshop.

use std::fmt;

/// Such as `http://192.168.1.5:8080`, without a path.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Links(String);

impl Links {
    /// For a host and a port that are known to be well formed.
    pub fn plain(authority: &str) -> Self {
        Self(format!("http://{authority}"))
    }

    /// Reads an address as a user gives it, and writes it as a browser does.
    pub fn parse(url: &str) -> Result<Self, String> {
        let url = url.trim_end_matches('/').to_ascii_lowercase();
        let is_authority = |text: &str| {
            text.starts_with(|first: char| first.is_ascii_alphanumeric() || first == '[')
                && text.chars().all(|letter| letter.is_ascii_alphanumeric() || ".-:[]".contains(letter))
        };
        let usual_port = match url.split_once("://") {
            Some(("http", authority)) if is_authority(authority) => ":80",
            Some(("https", authority)) if is_authority(authority) => ":443",
            _ => return Err("give an address such as https://moot.example.org, without a path".to_owned()),
        };
        Ok(Self(url.strip_suffix(usual_port).unwrap_or(&url).to_owned()))
    }

    pub fn is_secure(&self) -> bool {
        self.0.starts_with("https:")
    }

    /// The link of a seat's code, or of the room's.
    pub fn join(&self, code: &str) -> String {
        format!("{self}/join/{code}")
    }

    pub fn projector(&self, code: &str) -> String {
        format!("{self}/projector/{code}")
    }
}

impl fmt::Display for Links {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_is_written_as_a_browser_names_its_origin() {
        assert_eq!(Links::parse("HTTPS://Moot.example.org:443/").unwrap().join("x"), "https://moot.example.org/join/x");
        assert_eq!(Links::parse("http://[::1]:8080").unwrap().to_string(), "http://[::1]:8080");
        for bad in
            ["moot.example.org", "ftp://a", "https://a/b", "https://", "https://a@b", "https://a?b", "http://:80"]
        {
            assert!(Links::parse(bad).is_err(), "{bad}");
        }
    }
}
