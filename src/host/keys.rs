//! Turns a guest's bytes into keys. A packet can hold half a key, or twenty.

use std::time::Duration;

use crossterm::event::{Event, KeyCode};

const ESCAPE: u8 = 0x1b;
/// A lone escape is the Esc key after this long: longer makes that key lag, shorter splits an arrow on a slow link.
const ESCAPE_TIMEOUT: Duration = Duration::from_millis(40);
/// The start of a longer sequence is no key, so waiting for its rest costs nothing.
const SEQUENCE_TIMEOUT: Duration = Duration::from_secs(1);
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";
/// The rest of a longer paste is dropped.
const LONGEST_PASTE: usize = 1_000;
const LONGEST_SEQUENCE: usize = 16;

#[derive(Default)]
pub struct KeyReader {
    pending: Vec<u8>,
    /// Some clients send a line feed after each carriage return.
    follows_return: bool,
}

impl KeyReader {
    pub fn read(&mut self, bytes: &[u8]) -> Vec<Event> {
        bytes.iter().filter_map(|&byte| self.push(byte)).collect()
    }

    /// How long to wait for the rest of what is pending, if anything is.
    pub fn timeout(&self) -> Option<Duration> {
        match self.pending[..] {
            [] => None,
            [ESCAPE] => Some(ESCAPE_TIMEOUT),
            _ => Some(SEQUENCE_TIMEOUT),
        }
    }

    /// Stops waiting. A lone escape is the Esc key; half a key, or a paste whose end was lost, is dropped.
    pub fn give_up(&mut self) -> Option<Event> {
        (std::mem::take(&mut self.pending) == [ESCAPE]).then(|| Event::Key(KeyCode::Esc.into()))
    }

    fn push(&mut self, byte: u8) -> Option<Event> {
        if self.pending.starts_with(PASTE_START) {
            return self.push_pasted(byte);
        }
        if std::mem::replace(&mut self.follows_return, byte == b'\r') && byte == b'\n' {
            return None;
        }
        if self.pending == [ESCAPE] && byte == ESCAPE {
            return Some(Event::Key(KeyCode::Esc.into()));
        }
        if byte == ESCAPE {
            self.pending.clear();
        }
        self.pending.push(if byte == b'\n' { b'\r' } else { byte });
        let is_key = match self.pending[..] {
            [ESCAPE] | [ESCAPE, b'['] => return None,
            _ if self.pending == PASTE_START => return None,
            [ESCAPE, b'[', .., 0x20..=0x3f] if self.pending.len() < LONGEST_SEQUENCE => return None,
            // Mouse reports and the like were never asked for.
            [ESCAPE, b'[', .., last] => b"ABCDFHPQSZ~".contains(&last),
            _ => true,
        };
        let parsed = if is_key {
            terminput::Event::parse_from(&self.pending)
        } else {
            Err(std::io::ErrorKind::InvalidData.into())
        };
        if !matches!(parsed, Ok(None)) || self.pending.len() >= LONGEST_SEQUENCE {
            self.pending.clear();
        }
        terminput_crossterm::to_crossterm(parsed.ok()??).ok().filter(Event::is_key)
    }

    fn push_pasted(&mut self, byte: u8) -> Option<Event> {
        self.pending.push(byte);
        if let Some(text) = self.pending[PASTE_START.len()..].strip_suffix(PASTE_END) {
            let event = Event::Paste(String::from_utf8_lossy(text).into_owned());
            self.pending.clear();
            return Some(event);
        }
        if self.pending.len() > LONGEST_PASTE + PASTE_END.len() {
            self.pending.remove(LONGEST_PASTE);
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn keys_survive_any_packet_boundary() {
        let bytes = "a\x1b[A\r\né\x1bOB\x1b[<0;1;1M\x1b[200~q\rq\x1b[201~\x1b[6~".as_bytes();
        let key = |code: KeyCode| Event::Key(code.into());
        let expected = [
            key(KeyCode::Char('a')),
            key(KeyCode::Up),
            key(KeyCode::Enter),
            key(KeyCode::Char('é')),
            key(KeyCode::Down),
            Event::Paste("q\rq".into()),
            key(KeyCode::PageDown),
        ];
        for cut in 0..bytes.len() {
            let mut reader = KeyReader::default();
            assert_eq!([reader.read(&bytes[..cut]), reader.read(&bytes[cut..])].concat(), expected);
        }
    }

    #[test]
    fn a_paste_whose_end_was_lost_does_not_swallow_the_keyboard() {
        let mut reader = KeyReader::default();
        assert_eq!(reader.read(b"\x1b[200~a long text"), []);
        assert!(reader.timeout().is_some() && reader.give_up().is_none());
        assert_eq!(reader.read(b"q\x1b"), [Event::Key(KeyCode::Char('q').into())]);
        assert_eq!(reader.give_up(), Some(Event::Key(KeyCode::Esc.into())));
    }

    const SEQUENCE_BYTES: &[u8] = b"\x1b\x1b[[O;:0129~uMRA<?";

    proptest! {
        #![proptest_config(crate::testing::cases(2_000))]
        #[test]
        fn any_bytes_leave_the_reader_small_and_usable(
            bytes in prop::collection::vec(prop_oneof![any::<u8>(), prop::sample::select(SEQUENCE_BYTES)], 0..300),
        ) {
            let mut reader = KeyReader::default();
            reader.read(&bytes);
            prop_assert!(reader.pending.len() <= LONGEST_PASTE + PASTE_END.len());
            reader.read(PASTE_END);
            prop_assert_eq!(reader.read(b"a"), [Event::Key(KeyCode::Char('a').into())]);
        }
    }
}
