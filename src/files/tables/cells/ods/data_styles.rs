//! OpenDocument's number formats, put into the codes that Excel has for them.

use std::collections::HashMap;

use crate::files::tables::cells::format::{Condition, Format};
use crate::files::tables::cells::markup::{Piece, Tag};

/// Whole digits that a code is given, among which embedded text finds its place.
const DIGITS: usize = 20;

/// A style that stands in for another, for some numbers.
struct Map {
    condition: Option<Condition>,
    style: String,
}

#[derive(Default)]
struct DataStyle {
    code: String,
    maps: Vec<Map>,
    is_percentage: bool,
    /// Its first field goes past 24 hours or 60 minutes.
    is_elapsed: bool,
}

/// Where the text that is being read goes.
#[derive(Clone, Copy)]
enum Place {
    End,
    Currency,
    /// Before so many of the whole digits.
    Embedded(usize),
}

#[derive(Default)]
pub struct DataStyles {
    all: HashMap<String, DataStyle>,
    open: Option<String>,
    place: Option<Place>,
    text: String,
    /// The text before each whole digit of the number being read, from the right.
    embedded: [String; DIGITS],
    commas: usize,
}

fn is_data_style(name: &str) -> bool {
    let kind = name.strip_suffix("-style");
    kind.is_some_and(|it| {
        ["number", "currency", "percentage", "time", "date", "text"].contains(&it)
    })
}

fn escaped(text: &str) -> String {
    text.chars().flat_map(|c| ['\\', c]).collect()
}

impl DataStyle {
    fn add_field(&mut self, letter: char) {
        self.code += &match std::mem::take(&mut self.is_elapsed) {
            true => format!("[{letter}]"),
            false => letter.into(),
        };
    }

    fn open(&mut self, name: &str, tag: &Tag) {
        match name {
            "scientific-number" | "fraction" => self.code.push('0'),
            "text-content" => self.code.push('@'),
            "year" | "month" | "day" | "day-of-week" => self.code.push('d'),
            "hours" => self.add_field('h'),
            "minutes" => self.add_field('m'),
            "seconds" => self.add_field('s'),
            "map" => self.maps.extend(tag.get("apply-style-name").map(|style| {
                let condition = tag.get("condition").unwrap_or_default();
                let condition = Condition::parse(condition.trim_start_matches("value()").trim());
                Map { condition, style }
            })),
            _ => {}
        }
    }
}

impl DataStyles {
    pub fn take(&mut self, piece: &Piece) {
        if let Piece::Open(name, tag) = piece
            && is_data_style(name)
        {
            self.open = tag.get("name");
            let style = DataStyle {
                is_percentage: *name == "percentage-style",
                is_elapsed: tag.is("truncate-on-overflow", "false"),
                ..DataStyle::default()
            };
            self.all.extend(self.open.clone().map(|name| (name, style)));
        }
        let Some(style) = self.open.as_ref().and_then(|name| self.all.get_mut(name)) else {
            return;
        };
        match piece {
            Piece::Open("text", _) => self.place = Some(Place::End),
            Piece::Open("currency-symbol", _) => self.place = Some(Place::Currency),
            Piece::Open("embedded-text", tag) => {
                self.place = tag.count("position").map(|it| Place::Embedded(it as usize));
            }
            Piece::Open("number", tag) => {
                let factor = tag.size("display-factor").unwrap_or(1.0);
                self.commas = usize::from(factor.log(1e3).round() as u8);
            }
            Piece::Open(name, tag) => style.open(name, tag),
            Piece::Text(text) if self.place.is_some() => self.text += text,
            Piece::Close("number") => {
                for text in std::mem::take(&mut self.embedded).iter().rev() {
                    style.code += &format!("0{text}");
                }
                style.code += &",".repeat(self.commas);
                style.code.extend(style.is_percentage.then_some('%'));
            }
            Piece::Close(name) if is_data_style(name) => self.open = None,
            Piece::Close(_) => {
                let text = std::mem::take(&mut self.text);
                match self.place.take() {
                    Some(Place::End) => style.code += &escaped(&text),
                    Some(Place::Currency) => style.code += &format!("[${text}]"),
                    Some(Place::Embedded(digits @ ..DIGITS)) => {
                        self.embedded[digits] += &escaped(&text)
                    }
                    _ => {}
                }
            }
            Piece::Text(_) => {}
        }
    }

    pub fn format(&self, name: &str) -> Option<Format> {
        let own = self.all.get(name)?;
        let mut format = Format::default();
        for Map { condition, style } in &own.maps {
            if let Some(style) = self.all.get(style).filter(|_| condition.is_some()) {
                format.add_section(*condition, &style.code);
            }
        }
        format.add_section(None, &own.code);
        Some(format)
    }
}
