//! What the records of xls and xlsb have in common: their numbers, error codes and shared strings.

use super::error::{ReadError, damaged};

/// The unread rest of a record. All numbers are little-endian.
#[derive(Debug, Clone, Copy)]
pub struct Fields<'a>(pub &'a [u8]);

impl<'a> Fields<'a> {
    pub fn bytes(&mut self, length: usize) -> Result<&'a [u8], ReadError> {
        self.0.split_off(..length).ok_or_else(cut_short)
    }

    pub fn array<const LENGTH: usize>(&mut self) -> Result<[u8; LENGTH], ReadError> {
        self.bytes(LENGTH)?.try_into().map_err(damaged)
    }

    pub fn u8(&mut self) -> Result<u8, ReadError> {
        self.array().map(u8::from_le_bytes)
    }

    pub fn u16(&mut self) -> Result<u16, ReadError> {
        self.array().map(u16::from_le_bytes)
    }

    pub fn u32(&mut self) -> Result<u32, ReadError> {
        self.array().map(u32::from_le_bytes)
    }

    pub fn f64(&mut self) -> Result<f64, ReadError> {
        self.array().map(f64::from_le_bytes)
    }

    /// An RkNumber ([MS-XLS] 2.5.217): two flags, and 30 bits of an integer or of the top of a float.
    pub fn rk_number(&mut self) -> Result<f64, ReadError> {
        const IN_HUNDREDTHS: u32 = 1;
        const IS_INTEGER: u32 = 2;
        let bits = self.u32()?;
        let number = if bits & IS_INTEGER != 0 {
            f64::from(bits.cast_signed() >> 2)
        } else {
            f64::from_bits(u64::from(bits & !(IN_HUNDREDTHS | IS_INTEGER)) << 32)
        };
        Ok(if bits & IN_HUNDREDTHS != 0 { number / 100.0 } else { number })
    }
}

pub fn cut_short() -> ReadError {
    damaged("a record is cut short")
}

pub fn utf16_units(bytes: &[u8]) -> impl Iterator<Item = u16> {
    bytes.as_chunks().0.iter().copied().map(u16::from_le_bytes)
}

/// A BErr ([MS-XLS] 2.5.10), as Excel shows it.
pub fn error_name(code: u8) -> &'static str {
    match code {
        0x00 => "#NULL!",
        0x07 => "#DIV/0!",
        0x17 => "#REF!",
        0x1D => "#NAME?",
        0x24 => "#NUM!",
        0x2A => "#N/A",
        0x2B => "#GETTING_DATA",
        _ => "#VALUE!",
    }
}

/// The texts that cells refer to by number. They lie in one string, to take little more memory than in the file.
#[derive(Debug, Default)]
pub struct SharedStrings {
    text: String,
    ends: Vec<u32>,
}

impl SharedStrings {
    pub fn push(&mut self, text: &str) -> Result<(), ReadError> {
        self.text.push_str(text);
        self.ends.push(self.text.len().try_into().map_err(damaged)?);
        Ok(())
    }

    pub fn get(&self, index: u32) -> Result<&str, ReadError> {
        let index = index as usize;
        let end = *self.ends.get(index).ok_or_else(|| damaged("the text of a cell is missing"))?;
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        Ok(&self.text[start as usize..end as usize])
    }
}
