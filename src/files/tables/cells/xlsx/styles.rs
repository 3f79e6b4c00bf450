//! The formats and fonts that a workbook's cells refer to.

use std::collections::HashMap;
use std::rc::Rc;

use crate::files::tables::cells::format::Format;
use crate::files::tables::cells::markup::{Piece, Tag, walk};
use crate::files::tables::cells::rich::{Font, Script};
use crate::files::tables::cells::style::Style;

/// Takes in one of the tags that describe a font.
pub fn change_font(font: &mut Font, name: &str, tag: &Tag) {
    match (name, tag.value("val").as_deref()) {
        ("strike", value) => font.is_struck = !matches!(value, Some("0" | "false")),
        ("vertAlign", Some("superscript")) => font.script = Script::Raised,
        ("vertAlign", Some("subscript")) => font.script = Script::Lowered,
        _ => {}
    }
}

#[derive(Default)]
pub struct Styles {
    pub of_cells: Vec<Style>,
    /// For each style of conditional formatting, whether it changes what a cell seems to say.
    pub are_telling: Vec<bool>,
}

#[derive(Default)]
struct Reader {
    /// The list that is being read, such as `fonts`.
    list: String,
    formats: HashMap<u32, Rc<Format>>,
    fonts: Vec<Font>,
    /// The named styles, whose format and font a cell has unless it names its own.
    parents: Vec<Style>,
    styles: Styles,
}

impl Reader {
    fn style(&mut self, tag: &Tag) -> Style {
        let parent = tag
            .count("xfId")
            .and_then(|id| self.parents.get(id as usize));
        let mut style = parent.cloned().unwrap_or_default();
        if let Some(id) = tag.count("numFmtId") {
            let format = self.formats.entry(id);
            style.format = format
                .or_insert_with(|| Format::built_in(id).into())
                .clone();
        }
        let font = tag
            .count("fontId")
            .and_then(|id| self.fonts.get(id as usize));
        style.font = font.copied().unwrap_or(style.font);
        style
    }

    fn open(&mut self, name: &str, tag: &Tag) {
        match (self.list.as_str(), name) {
            (_, "numFmts" | "fonts" | "cellStyleXfs" | "cellXfs" | "dxfs") => {
                self.list = name.into()
            }
            ("numFmts", "numFmt") => {
                let format = tag
                    .value("formatCode")
                    .map(|code| Format::parse(&code).into());
                self.formats.extend(tag.count("numFmtId").zip(format));
            }
            ("fonts", "font") => self.fonts.push(Font::default()),
            ("fonts", _) => {
                (self.fonts.last_mut().into_iter()).for_each(|it| change_font(it, name, tag))
            }
            ("cellStyleXfs", "xf") => {
                let style = self.style(tag);
                self.parents.push(style);
            }
            ("cellXfs", "xf") => {
                let style = self.style(tag);
                self.styles.of_cells.push(style);
            }
            ("dxfs", "dxf") => self.styles.are_telling.push(false),
            ("dxfs", _) => {
                let mut font = Font::default();
                change_font(&mut font, name, tag);
                if let Some(is_telling) = self.styles.are_telling.last_mut() {
                    *is_telling |= font.is_struck || name == "numFmt";
                }
            }
            _ => {}
        }
    }
}

pub fn read(xml: &str) -> Result<Styles, String> {
    let mut reader = Reader::default();
    // Each `Choice` has a `Fallback` that says the same, and must not be counted twice.
    let is_skipped = |name: &str| matches!(name, "Choice" | "extLst");
    walk(xml, is_skipped, |piece| {
        if let Piece::Open(name, tag) = piece {
            reader.open(name, tag);
        }
        Ok(())
    })?;
    Ok(reader.styles)
}
