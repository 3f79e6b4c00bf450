//! Distributions by the names and the notations that sheets give them: `exp`, `TRIA(30, 40, 70)`.

use super::wording::words;
use crate::line::{Family, Named};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DistributionKind {
    Of(Family),
    Fixed,
    Triangular,
    /// Of this many stages, where the name says.
    Erlang(Option<u32>),
    /// Measured times, which stand elsewhere.
    Samples,
}

/// Each law's short names, and the beginnings of its long ones.
const NAMES: [(DistributionKind, &str, &str); 11] = [
    (
        DistributionKind::Of(Family::Lognormal),
        "logn ln",
        "lognorm logarytm 对数正态 対数正規",
    ),
    (
        DistributionKind::Of(Family::Exponential),
        "exp expo negexp ustel",
        "expon espon negativeexp negexp markov wyklad экспон 指数 负指数 指數",
    ),
    (
        DistributionKind::Of(Family::Normal),
        "n norm",
        "normal normaal gauss нормал 正态 正規 常態",
    ),
    (
        DistributionKind::Of(Family::Uniform),
        "u unif",
        "uniform gleichvert rechteck rectang jednostajn rownomiern rovnomern likformig duzgun \
            tekduze равномер 均匀 一様",
    ),
    (
        DistributionKind::Of(Family::Gamma),
        "gamm",
        "gamma gama 伽马",
    ),
    (
        DistributionKind::Of(Family::Weibull),
        "weib",
        "weibul 威布尔",
    ),
    (DistributionKind::Of(Family::Phase), "ph", "phase cox"),
    (
        DistributionKind::Fixed,
        "const det fix fixe fest fijo fija fixo fixa fisso fissa vast staly stala sabit",
        "constan costan konstan fixed determin постоян 固定 常数 一定",
    ),
    (
        DistributionKind::Triangular,
        "tri tria triang",
        "triang dreieck trojkat trojuh driehoek ucgen треугол 三角",
    ),
    (DistributionKind::Erlang(None), "erla", "erlang"),
    (DistributionKind::Samples, "samples", "empiri"),
];

#[derive(Clone, Debug, PartialEq)]
pub struct Distribution<'a> {
    pub law: DistributionKind,
    /// What stands in its brackets.
    pub parameters: Vec<&'a str>,
}

impl DistributionKind {
    pub fn named(text: &str) -> Option<Self> {
        let words = words(text);
        let word = words.concat();
        let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
        let is_it = |short: &str, long: &str, word: &str| {
            short.split(' ').any(|short| short == word)
                || long.split(' ').any(|long| word.starts_with(long))
        };
        let find = |word: &str| {
            NAMES
                .iter()
                .find(|(_, short, long)| is_it(short, long, word))
        };
        // As in `Loi normale`.
        let by_last_word = || find(words.last().filter(|last| last.len() > 2)?);
        match find(stem).or_else(by_last_word)?.0 {
            Self::Erlang(_) => Some(Self::Erlang(
                word[stem.len()..].parse().ok().filter(|&stages| stages > 0),
            )),
            law => (stem.len() == word.len()).then_some(law),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Of(family) => family.name(),
            Self::Fixed => "fixed",
            Self::Triangular => "triangular",
            Self::Erlang(_) => "Erlang",
            Self::Samples => "measured",
        }
    }
}

impl<'a> Distribution<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        if text.starts_with(|c: char| !c.is_alphabetic()) {
            return None;
        }
        let (name, inside) = text.split_once(['(', '[']).unwrap_or((text, ""));
        let inside = inside.strip_suffix([')', ']']).unwrap_or(inside);
        let separator = if inside.contains(';') { ';' } else { ',' };
        let has_numbers = inside.contains(|c: char| c.is_ascii_digit());
        Some(Self {
            law: DistributionKind::named(name)?,
            parameters: inside
                .split(separator)
                .map(str::trim)
                .filter(|_| has_numbers)
                .collect(),
        })
    }
}
