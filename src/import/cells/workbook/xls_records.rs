//! Splits the stream of an xls workbook into records ([MS-XLS] 2.1.4), and reads the strings in them.

use encoding_rs::Encoding;

use super::binary::{Fields, cut_short, utf16_units};
use super::error::ReadError;

/// Continue (2.4.58): carries on a record that is too long.
const CONTINUE: u16 = 0x003C;
// The flags of an XLUnicodeRichExtendedString (2.5.293): fHighByte, fExtSt and fRichSt.
const TWO_BYTE_LETTERS: u8 = 0x01;
const HAS_PHONETICS: u8 = 0x04;
const HAS_RUNS: u8 = 0x08;
/// The size of a FormatRun (2.5.132).
const RUN_BYTES: usize = 4;

/// How a workbook stores its strings.
#[derive(Debug, Clone, Copy)]
pub enum Alphabet {
    /// Since Excel 97 (BIFF8).
    Unicode,
    /// In Excel 5 and 95 (BIFF5).
    CodePage(&'static Encoding),
}

pub struct Records<'a> {
    /// What is left of the current record.
    pub fields: Fields<'a>,
    rest: Fields<'a>,
}

impl<'a> Records<'a> {
    pub fn new(stream: &'a [u8]) -> Self {
        Self { fields: Fields(&[]), rest: Fields(stream) }
    }

    /// Moves on to the next record, and tells its type.
    pub fn advance(&mut self) -> Result<u16, ReadError> {
        let kind = self.rest.u16()?;
        let length = self.rest.u16()?;
        self.fields = Fields(self.rest.bytes(length.into())?);
        Ok(kind)
    }

    /// Whether the record holds more, if need be in a Continue record, to which it then moves on.
    pub fn has_more(&mut self) -> Result<bool, ReadError> {
        while self.fields.0.is_empty() {
            if !self.rest.0.starts_with(&CONTINUE.to_le_bytes()) {
                return Ok(false);
            }
            self.advance()?;
        }
        Ok(true)
    }

    /// A string whose length is given in two bytes.
    pub fn string(&mut self, alphabet: Alphabet) -> Result<String, ReadError> {
        let length = self.fields.u16()?;
        self.letters(length.into(), alphabet)
    }

    /// A string whose length is given in one byte.
    pub fn short_string(&mut self, alphabet: Alphabet) -> Result<String, ReadError> {
        let length = self.fields.u8()?;
        self.letters(length.into(), alphabet)
    }

    fn letters(&mut self, length: usize, alphabet: Alphabet) -> Result<String, ReadError> {
        match alphabet {
            Alphabet::CodePage(encoding) => {
                Ok(encoding.decode_without_bom_handling(self.fields.bytes(length)?).0.into())
            }
            // Some programs leave out the flags of an empty string.
            Alphabet::Unicode if length == 0 && self.fields.0.is_empty() => Ok(String::new()),
            Alphabet::Unicode => self.unicode_letters(length),
        }
    }

    fn unicode_letters(&mut self, length: usize) -> Result<String, ReadError> {
        let mut flags = self.fields.u8()?;
        let runs = if flags & HAS_RUNS != 0 { self.fields.u16()? } else { 0 };
        let phonetic_bytes = if flags & HAS_PHONETICS != 0 { self.fields.u32()? } else { 0 };
        let mut units = Vec::new();
        while units.len() < length {
            if self.fields.0.is_empty() {
                // Each Continue record says anew how wide its letters are.
                self.need_more()?;
                flags = self.fields.u8()?;
            }
            let missing = length - units.len();
            if flags & TWO_BYTE_LETTERS != 0 {
                units.extend(utf16_units(self.up_to(2 * missing)?));
            } else {
                units.extend(self.up_to(missing)?.iter().copied().map(u16::from));
            }
        }
        self.pass_over(usize::from(runs) * RUN_BYTES)?;
        self.pass_over(phonetic_bytes as usize)?;
        Ok(String::from_utf16_lossy(&units))
    }

    fn pass_over(&mut self, mut bytes: usize) -> Result<(), ReadError> {
        while bytes > 0 {
            self.need_more()?;
            bytes -= self.up_to(bytes)?.len();
        }
        Ok(())
    }

    fn up_to(&mut self, bytes: usize) -> Result<&'a [u8], ReadError> {
        self.fields.bytes(bytes.min(self.fields.0.len()))
    }

    fn need_more(&mut self) -> Result<(), ReadError> {
        if self.has_more()? { Ok(()) } else { Err(cut_short()) }
    }
}
