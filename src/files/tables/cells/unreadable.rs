//! Why a file that looks like a workbook cannot be read, and what to do about it.

use super::grid::too_large;
use crate::line::text::excerpt;

/// How the files start that spreadsheets wrote before workbooks had containers.
const OLD_KINDS: [(&[u8], &str); 8] = [
    (b"\x09\x00\x04\x00", "an Excel 2 worksheet"),
    (b"\x09\x02\x06\x00", "an Excel 3 worksheet"),
    (b"\x09\x04\x06\x00", "an Excel 4 worksheet"),
    (b"\x09\x08\x08\x00", "a bare Excel 5 worksheet"),
    (b"\x09\x08\x10\x00", "a bare Excel 97 worksheet"),
    (
        b"\x00\x00\x02\x00",
        "a Lotus 1-2-3 or Quattro Pro worksheet",
    ),
    (b"\x00\x00\x1a\x00", "a Lotus 1-2-3 workbook"),
    (b"\xff\x00\x02\x00", "a Microsoft Works spreadsheet"),
];

#[derive(Debug)]
pub enum Unreadable {
    Encrypted,
    /// By an employer's rights management, which no password lifts.
    Restricted,
    Old(&'static str),
    /// A container that holds something else.
    Foreign(&'static str),
    Damaged(String),
}

impl From<String> for Unreadable {
    fn from(cause: String) -> Self {
        Self::Damaged(cause)
    }
}

impl Unreadable {
    pub fn by_age(bytes: &[u8]) -> Option<Self> {
        let kind = OLD_KINDS.iter().find(|(start, _)| bytes.starts_with(start));
        kind.map(|(_, name)| Self::Old(name))
    }

    pub fn in_words(self) -> String {
        match self {
            Self::Encrypted => "this workbook is encrypted with a password; open it in a \
                spreadsheet, and save a copy with no password"
                .into(),
            Self::Restricted => "this workbook is encrypted by rights management or a sensitivity \
                label; open it in a spreadsheet, and save a copy without that protection"
                .into(),
            Self::Old(kind) => format!(
                "this is {kind}, a format too old to be read; open it in a spreadsheet, and save \
                 it as xlsx or CSV"
            ),
            Self::Foreign(kind) => {
                format!("this is {kind}, and no workbook; give its table as an xlsx or CSV file")
            }
            Self::Damaged(cause) if cause == too_large() => cause,
            Self::Damaged(cause) => format!(
                "this workbook cannot be read ({}); save it again as xlsx or CSV",
                excerpt(&cause)
            ),
        }
    }
}
