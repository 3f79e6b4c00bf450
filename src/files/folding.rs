//! A large line file with its bulk folded away. A TOML parser takes some hundred bytes for each
//! number or line, so it is shown a marked comment in the place of each long stretch of them.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use toml_edit::{Array, Value};

use super::blocks::comments_in;
use super::bulk::{Bulk, List, Stretch};
use crate::line::quantity::Scale;
use crate::line::text::joined;

/// A shorter text is parsed as it is.
pub const LARGE_BYTES: usize = 500_000;
/// It starts a stand-in, and the stretch's hash follows in so many digits.
const MARK: &str = "#\u{fdd0}";
const HASH_DIGITS: usize = 16;

fn stand_in(stretch: &str) -> String {
    let mut hasher = DefaultHasher::new();
    stretch.hash(&mut hasher);
    format!("{MARK}{:0HASH_DIGITS$x}", hasher.finish())
}

/// A list as it was read.
#[derive(Clone, Debug)]
pub struct Times {
    pub scale: Scale,
    pub values: Arc<[f64]>,
}

pub struct Fold {
    /// Its stand-in, in the folded text.
    at: Range<usize>,
    stretch: Stretch,
    /// A list is read once, however many options and edits change its station.
    pub times: RefCell<Option<Times>>,
}

impl Fold {
    /// Of the original text.
    pub fn pieces(&self) -> &[Range<usize>] {
        self.stretch.list.as_ref().map_or(&[], |list| &list.pieces)
    }

    pub fn items(&self) -> usize {
        self.stretch.list.as_ref().map_or(0, |list| list.items)
    }
}

pub struct Folded<'a> {
    pub original: &'a str,
    /// It ends at the excess, if there is one.
    pub text: Cow<'a, str>,
    /// Where the original has more than may be left unfolded.
    pub excess: Option<usize>,
    folds: Vec<Fold>,
}

impl<'a> Folded<'a> {
    pub fn of(original: &'a str) -> Self {
        let Bulk { stretches, excess } = match original.len() {
            ..LARGE_BYTES => Bulk::default(),
            _ => Bulk::of(original),
        };
        let (mut text, mut folds, mut done) = (String::new(), Vec::new(), 0);
        for stretch in stretches {
            text += &original[done..stretch.range.start];
            let start = text.len();
            text += &stand_in(&original[stretch.range.clone()]);
            text.extend(stretch.list.as_ref().map(|_| '\n'));
            done = stretch.range.end;
            folds.push(Fold {
                at: start..text.len(),
                stretch,
                times: RefCell::default(),
            });
        }
        let rest = &original[done..excess.unwrap_or(original.len())];
        Self {
            original,
            text: if folds.is_empty() {
                rest.into()
            } else {
                (text + rest).into()
            },
            excess,
            folds,
        }
    }

    /// Where an offset into the folded text is in the original.
    pub fn original_offset(&self, offset: usize) -> usize {
        let before = &self.folds[..self.folds.partition_point(|fold| fold.at.start < offset)];
        before.last().map_or(offset, |fold| {
            fold.stretch.range.end + offset.saturating_sub(fold.at.end)
        })
    }

    /// The fold of the list whose bracket is at this offset of the folded text.
    pub fn list_at(&self, bracket: usize) -> Option<&Fold> {
        let found = self
            .folds
            .binary_search_by_key(&(bracket + 1), |fold| fold.at.start);
        found.ok().map(|index| &self.folds[index])
    }

    fn stand_in_of(&self, fold: &Fold) -> &str {
        self.text[fold.at.clone()].trim_end()
    }

    /// Takes over the lists that were read before an edit, and that it left as they were.
    pub fn recall(&self, earlier: &Folds) {
        for fold in &self.folds {
            let hidden = earlier.0.get(self.stand_in_of(fold));
            fold.times.replace(hidden.and_then(|it| it.times.clone()));
        }
    }

    /// Shares its text with the earlier ones where it can.
    pub fn folds(&self, earlier: &Folds) -> Folds {
        let hidden = |fold: &Fold| {
            let stand_in = self.stand_in_of(fold);
            let shared = earlier.0.get(stand_in).map(|it| Arc::clone(&it.text));
            let hidden = Hidden {
                text: shared.unwrap_or_else(|| self.original[fold.stretch.range.clone()].into()),
                items: fold.stretch.list.as_ref().map(|List { items, .. }| *items),
                times: fold.times.borrow().clone(),
            };
            (stand_in.to_owned(), hidden)
        };
        Folds(self.folds.iter().map(hidden).collect())
    }
}

#[derive(Clone, Debug)]
pub struct Hidden {
    pub text: Arc<str>,
    /// Of a list.
    pub items: Option<usize>,
    times: Option<Times>,
}

/// What each stand-in stands for, wherever an edit has moved it.
#[derive(Clone, Debug, Default)]
pub struct Folds(HashMap<String, Hidden>);

impl Folds {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add(&mut self, other: &Self) {
        self.0.extend(other.0.clone());
    }

    /// A list of these values, folded if it is large.
    pub fn list(&mut self, values: impl ExactSizeIterator<Item = Value>) -> Value {
        let items = Some(values.len());
        let mut text = joined(values.map(|value| value.to_string()), ", ");
        if text.len() >= LARGE_BYTES {
            let stand_in = stand_in(&text);
            let text = std::mem::replace(&mut text, format!("{stand_in}\n")).into();
            self.0.insert(
                stand_in,
                Hidden {
                    text,
                    items,
                    times: None,
                },
            );
        }
        format!("[{text}]").parse().unwrap_or(Array::new().into())
    }

    /// What a value stands for, if it is a folded list.
    pub fn behind(&self, value: &Value) -> Option<&Hidden> {
        self.0
            .get(value.as_array()?.trailing().as_str()?.trim_end())
    }

    /// A list that was deleted leaves only its comments, as it would unfolded.
    pub fn unfold(&self, folded: String) -> String {
        if self.is_empty() {
            return folded;
        }
        let mut text = String::new();
        let mut rest = folded.as_str();
        while let Some(start) = rest.find(MARK) {
            text += &rest[..start];
            rest = &rest[start..];
            let stand_in = rest.get(..MARK.len() + HASH_DIGITS);
            let Some((stand_in, hidden)) = stand_in.and_then(|it| self.0.get_key_value(it)) else {
                text += MARK;
                rest = &rest[MARK.len()..];
                continue;
            };
            rest = &rest[stand_in.len()..];
            if hidden.items.is_some() {
                rest = rest.strip_prefix('\n').unwrap_or(rest);
            }
            if hidden.items.is_none() || text.ends_with('[') {
                // The usual doubling would take twice the file's size.
                text.reserve(hidden.text.len() + rest.len());
                text += &hidden.text;
            } else {
                text.extend(comments_in(&hidden.text).flat_map(|comment| [comment, "\n"]));
            }
        }
        text + rest
    }
}
