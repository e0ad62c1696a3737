//! The one place where a file's bytes become text, however the file was saved.

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{Fault, limits};

/// So many bytes show whether a file is UTF-16, where Latin text has a zero in every other one.
const UTF_16_SAMPLE: usize = 512;
/// So many bytes are searched for signs of a code page. More would slow down large files.
const CODE_PAGE_SAMPLE: usize = 1 << 20;

/// Reads a whole file, of at most `most` bytes.
pub fn read_bytes(path: &Path, most: u64) -> Result<Vec<u8>, Fault> {
    let fault = |cause: String, remedy: &str| Fault::new(path.display(), cause, remedy);
    if path.is_dir() {
        return Err(fault("this is a folder, not a file".to_owned(), "name a file in it"));
    }
    let too_large = || fault(format!("the file is larger than {} MB", most >> 20), "split it up");
    if path.metadata().is_ok_and(|metadata| metadata.len() > most) {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    match File::open(path).and_then(|file| file.take(most + 1).read_to_end(&mut bytes)) {
        Ok(length) if length as u64 > most => Err(too_large()),
        Ok(_) => Ok(bytes),
        Err(error) if error.kind() == ErrorKind::NotFound => Err(fault("no such file".to_owned(), "check the path")),
        Err(error) => Err(fault(format!("cannot read the file: {error}"), "check its path and permissions")),
    }
}

/// Reads a text file in whatever encoding it has.
pub fn read_text(path: &Path) -> Result<String, Fault> {
    Ok(decode(&read_bytes(path, limits::FILE_BYTES)?, None).0)
}

/// Decodes by the byte-order mark, else as UTF-16 or UTF-8 where the bytes are that, else by
/// `code_page` or the likeliest one. Line ends become `\n`. Also returns a code page that was guessed.
pub fn decode(bytes: &[u8], code_page: Option<&'static Encoding>) -> (String, Option<&'static Encoding>) {
    let head = &bytes[..bytes.len().min(UTF_16_SAMPLE)];
    let zeros = |parity: usize| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let mut guessed = None;
    let encoding = match Encoding::for_bom(bytes) {
        Some((marked, _)) => marked,
        None if zeros(1) > head.len() / 4 => UTF_16LE,
        None if zeros(0) > head.len() / 4 => UTF_16BE,
        None if std::str::from_utf8(bytes).is_ok() => UTF_8,
        None => code_page.unwrap_or_else(|| *guessed.insert(guess(bytes))),
    };
    let text = encoding.decode(bytes).0;
    // Old DOS programs end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    let text = if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    };
    (text, guessed)
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    // A stray byte should not spoil every other accent of a UTF-8 file.
    let sound: usize =
        bytes.utf8_chunks().map(|chunk| chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count()).sum();
    if sound > 2 * bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count() {
        return UTF_8;
    }
    let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
    detector.feed(&bytes[..bytes.len().min(CODE_PAGE_SAMPLE)], bytes.len() <= CODE_PAGE_SAMPLE);
    detector.guess(None, chardetng::Utf8Detection::Deny)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_usual_encoding_gives_the_same_text() {
        let text = "name = \"Müller Räder für Köln\"\nperiods = 4\n";
        let windows = text.replace('\n', "\r\n");
        let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let files = [
            [b"\xef\xbb\xbf", text.as_bytes()].concat(),
            [b"\xff\xfe", &utf16[..]].concat(),
            utf16,
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            encoding_rs::WINDOWS_1252.encode(&windows).0.into_owned(),
            text.replace('\n', "\r").into_bytes(),
        ];
        for bytes in files {
            assert_eq!(decode(&bytes, None).0, text);
        }
        assert_eq!(decode(&[text.as_bytes(), b"\xe9!"].concat(), None).0, format!("{text}\u{fffd}!"));
    }
}
