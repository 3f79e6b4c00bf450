//! A text as the ideas that its words stand for.

use std::collections::HashMap;
use std::sync::LazyLock;

use strum::IntoEnumIterator;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::idea::Idea;
use super::lexicon::{Section, entries};
use crate::line::text::first_chars;

/// Characters of a text that are split into words.
const MOST_CHARACTERS: usize = 80;
/// A shorter word stands inside too many others by chance.
const LEAST_IN_A_COMPOUND: usize = 3;
/// A word's stem keeps this many letters when it loses an ending.
const LEAST_STEM: usize = 3;
/// Plurals, cases, and the letters that join a compound.
const ENDINGS: [&str; 12] = ["", "s", "es", "e", "n", "en", "er", "r", "a", "o", "y", "i"];
/// Compounds that end so are times, whatever comes first.
const TIME_ENDINGS: [&str; 5] = ["zeit", "zeiten", "dauer", "tijd", "time"];

/// Ideas whose words are seldom the start of an unrelated one, if they have this many letters.
const TELLING: [Idea; 14] = [
    Idea::Cycle,
    Idea::Buffer,
    Idea::Scrap,
    Idea::Availability,
    Idea::Stop,
    Idea::Repair,
    Idea::Overhead,
    Idea::Spread,
    Idea::Distribution,
    Idea::Physical,
    Idea::People,
    Idea::Machine,
    Idea::Station,
    Idea::Mean,
];
const LEAST_TELLING: usize = 5;
const LEAST_ABBREVIATION: usize = 4;

/// Chinese, Japanese and Korean, which need no space between words.
pub fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{1100}'..='\u{11ff}' | '\u{3040}'..='\u{9fff}')
}

/// Lower case and without accents, split at punctuation and at the humps of camelCase.
pub fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut last = ' ';
    for c in first_chars(text, MOST_CHARACTERS).nfkd() {
        if is_combining_mark(c) {
            continue;
        }
        if (last.is_lowercase() && c.is_uppercase()) || is_unspaced(last) != is_unspaced(c) {
            spaced.push(' ');
        }
        last = c;
        match c {
            'ß' => spaced.push_str("ss"),
            'ł' | 'Ł' => spaced.push('l'),
            'ı' => spaced.push('i'),
            '°' if spaced.ends_with('n') => spaced.push('o'),
            _ => spaced.extend(c.to_lowercase()),
        }
    }
    let words = spaced.split(|c: char| !c.is_alphanumeric() && c != '#');
    words
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

/// The words of a phrase stand here with a space between them.
static LEXICON: LazyLock<HashMap<String, Vec<Idea>>> = LazyLock::new(|| {
    let mut lexicon: HashMap<String, Vec<Idea>> = HashMap::new();
    for idea in Idea::iter() {
        for entry in entries(Section::Ideas, idea.into()) {
            lexicon
                .entry(words(entry).join(" "))
                .or_default()
                .push(idea);
        }
    }
    lexicon
});

fn inflected(word: &str) -> Option<&'static [Idea]> {
    ENDINGS.iter().find_map(|ending| {
        let stem = word.strip_suffix(ending)?;
        let is_long =
            ending.is_empty() || stem.chars().count() >= LEAST_STEM + usize::from(*ending != "s");
        LEXICON.get(stem).filter(|_| is_long).map(Vec::as_slice)
    })
}

/// A word that is wholly made of known ones, as `Stillstandszeit` and `LOTNAME` are.
fn compound(word: &str) -> Option<Vec<Idea>> {
    let is_part = |ideas: &&[Idea]| !ideas.contains(&Idea::Filler);
    if let Some(ideas) = inflected(word).filter(is_part) {
        return Some(ideas.into());
    }
    // One split is enough for most, and trying every split of a long word would be slow.
    let mut heads = word.char_indices().rev().filter_map(|(at, _)| {
        let (head, tail) = word.split_at(at);
        let ideas = inflected(head).filter(is_part)?;
        (head.chars().count() >= LEAST_IN_A_COMPOUND).then_some((ideas, tail))
    });
    let with_tail = |(ideas, tail): (&[Idea], &str)| {
        let is_long = tail.chars().count() >= LEAST_IN_A_COMPOUND || matches!(tail, "id" | "nr");
        Some([ideas, &compound(tail).filter(|_| is_long)?].concat())
    };
    heads.by_ref().take(LEAST_IN_A_COMPOUND).find_map(with_tail)
}

/// The long word that an unknown compound or inflection starts with, as in `Bufferplaatsen`.
fn known_start(word: &str) -> Option<Vec<Idea>> {
    let mut starts = word
        .char_indices()
        .skip(LEAST_TELLING)
        .map(|(at, _)| &word[..at]);
    let is_telling = |ideas: &&Vec<Idea>| ideas.iter().all(|idea| TELLING.contains(idea));
    starts
        .find_map(|start| LEXICON.get(start).filter(is_telling))
        .cloned()
}

/// The one idea whose words start so, for a word that a full stop cuts short, as `Masch.` is.
fn abbreviated(word: &str, text: &str) -> Option<Idea> {
    let is_cut = || {
        let pieces = first_chars(text, MOST_CHARACTERS).rsplit('.').skip(1);
        pieces
            .map(words)
            .any(|words| words.last().is_some_and(|last| last == word))
    };
    if word.len() < LEAST_ABBREVIATION || !is_cut() {
        return None;
    }
    let longer = LEXICON.iter().filter(|(known, _)| known.starts_with(word));
    let mut ideas = longer.flat_map(|(_, ideas)| ideas.iter().copied());
    let first = ideas.next()?;
    (TELLING.contains(&first) && ideas.all(|idea| idea == first)).then_some(first)
}

#[derive(Clone, Debug, Default)]
pub struct Wording {
    /// For each word that is known, the ideas that it may stand for.
    known: Vec<Vec<Idea>>,
    /// Words that are not, numbers among them.
    pub unknown: usize,
}

impl Wording {
    pub fn of(text: &str) -> Self {
        let words = words(text);
        let mut wording = Self::default();
        let mut rest = words.as_slice();
        while let [word, after @ ..] = rest {
            let pair = after
                .first()
                .and_then(|next| LEXICON.get(&format!("{word} {next}")));
            match pair {
                Some(ideas) => wording.known.push(ideas.clone()),
                None if word.starts_with(is_unspaced) => wording.add_unspaced(word),
                None => wording.add(word, text),
            }
            rest = &after[usize::from(pair.is_some())..];
        }
        // A letter or a particle is a filler between words, and a name at the end: `Line A`.
        if words.len() > 1 && words.last().is_some_and(|last| last == "a" || last == "d") {
            wording.unknown += 1;
        }
        wording.known.retain(|ideas| ideas != &[Idea::Filler]);
        wording
    }

    fn add(&mut self, word: &str, text: &str) {
        let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
        self.unknown += usize::from(stem.len() < word.len() && !stem.is_empty());
        if let Some(ideas) = inflected(stem) {
            self.known.push(ideas.into());
        } else if let Some(ideas) = compound(stem) {
            self.known.extend(ideas.into_iter().map(|idea| vec![idea]));
        } else if let Some(idea) = abbreviated(word, text) {
            self.known.push(vec![idea]);
        } else {
            self.unknown += 1;
            self.known.extend(known_start(stem));
            if TIME_ENDINGS.iter().any(|ending| stem.ends_with(ending)) {
                self.known.push(vec![Idea::Time]);
            }
        }
    }

    /// Takes the longest known word at each place.
    fn add_unspaced(&mut self, mut text: &str) {
        let mut has_unknown = false;
        while let Some(first) = text.chars().next() {
            let mut ends = text.char_indices().rev().map(|(at, c)| at + c.len_utf8());
            let found = ends.find_map(|end| Some((end, LEXICON.get(&text[..end])?)));
            self.known.extend(found.map(|(_, ideas)| ideas.clone()));
            has_unknown |= found.is_none();
            text = &text[found.map_or(first.len_utf8(), |(end, _)| end)..];
        }
        self.unknown += usize::from(has_unknown);
    }

    pub fn is_unknown(&self) -> bool {
        self.known.is_empty()
    }

    pub fn has(&self, idea: Idea) -> bool {
        self.known.iter().flatten().any(|&known| known == idea)
    }

    pub fn has_any(&self, ideas: &[Idea]) -> bool {
        ideas.iter().any(|&idea| self.has(idea))
    }

    /// Whether it says something, and each of its known words may stand for one of these.
    pub fn knows_only(&self, ideas: &[Idea]) -> bool {
        let is_among = |word: &Vec<Idea>| word.iter().any(|idea| ideas.contains(idea));
        !self.known.is_empty() && self.known.iter().all(is_among)
    }

    /// The same, with no word that is unknown.
    pub fn is_only(&self, ideas: &[Idea]) -> bool {
        self.unknown == 0 && self.knows_only(ideas)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plurals_compounds_and_unspaced_scripts_give_their_ideas() {
        use Idea::*;
        for (text, ideas) in [
            ("Stillstandszeiten", &[Stop, Time][..]),
            ("Ist-Zykluszeit", &[Actual, Cycle, Time]),
            ("LOTNAME", &[Part, Name]),
            ("Nº de máquinas", &[Id, Machine]),
            ("平均故障间隔时间", &[Mean, Stop, Between, Time]),
            ("実測サイクルタイム", &[Actual, Cycle, Time]),
            ("Écart-type", &[Spread]),
        ] {
            let wording = Wording::of(text);
            assert!(
                ideas.iter().all(|&idea| wording.has(idea)),
                "{text}: {wording:?}"
            );
            assert_eq!(wording.unknown, 0, "{text}");
        }
    }

    #[test]
    fn a_known_word_inside_an_unknown_one_says_nothing() {
        for text in ["Topstitch", "Sealine", "Endoscope", "Summit", "Jamb"] {
            assert!(Wording::of(text).known.is_empty(), "{text}");
        }
    }
}
