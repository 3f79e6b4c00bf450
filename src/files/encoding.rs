//! Text as other programs save it: any usual encoding, byte-order mark and line end.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Bytes in which UTF-16 with no mark is looked for. It is known by more than one zero in
/// `BYTES_PER_ZERO`.
const HEAD_BYTES: usize = 4096;
const BYTES_PER_ZERO: usize = 8;
/// The detector reads this many bytes before the first that is no UTF-8, and `SAMPLE_BYTES` in all.
const CONTEXT_BYTES: usize = 256;
const SAMPLE_BYTES: usize = 1 << 16;
/// Bytes outside ASCII that the detector needs.
const LEAST_TELLING: usize = 4;
const PIECE_BYTES: usize = 1 << 20;

/// How a text was stored, so that it can be written back the same way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TextForm {
    encoding: &'static Encoding,
    marked: bool,
    crlf: bool,
}

impl Default for TextForm {
    fn default() -> Self {
        Self {
            encoding: UTF_8,
            marked: false,
            crlf: false,
        }
    }
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let head = &bytes[..bytes.len().min(HEAD_BYTES)];
    let zeros_from = |start| {
        head.iter()
            .skip(start)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let even = zeros_from(0);
    let odd = zeros_from(1);
    if even.max(odd) * BYTES_PER_ZERO > head.len() {
        return if odd > even { UTF_16LE } else { UTF_16BE };
    }
    let Err(fault) = std::str::from_utf8(bytes) else {
        return UTF_8;
    };
    let sample = &bytes[fault.valid_up_to().saturating_sub(CONTEXT_BYTES)..];
    let sample = &sample[..sample.len().min(SAMPLE_BYTES)];
    // A few accents among plain letters are too little for the detector, and nearly always western.
    if sample
        .windows(3)
        .all(|three| three.iter().any(u8::is_ascii))
        && sample.iter().filter(|b| !b.is_ascii()).count() < LEAST_TELLING
    {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, sample.len() < SAMPLE_BYTES);
    detector.guess(None, Utf8Detection::Deny)
}

fn with_line_feeds(text: &str) -> String {
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into()
    }
}

fn line_of(mark: char, text: &str, earlier_lines: usize) -> usize {
    let sound = text.split(mark).next().unwrap_or("");
    earlier_lines + sound.matches('\n').count() + 1
}

fn no_text_at(text: &str, earlier_lines: usize) -> String {
    format!(
        "line {} holds a NUL byte, so this is not text in a known encoding; save it as UTF-8, or \
         as an xlsx workbook",
        line_of('\0', text, earlier_lines)
    )
}

fn damaged_at(text: &str, earlier_lines: usize, encoding: &'static Encoding) -> String {
    format!(
        "line {} is not valid {} text; save the file again as UTF-8",
        line_of('\u{fffd}', text, earlier_lines),
        encoding.name()
    )
}

/// A long text, decoded a piece at a time so that it is never held twice.
pub struct Pieces<'a> {
    pub form: TextForm,
    /// The bytes still to come.
    pub rest: &'a [u8],
    decoder: Decoder,
    lines: usize,
    /// A piece ended in a carriage return, so a line feed may follow that is no new line.
    is_after_return: bool,
}

impl<'a> Pieces<'a> {
    pub fn of(bytes: &'a [u8]) -> Self {
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
        Self {
            form: TextForm {
                encoding,
                ..TextForm::default()
            },
            rest: &bytes[mark..],
            decoder: encoding.new_decoder_without_bom_handling(),
            lines: 0,
            is_after_return: false,
        }
    }
}

impl Iterator for Pieces<'_> {
    type Item = Result<String, String>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.rest.is_empty() {
            return None;
        }
        let (bytes, rest) = self.rest.split_at(self.rest.len().min(PIECE_BYTES));
        let room = self.decoder.max_utf8_buffer_length(bytes.len());
        let mut text = String::with_capacity(room?);
        self.rest = rest;
        let (_, _, is_damaged) = (self.decoder).decode_to_string(bytes, &mut text, rest.is_empty());
        if text.contains('\0') {
            return Some(Err(no_text_at(&text, self.lines)));
        }
        if is_damaged {
            return Some(Err(damaged_at(&text, self.lines, self.form.encoding)));
        }
        let skipped = usize::from(self.is_after_return && text.starts_with('\n'));
        self.is_after_return = text.ends_with('\r');
        let text = with_line_feeds(&text[skipped..]);
        self.lines += text.matches('\n').count();
        Some(Ok(text))
    }
}

impl TextForm {
    /// The text with `\n` line ends, and the form that it had.
    pub fn decode(bytes: &[u8]) -> Result<(String, Self), String> {
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
        let (text, damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
        if text.contains('\0') {
            return Err(no_text_at(&text, 0));
        }
        if damaged {
            return Err(damaged_at(&text, 0, encoding));
        }
        let form = Self {
            encoding,
            marked: mark > 0,
            crlf: text.contains("\r\n"),
        };
        Ok((with_line_feeds(&text), form))
    }

    /// Says so where the encoding had to be guessed.
    pub fn note(self) -> Option<String> {
        (![UTF_8, UTF_16LE, UTF_16BE].contains(&self.encoding)).then(|| {
            format!(
                "read as {} text; if names look wrong, save it as UTF-8",
                self.encoding.name()
            )
        })
    }

    /// An old single-byte encoding becomes UTF-8, which can hold whatever has been typed since.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let mark = if self.marked { "\u{feff}" } else { "" };
        let text = mark.to_owned()
            + &if self.crlf {
                text.replace('\n', "\r\n")
            } else {
                text.into()
            };
        match self.encoding {
            encoding if encoding == UTF_16LE => {
                text.encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            encoding if encoding == UTF_16BE => {
                text.encode_utf16().flat_map(u16::to_be_bytes).collect()
            }
            _ => text.into_bytes(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_nul_is_refused_at_its_line() {
        let error = TextForm::decode(b"machine,start\nSaw,8:00\nSa\0w,9:00\n").unwrap_err();
        assert!(error.starts_with("line 3 "), "{error}");
    }
}
