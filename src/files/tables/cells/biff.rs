//! The records that an xls file is made of, as [MS-XLS] lays them out.

use encoding_rs::Encoding;

const CONTINUE: u16 = 0x003c;
/// A string's flags: two bytes a character, and two kinds of data after the characters.
const IS_WIDE: u8 = 0x01;
const HAS_PHONETICS: u8 = 0x04;
const HAS_RUNS: u8 = 0x08;

/// How a file stores its text.
#[derive(Clone, Copy)]
pub enum Strings {
    /// Since Excel 97.
    Unicode,
    Bytes(&'static Encoding),
}

/// Where a font starts within a string.
pub struct Run {
    /// In UTF-16 units.
    pub from: u16,
    pub font: u16,
}

pub struct Text {
    pub plain: String,
    pub runs: Vec<Run>,
}

/// A record with those that continue it, read from its start. A read past its end gives `None`.
pub struct Record<'a> {
    pub kind: u16,
    rest: &'a [u8],
    continued: std::vec::IntoIter<&'a [u8]>,
}

fn split(stream: &[u8]) -> Option<(u16, &[u8], &[u8])> {
    let (&[a, b, c, d], rest) = stream.split_first_chunk()?;
    let (body, rest) = rest.split_at_checked(u16::from_le_bytes([c, d]).into())?;
    Some((u16::from_le_bytes([a, b]), body, rest))
}

pub fn records(mut stream: &[u8]) -> impl Iterator<Item = Record<'_>> {
    std::iter::from_fn(move || {
        let (kind, body, rest) = split(stream)?;
        stream = rest;
        let mut continued = Vec::new();
        while let Some((CONTINUE, more, rest)) = split(stream) {
            continued.push(more);
            stream = rest;
        }
        Some(Record {
            kind,
            rest: body,
            continued: continued.into_iter(),
        })
    })
}

impl<'a> Record<'a> {
    pub fn rest(&self) -> &'a [u8] {
        self.rest
    }

    pub fn byte(&mut self) -> Option<u8> {
        while self.rest.is_empty() {
            self.rest = self.continued.next()?;
        }
        self.rest.split_off_first().copied()
    }

    pub fn bytes<const COUNT: usize>(&mut self) -> Option<[u8; COUNT]> {
        let mut bytes = [0; COUNT];
        for byte in &mut bytes {
            *byte = self.byte()?;
        }
        Some(bytes)
    }

    pub fn short(&mut self) -> Option<u16> {
        self.bytes().map(u16::from_le_bytes)
    }

    pub fn long(&mut self) -> Option<u32> {
        self.bytes().map(u32::from_le_bytes)
    }

    pub fn skip(&mut self, count: usize) -> Option<()> {
        (0..count).try_for_each(|_| self.byte().map(drop))
    }

    /// A number packed into four bytes: an integer or the top of a float, perhaps in hundredths.
    pub fn packed_number(&mut self) -> Option<f64> {
        let bits = self.long()?;
        let number = if bits & 2 == 0 {
            f64::from_bits(u64::from(bits & !3) << 32)
        } else {
            f64::from(bits as i32 >> 2)
        };
        Some(if bits & 1 == 0 {
            number
        } else {
            number / 100.0
        })
    }

    /// Before Excel 97, each number of a run has one byte.
    pub fn run_number(&mut self, strings: Strings) -> Option<u16> {
        match strings {
            Strings::Unicode => self.short(),
            Strings::Bytes(_) => self.byte().map(u16::from),
        }
    }

    pub fn runs(&mut self, count: u16, strings: Strings) -> Option<Vec<Run>> {
        let run = |_| {
            Some(Run {
                from: self.run_number(strings)?,
                font: self.run_number(strings)?,
            })
        };
        (0..count).map(run).collect()
    }

    /// A string whose length has been read.
    fn text(&mut self, length: u16, strings: Strings) -> Option<Text> {
        if let Strings::Bytes(encoding) = strings {
            let bytes: Option<Vec<u8>> = (0..length).map(|_| self.byte()).collect();
            return Some(Text {
                plain: encoding.decode_without_bom_handling(&bytes?).0.into(),
                runs: Vec::new(),
            });
        }
        let mut flags = self.byte()?;
        let runs = if flags & HAS_RUNS == 0 {
            0
        } else {
            self.short()?
        };
        let phonetics = if flags & HAS_PHONETICS == 0 {
            0
        } else {
            self.long()?
        };
        let mut units = Vec::new();
        for _ in 0..length {
            // Each continuation says anew how wide its characters are.
            if self.rest.is_empty() {
                flags = self.byte()?;
            }
            units.push(if flags & IS_WIDE == 0 {
                self.byte()?.into()
            } else {
                self.short()?
            });
        }
        let runs = self.runs(runs, strings)?;
        self.skip(phonetics as usize)?;
        let plain = String::from_utf16_lossy(&units);
        Some(Text { plain, runs })
    }

    /// A string after a length of two bytes.
    pub fn long_text(&mut self, strings: Strings) -> Option<Text> {
        let length = self.short()?;
        self.text(length, strings)
    }

    /// A string after a length of one byte.
    pub fn short_text(&mut self, strings: Strings) -> Option<String> {
        let length = self.byte()?;
        Some(self.text(length.into(), strings)?.plain)
    }
}
