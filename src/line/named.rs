//! The words by which files and flags choose among a few things.

use super::text::choose;

/// Public enums implement this by hand, since what strum derives would join the public API.
pub trait Named: Copy + 'static {
    const ALL: &'static [Self];

    fn name(self) -> &'static str;

    fn names() -> Vec<&'static str> {
        Self::ALL.iter().map(|value| value.name()).collect()
    }

    /// The value that a word names, or else which word was probably meant.
    fn from_word(word: &str) -> Result<Self, String> {
        let named: Vec<_> = Self::ALL
            .iter()
            .map(|&value| (value.name(), value))
            .collect();
        choose(word, &named)
    }
}

impl<T: Copy + strum::VariantArray + Into<&'static str>> Named for T {
    const ALL: &'static [Self] = Self::VARIANTS;

    fn name(self) -> &'static str {
        self.into()
    }
}
