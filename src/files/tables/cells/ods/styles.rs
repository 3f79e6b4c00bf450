//! The styles of an OpenDocument file's cells, text, rows, columns and tabs.

use std::collections::HashMap;
use std::rc::Rc;

use super::data_styles::DataStyles;
use crate::files::tables::cells::format::Format;
use crate::files::tables::cells::markup::{Piece, Tag};
use crate::files::tables::cells::rich::{Font, Script};
use crate::files::tables::cells::style::is_too_thin;
use crate::line::quantity::split_number;

/// Styles within styles that are followed, which ends a loop among them.
const MOST_ANCESTORS: usize = 8;

#[derive(Default)]
struct Declared {
    parent: Option<String>,
    data_style: Option<String>,
    is_struck: Option<bool>,
    script: Option<Script>,
    is_hidden: Option<bool>,
}

#[derive(Default)]
pub struct Styles {
    all: HashMap<String, Declared>,
    open: Option<String>,
    data_styles: DataStyles,
    /// By the name of a cell's style.
    formats: HashMap<String, Option<Rc<Format>>>,
}

/// As in `super 58%` and `-33% 58%`.
fn script(position: &str) -> Script {
    match split_number(position) {
        ("", word) if word.starts_with("super") => Script::Raised,
        ("", word) if word.starts_with("sub") => Script::Lowered,
        (height, _) => match height.parse::<f64>() {
            Ok(height) if height > 0.0 => Script::Raised,
            Ok(height) if height < 0.0 => Script::Lowered,
            _ => Script::Level,
        },
    }
}

fn is_thin(tag: &Tag, size: &str) -> Option<bool> {
    let length = tag.get(size)?;
    let (size, unit) = split_number(&length);
    let points = match unit {
        "in" => 72.0,
        "cm" => 72.0 / 2.54,
        "mm" => 72.0 / 25.4,
        "pc" => 12.0,
        _ => 1.0,
    };
    Some(is_too_thin(points * size.parse::<f64>().ok()?) && !tag.is_set("use-optimal-row-height"))
}

impl Styles {
    pub fn take(&mut self, piece: &Piece) {
        self.data_styles.take(piece);
        if let Piece::Open("style", tag) = piece {
            self.open = tag.get("name");
            let declared = Declared {
                parent: tag.get("parent-style-name"),
                data_style: tag.get("data-style-name"),
                ..Declared::default()
            };
            self.all
                .extend(self.open.clone().map(|name| (name, declared)));
        }
        let Some(style) = self.open.as_ref().and_then(|name| self.all.get_mut(name)) else {
            return;
        };
        match piece {
            Piece::Open("text-properties", tag) => {
                // LibreOffice gives a cell both of these, and a run of text only one.
                let lines = ["text-line-through-style", "text-line-through-type"];
                let drawn = lines.into_iter().filter_map(|line| tag.get(line));
                style.is_struck = drawn.map(|how| how != "none").min();
                style.script = tag.get("text-position").as_deref().map(script);
            }
            Piece::Open("table-properties", tag) => {
                style.is_hidden = Some(tag.is("display", "false"))
            }
            Piece::Open("table-row-properties", tag) => {
                style.is_hidden = is_thin(tag, "row-height")
            }
            Piece::Open("table-column-properties", tag) => {
                style.is_hidden = is_thin(tag, "column-width");
            }
            Piece::Close("style") => self.open = None,
            _ => {}
        }
    }

    fn inherited<'a, T>(
        &'a self,
        name: Option<&str>,
        property: impl Fn(&'a Declared) -> Option<T>,
    ) -> Option<T> {
        let own = self.all.get(name?);
        std::iter::successors(own, |style| self.all.get(style.parent.as_ref()?))
            .take(MOST_ANCESTORS)
            .find_map(property)
    }

    /// Whether a tab, a row or a column cannot be seen.
    pub fn hide(&self, tag: &Tag) -> bool {
        let name = tag.value("style-name");
        tag.value("visibility").is_some_and(|how| how != "visible")
            || self.inherited(name.as_deref(), |style| style.is_hidden) == Some(true)
    }

    /// What a style makes of the font around it.
    pub fn font(&self, name: Option<&str>, around: Font) -> Font {
        Font {
            is_struck: (self.inherited(name, |it| it.is_struck)).unwrap_or(around.is_struck),
            script: (self.inherited(name, |it| it.script)).unwrap_or(around.script),
        }
    }

    pub fn format(&mut self, name: Option<&str>) -> Option<Rc<Format>> {
        let name = name?;
        if !self.formats.contains_key(name) {
            let data_style = self.inherited(Some(name), |style| style.data_style.as_deref());
            let format = data_style.and_then(|it| self.data_styles.format(it));
            self.formats.insert(name.into(), format.map(Rc::new));
        }
        self.formats[name].clone()
    }
}
