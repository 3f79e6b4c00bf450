//! Which station a log's name for a machine stands for, where the two are not the same.

use crate::files::tables::words::{Text, words};

/// The letters and the number of a code such as `OP40`.
#[derive(PartialEq)]
struct Code(String, u64);

/// A name as its codes and its other words.
struct Pieces {
    codes: Vec<Code>,
    words: Vec<String>,
}

/// A longer word before a number is a name, and the number tells its machines apart.
const MOST_LETTERS: usize = 4;
/// A shorter name is one letter from too many others.
const LEAST_FOR_A_SLIP: usize = 5;

impl Pieces {
    fn of(name: &str) -> Self {
        let mut pieces = Self {
            codes: Vec::new(),
            words: Vec::new(),
        };
        let text = Text::of(name);
        let mut all = text.pieces().peekable();
        while let Some(word) = all.next() {
            let number = all
                .peek()
                .and_then(|next| next.parse().ok())
                .filter(|_| word.len() <= MOST_LETTERS && word.starts_with(char::is_alphabetic));
            match number {
                Some(number) => {
                    pieces.codes.push(Code(word.into(), number));
                    all.next();
                }
                None => pieces.words.push(word.into()),
            }
        }
        pieces
    }

    /// Those of its words that say something which the other name does not.
    fn adds_to(&self, other: &Self) -> bool {
        self.words.iter().any(|word| {
            word.len() > 1 && word.starts_with(char::is_alphabetic) && !other.words.contains(word)
        })
    }
}

/// A name without its case, its spacing, and the marks that systems put for a space.
pub fn loosely(name: &str) -> String {
    words(name).concat()
}

fn only(mut found: impl Iterator<Item = usize>) -> Option<usize> {
    found.next().filter(|_| found.next().is_none())
}

/// The one station whose codes are all in a name that says nothing else, as `OP40 Drill` is for
/// `L3-OP40`.
pub fn by_code(name: &str, stations: &[String]) -> Option<usize> {
    let own = Pieces::of(name);
    only((0..stations.len()).filter(|&at| {
        let station = Pieces::of(&stations[at]);
        !station.codes.is_empty()
            && station.codes.iter().all(|code| own.codes.contains(code))
            && !own.adds_to(&station)
    }))
}

/// A station that a name may be for.
#[derive(Clone, Copy, PartialEq)]
pub struct Likeness {
    pub station: usize,
    /// The name has other words too, so it may well be another machine's.
    pub has_more: bool,
}

pub fn likest(name: &str, stations: &[String]) -> Option<Likeness> {
    let (own, pieces) = (loosely(name), Pieces::of(name));
    let digits = |text: &str| String::from_iter(text.chars().filter(char::is_ascii_digit));
    // A number after a name that has none tells its machines apart.
    let stem = own.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_slip = |other: &str| {
        let own = if digits(other).is_empty() { stem } else { &own };
        own.len().max(other.len()) >= LEAST_FOR_A_SLIP
            && digits(other) == digits(own)
            && strsim::osa_distance(own, other) <= 1
    };
    let holds = |other: &str| {
        other.contains(char::is_alphabetic)
            && own.contains(other)
            && (digits(other).is_empty() || digits(other) == digits(&own))
    };
    let plain = by_code(name, stations)
        .or_else(|| only((0..stations.len()).filter(|&at| is_slip(&loosely(&stations[at])))));
    plain
        .map(|station| Likeness {
            station,
            has_more: false,
        })
        .or_else(|| {
            let station = (0..stations.len())
                .filter(|&at| holds(&loosely(&stations[at])))
                .max_by_key(|&at| stations[at].len())?;
            Some(Likeness {
                station,
                has_more: pieces.adds_to(&Pieces::of(&stations[station])),
            })
        })
}
