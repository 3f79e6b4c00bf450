//! Workbooks that are encrypted, too old, damaged or no workbook at all.

use std::io::{Cursor, Write};

use super::workbooks::{data, refusal, xlsx, zipped};

#[test]
fn a_workbook_that_cannot_be_read_is_named_for_what_it_is() {
    let compound = |name: &str, bytes: &[u8]| {
        let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
        file.create_stream(name).unwrap().write_all(bytes).unwrap();
        file.into_inner().into_inner()
    };
    let manifest = ("META-INF/manifest.xml", "<manifest:encryption-data/>");
    for (bytes, words) in [
        (data("encrypted.xlsx"), "encrypted with a password"),
        (
            compound("Workbook", b"\x09\x08\x02\0\0\x06\x2f\0\0\0"),
            "encrypted with a password",
        ),
        (
            zipped(&[manifest, ("content.xml", "?")]),
            "encrypted with a password",
        ),
        (compound("\u{9}DRMContent", b"?"), "rights management"),
        (
            b"\x09\0\x04\0\x02\0\x10\0".into(),
            "Excel 2 worksheet, a format too old",
        ),
        (
            b"\x09\x04\x06\0\0\0\x10\0".into(),
            "Excel 4 worksheet, a format too old",
        ),
        (b"\0\0\x02\0\x06\x04".into(), "Lotus 1-2-3"),
        (zipped(&[("word/document.xml", "")]), "a Word document"),
        (
            zipped(&[("line.csv", "")]),
            "a zip archive, and no workbook",
        ),
        (xlsx("<row><c><v>4"), "cut short"),
        (xlsx("<c t='s'><v>4</v></c>"), "cell A1 has lost its text"),
    ] {
        let refusal = refusal(&bytes);
        assert!(refusal.contains(words), "{refusal}");
    }
}
