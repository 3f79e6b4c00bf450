//! The vocabulary, from the files in `languages/`.
//!
//! A file has three sections of named lists. `ideas` are what headings are made of, and their plurals
//! and compounds follow by rule. `headings` and `reasons` are searched for in a log's headings and
//! cells, and a `*` in them stands for any letters. Everywhere, spaces part the entries, a `-` joins the
//! words of a phrase, and case and accents do not matter.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

const LANGUAGES: [&str; 19] = [
    include_str!("languages/en.toml"),
    include_str!("languages/pt.toml"),
    include_str!("languages/ru.toml"),
    include_str!("languages/cs.toml"),
    include_str!("languages/hu.toml"),
    include_str!("languages/tr.toml"),
    include_str!("languages/ro.toml"),
    include_str!("languages/de.toml"),
    include_str!("languages/it.toml"),
    include_str!("languages/ko.toml"),
    include_str!("languages/id.toml"),
    include_str!("languages/nl.toml"),
    include_str!("languages/fr.toml"),
    include_str!("languages/vi.toml"),
    include_str!("languages/sv.toml"),
    include_str!("languages/zh.toml"),
    include_str!("languages/pl.toml"),
    include_str!("languages/es.toml"),
    include_str!("languages/ja.toml"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Section {
    Ideas,
    Headings,
    Reasons,
}

type Language = BTreeMap<Section, BTreeMap<String, String>>;

static VOCABULARY: LazyLock<[Language; LANGUAGES.len()]> =
    LazyLock::new(|| LANGUAGES.map(|text| toml::from_str(text).unwrap_or_default()));

/// One list's entries in every language.
pub fn entries(section: Section, list: &str) -> impl Iterator<Item = &'static str> {
    let each = VOCABULARY
        .iter()
        .filter_map(move |language| language.get(&section)?.get(list));
    each.flat_map(|entries| entries.split_whitespace())
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use strum::IntoEnumIterator;

    use super::*;
    use crate::files::tables::words::{Idea, words};

    #[test]
    fn every_file_is_read_and_names_only_lists_that_english_has() {
        let english = &VOCABULARY[0];
        for text in LANGUAGES {
            for (section, lists) in toml::from_str::<Language>(text).unwrap() {
                for list in lists.keys() {
                    assert!(
                        english[&section].contains_key(list),
                        "{list} in {}",
                        &text[..12]
                    );
                }
            }
        }
        let ideas = BTreeSet::from_iter(Idea::iter().map(<&str>::from));
        assert_eq!(
            ideas,
            english[&Section::Ideas]
                .keys()
                .map(String::as_str)
                .collect()
        );
    }

    /// Without its accents, a word of one language may be another's with another meaning.
    #[test]
    fn no_word_has_two_ideas_but_those_that_are_known_to() {
        let mut ideas: BTreeMap<String, BTreeSet<&str>> = BTreeMap::new();
        for idea in Idea::iter().map(<&str>::from) {
            for entry in entries(Section::Ideas, idea) {
                ideas
                    .entry(words(entry).join(" "))
                    .or_default()
                    .insert(idea);
            }
        }
        ideas.retain(|_, ideas| ideas.len() > 1);
        let found = Vec::from_iter(ideas.keys().map(String::as_str)).join(" ");
        let known = "bewerking entrada islem mesure proces proceso \
            process processo prozess releve saida salida tag σ";
        assert_eq!(found, known, "{ideas:?}");
    }
}
