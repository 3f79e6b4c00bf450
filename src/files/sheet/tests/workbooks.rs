//! Makes small workbooks for the tests, and shows what was read from them.

use std::io::{Cursor, Write};
use std::path::Path;

use crate::files::Source;
use crate::files::sheet::Hints;
use crate::files::tables::cells::{Grid, Row, of_workbook};

pub fn data(name: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/formats");
    std::fs::read(folder.join(name)).unwrap()
}

#[track_caller]
pub fn refusal(bytes: &[u8]) -> String {
    let source = Source::of_bytes("a.xls".as_ref(), bytes.into(), &Hints::default(), &mut None);
    source.unwrap_err().to_string()
}

/// The cells of each row, with `~` before one that is struck through.
pub fn texts(grid: &Grid) -> String {
    let row = |row: Row| {
        let cells = row
            .cells()
            .map(|it| ["", "~"][usize::from(it.is_struck)].to_owned() + it.text);
        Vec::from_iter(cells).join("|")
    };
    Vec::from_iter(grid.rows().map(row)).join("\n")
}

pub fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        let options = zip::write::SimpleFileOptions::default();
        archive.start_file(*name, options).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A workbook of one tab whose parts have odd names. Style 1 is struck, and style 2 is a clock.
pub fn xlsx(tab: &str) -> Vec<u8> {
    let link =
        |id, kind, target| format!("<Relationship Id='{id}' Type='x/{kind}' Target='{target}'/>");
    let links =
        link("a", "worksheet", "../Tabs/./My%20Tab.xml") + &link("b", "styles", "/looks.xml");
    zipped(&[
        (
            "_rels\\.rels",
            &link("a", "officeDocument", "/Book/main.xml"),
        ),
        ("book/MAIN.xml", "<x:sheet name='Line' r:id='a'/>"),
        ("/book/_rels/main.xml.rels", &links),
        (
            "looks.xml",
            "<fonts><font><strike val='0'/></font><font><strike/></font></fonts>\
             <cellXfs><xf/><xf fontId='1'/><xf numFmtId='21'/></cellXfs>\
             <dxfs><dxf><font><b/></font></dxf><dxf><font><strike/></font></dxf></dxfs>",
        ),
        ("tabs\\my tab.xml", tab),
    ])
}

pub fn ods(styles: &str, cells: &str) -> Grid {
    let content = format!("{styles}<table name='Line'><table-row>{cells}</table-row></table>");
    of_workbook(&zipped(&[("content.xml", &content)]), false)
        .unwrap()
        .remove(0)
}
