//! Text whose font changes within a cell, and what a person reads of it.

use super::address::Address;
use super::grid::{Grid, Kind};
use super::remark::Remark;

/// Symbols after which a small 2 is a square, and no footnote.
const SQUARED: [&str; 12] = [
    "c", "cv", "cov", "sd", "σ", "s", "sec", "min", "h", "m", "cm", "mm",
];
/// What people put between a struck value and its successor.
const ARROWS: [&str; 7] = ["-->", "->", "=>", "→", "⇒", "/", ">"];
/// A cell of more runs is no value or name, and only its start is kept.
const MOST_RUNS: usize = 1_000;

/// What a font says of the meaning of its text.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Font {
    pub is_struck: bool,
    pub script: Script,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Script {
    #[default]
    Level,
    Raised,
    Lowered,
}

#[derive(Clone, Copy, Debug)]
struct Change {
    /// The byte of the text from which it holds.
    from: usize,
    /// `None` for the cell's own.
    font: Option<Font>,
}

#[derive(Clone, Debug, Default)]
pub struct Rich {
    text: String,
    changes: Vec<Change>,
}

#[derive(Clone, Copy)]
struct Run<'a> {
    text: &'a str,
    font: Font,
}

impl Run<'_> {
    fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }

    /// As `1`, `a)` and `*` are. The `st` of `1st` and the `o` of `No` belong to their words.
    fn is_a_mark_after(&self, before: &str) -> bool {
        let mut words = self.text.split(|c: char| !c.is_alphabetic());
        let is_short = words.all(|word| word.chars().count() <= 1);
        let follows_a_digit = before.trim_end().ends_with(char::is_numeric);
        match self.font.script {
            Script::Level => false,
            Script::Raised => is_short && (follows_a_digit || self.text != "o"),
            Script::Lowered => is_short && follows_a_digit,
        }
    }

    fn is_a_square_after(&self, before: &str) -> bool {
        let symbol = before.rsplit(|c: char| !c.is_alphabetic()).next();
        let head = &before[..before.len() - symbol.map_or(0, str::len)];
        self.font.script == Script::Raised
            && self.text.trim() == "2"
            && symbol.is_some_and(|it| SQUARED.contains(&it.to_lowercase().as_str()))
            // The 2 after `42 s` is a footnote's.
            && !head.trim_end().ends_with(char::is_numeric)
    }
}

impl From<String> for Rich {
    fn from(text: String) -> Self {
        Self {
            text,
            changes: Vec::new(),
        }
    }
}

impl Rich {
    /// All of it, whatever its fonts.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.changes.clear();
    }

    /// With no font, the text has its cell's.
    pub fn push(&mut self, text: &str, font: Option<Font>) {
        if !text.is_empty() && self.changes.last().and_then(|last| last.font) != font {
            let from = self.text.len();
            self.changes.push(Change { from, font });
        }
        self.text.push_str(text);
    }

    fn runs(&self, own: Font) -> impl Iterator<Item = Run<'_>> {
        let start = Change {
            from: 0,
            font: None,
        };
        let ends = self.changes.iter().map(|next| next.from);
        let changes = std::iter::once(start).chain(self.changes.iter().copied());
        changes
            .zip(ends.chain([self.text.len()]))
            .map(move |(change, end)| Run {
                text: &self.text[change.from..end],
                font: change.font.unwrap_or(own),
            })
    }

    fn is_all(&self, own: Font, test: impl Fn(Font) -> bool) -> bool {
        let mut runs = self.runs(own).filter(|run| !run.is_blank()).peekable();
        match runs.peek() {
            Some(_) => runs.all(|run| test(run.font)),
            None => test(own),
        }
    }

    pub fn is_struck(&self, own: Font) -> bool {
        self.is_all(own, |font| font.is_struck)
    }

    /// `own` is the font of the cell.
    pub fn put(&self, grid: &mut Grid, at: Address, own: Font) {
        if self.changes.is_empty() || self.is_struck(own) {
            return grid.push(at, &self.text, Kind::Text, self.is_struck(own));
        }
        let is_all_small = self.is_all(own, |font| font.script != Script::Level);
        let mut seen = String::new();
        let mut has_struck = false;
        let mut has_mark = false;
        for run in self.runs(own).take(MOST_RUNS) {
            match run {
                _ if run.is_blank() => seen += run.text,
                _ if run.font.is_struck => has_struck = true,
                _ if run.is_a_square_after(&seen) => seen.push('²'),
                _ if !is_all_small && run.is_a_mark_after(&seen) => has_mark = true,
                _ => seen += run.text,
            }
        }
        let mut seen = seen.trim();
        if has_struck {
            let after_arrow = ARROWS.iter().find_map(|arrow| seen.strip_prefix(arrow));
            seen = after_arrow.unwrap_or(seen);
            // What is left is a word on the struck text, such as `(removed)`, and no successor.
            let is_aside = seen.starts_with('(') && !seen.contains(char::is_numeric);
            if is_aside || !seen.contains(char::is_alphanumeric) && !seen.contains(['-', '–']) {
                return grid.push(at, &self.text, Kind::Text, true);
            }
            grid.remark(at, Remark::StruckRun);
        }
        if has_mark {
            grid.remark(at, Remark::RaisedMark);
        }
        grid.push(at, seen, Kind::Text, false);
    }
}
