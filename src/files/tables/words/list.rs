//! Lists of words to look for in a text, whatever its case and accents.

use std::sync::OnceLock;

use super::lexicon::{Section, entries};
use super::wording::{is_unspaced, words};

/// A text's words, each between spaces.
#[derive(Clone, Debug, Default)]
pub struct Text(String);

/// One of the vocabulary's lists.
pub struct List {
    section: Section,
    name: &'static str,
    patterns: OnceLock<Vec<String>>,
}

/// As in `OEECategory`.
fn with_acronyms_apart(text: &str) -> String {
    let letters: Vec<char> = text.chars().collect();
    let mut apart = String::new();
    for (index, &letter) in letters.iter().enumerate() {
        let is_capital = |back: usize| {
            index
                .checked_sub(back)
                .is_some_and(|at| letters[at].is_uppercase())
        };
        let starts_a_word = letters
            .get(index + 1..index + 3)
            .is_some_and(|next| next.iter().all(|c| c.is_lowercase()));
        apart.extend((starts_a_word && (0..3).all(is_capital)).then_some(' '));
        apart.push(letter);
    }
    apart
}

impl Text {
    pub fn of(text: &str) -> Self {
        let mut spaced = String::from(" ");
        for word in words(&with_acronyms_apart(text)) {
            let mut was_digit = None;
            for c in word.chars() {
                if was_digit.replace(c.is_ascii_digit()) == Some(!c.is_ascii_digit()) {
                    spaced.push(' ');
                }
                spaced.push(c);
            }
            spaced.push(' ');
        }
        Self(spaced)
    }

    /// Its words and its numbers.
    pub fn pieces(&self) -> impl Iterator<Item = &str> {
        self.0.split_whitespace()
    }

    /// Those that are no number and no single letter.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        let is_word = |word: &&str| word.len() > 1 && word.starts_with(char::is_alphabetic);
        self.0.split(' ').filter(is_word)
    }

    pub fn has(&self, list: &List) -> bool {
        list.patterns().any(|pattern| self.0.contains(pattern))
    }

    /// Whether it has a word of the first list, and none outside both.
    pub fn is_only(&self, list: &List, beside: &List) -> bool {
        let mut rest = self.0.clone();
        for pattern in list.patterns().chain(beside.patterns()) {
            while let Some(at) = rest.find(pattern) {
                if pattern.starts_with(is_unspaced) {
                    rest.replace_range(at..at + pattern.len(), " ");
                    continue;
                }
                let end = at + pattern.trim_end().len();
                let end = end + rest[end..].find(' ').unwrap_or(0);
                let start = rest[..at + usize::from(pattern.starts_with(' '))].rfind(' ');
                rest.replace_range(start.unwrap_or(0)..end, "");
            }
        }
        self.has(list) && Self(rest).words().next().is_none()
    }
}

impl List {
    pub const fn of_headings(name: &'static str) -> Self {
        Self::of(Section::Headings, name)
    }

    pub const fn of_reasons(name: &'static str) -> Self {
        Self::of(Section::Reasons, name)
    }

    const fn of(section: Section, name: &'static str) -> Self {
        Self {
            section,
            name,
            patterns: OnceLock::new(),
        }
    }

    fn patterns(&self) -> impl Iterator<Item = &str> {
        let pattern = |entry: &str| {
            let entry_text = Text::of(entry).0;
            let is_unspaced = entry_text.trim().starts_with(is_unspaced);
            let edge = |is_open: bool| if is_open || is_unspaced { "" } else { " " };
            let [before, after] = [entry.starts_with('*'), entry.ends_with('*')].map(edge);
            format!("{before}{}{after}", entry_text.trim())
        };
        let all = || entries(self.section, self.name).map(pattern).collect();
        self.patterns.get_or_init(all).iter().map(String::as_str)
    }
}
