//! A workbook's texts, whether they are shared or stand in their cells.

use super::styles::change_font;
use crate::files::tables::cells::grid::{MOST_BYTES, too_large};
use crate::files::tables::cells::markup::{Piece, walk};
use crate::files::tables::cells::rich::{Font, Rich};

/// The element that spells out how Japanese text is said, and is no part of it.
pub const PHONETICS: &str = "rPh";

/// Excel writes a control character as in `_x000D_`.
pub fn unescaped(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((before, after)) = rest.split_once("_x") {
        let escape = after.split_at_checked(4).and_then(|(code, after)| {
            let character = char::from_u32(u32::from_str_radix(code, 16).ok()?)?;
            Some((character, after.strip_prefix('_')?))
        });
        plain += before;
        match escape {
            Some((character, _)) => plain.push(character),
            None => plain += "_x",
        }
        rest = escape.map_or(after, |(_, after)| after);
    }
    plain + rest
}

/// Gathers the runs of one text.
#[derive(Default)]
pub struct Runs {
    pub whole: Rich,
    /// `None` for a run that has the font of its cell.
    font: Option<Font>,
    text: Option<String>,
}

impl Runs {
    pub fn take(&mut self, piece: &Piece) {
        match (piece, &mut self.font) {
            (Piece::Open("rPr", _), font) => *font = Some(Font::default()),
            (Piece::Close("r"), font) => *font = None,
            (Piece::Open("t", _), _) => self.text = Some(String::new()),
            (Piece::Open(name, tag), Some(font)) => change_font(font, name, tag),
            (Piece::Text(more), _) => self.text.iter_mut().for_each(|text| *text += more),
            (Piece::Close("t"), font) => {
                let text = self.text.take().unwrap_or_default();
                self.whole.push(&unescaped(&text), *font);
            }
            _ => {}
        }
    }
}

pub fn read(xml: &str) -> Result<Vec<Rich>, String> {
    let mut all = Vec::new();
    let mut runs = Runs::default();
    walk(
        xml,
        |name| name == PHONETICS,
        |piece| {
            match piece {
                Piece::Close("si") if size_of_val(&all[..]) as u64 > MOST_BYTES => {
                    return Err(too_large());
                }
                Piece::Close("si") => all.push(std::mem::take(&mut runs.whole)),
                piece => runs.take(&piece),
            }
            Ok(())
        },
    )?;
    Ok(all)
}
