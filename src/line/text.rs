//! What a message about bad input needs: counts, a user's own words, and the word that was meant.

/// Significant digits that a few steps of arithmetic leave untouched.
const SOUND_DIGITS: usize = 12;
/// A larger number has more digits than it can vouch for, and takes an exponent.
const MOST_WRITTEN_OUT: f64 = 1e15;
/// Enough of a text to know it by, with room for the rest of the message.
pub const EXCERPT_CHARACTERS: usize = 40;
/// Jaro's measure rates unrelated words this much more alike than the edit distance does.
const JARO_DISCOUNT: f64 = 0.3;
/// Names that a message lists.
const MOST_LISTED: usize = 30;
/// A less alike word is no slip of the finger.
const LEAST_LIKENESS: f64 = 0.5;

/// The shortest writing of a number, without the noise that arithmetic leaves in its last digits.
pub fn plain(value: f64) -> String {
    let value = rounded(value, SOUND_DIGITS);
    if value.abs() < MOST_WRITTEN_OUT {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

pub fn grouped(count: u64) -> String {
    let digits = count.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// With a noun whose plural is regular.
pub fn counted(count: u64, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        grouped(count),
        if count == 1 { "" } else { "s" }
    )
}

/// Unlike a `Vec`'s `join`, it never holds all the pieces, which may be millions.
pub fn joined(pieces: impl Iterator<Item = String>, between: &str) -> String {
    pieces
        .reduce(|all, next| all + between + &next)
        .unwrap_or_default()
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    String::from_iter(
        letters
            .next()
            .into_iter()
            .flat_map(char::to_uppercase)
            .chain(letters),
    )
}

/// Text that a terminal shows and never obeys.
pub fn sanitised(text: &str) -> String {
    let reorders = |c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{2028}' | '\u{2029}');
    text.chars()
        .map(|c| match c {
            '\t' | '\n' | '\r' => ' ',
            _ if c.is_control() || reorders(c) => '?',
            _ => c,
        })
        .collect()
}

pub fn first_chars(text: &str, count: usize) -> &str {
    text.char_indices()
        .nth(count)
        .map_or(text, |(end, _)| &text[..end])
}

/// The start of a user's text, to quote in a message.
pub fn excerpt(text: &str) -> String {
    let start = first_chars(text, EXCERPT_CHARACTERS);
    sanitised(start) + if start.len() < text.len() { "..." } else { "" }
}

/// Finds a word among those allowed, or says which was probably meant.
pub fn choose<T: Copy>(word: &str, named: &[(&'static str, T)]) -> Result<T, String> {
    let folded = |word: &str| word.trim().to_lowercase().replace(['-', ' '], "_");
    if let Some((_, value)) = named.iter().find(|(name, _)| folded(name) == folded(word)) {
        return Ok(*value);
    }
    let names: Vec<_> = named.iter().map(|(name, _)| *name).collect();
    Err(format!(
        "`{}` is not known; {}",
        excerpt(word),
        suggestion(word, &names)
    ))
}

/// The name that a word is probably a slip for.
pub fn nearest<'a>(word: &str, names: &[&'a str]) -> Option<&'a str> {
    let word = excerpt(word).to_lowercase();
    let likeness = |name: &str| {
        let name = excerpt(name).to_lowercase();
        strsim::normalized_damerau_levenshtein(&word, &name)
            .max(strsim::jaro(&word, &name) - JARO_DISCOUNT)
    };
    let likest = names
        .iter()
        .copied()
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    likest.filter(|name| likeness(name) >= LEAST_LIKENESS)
}

pub fn suggestion(word: &str, names: &[&str]) -> String {
    match nearest(word, names) {
        Some(name) => format!("did you mean `{}`?", excerpt(name)),
        None => {
            let listed: Vec<String> = names
                .iter()
                .take(MOST_LISTED)
                .map(|name| excerpt(name))
                .collect();
            let rest = if names.len() > MOST_LISTED {
                ", ..."
            } else {
                ""
            };
            format!("use one of {}{rest}", listed.join(", "))
        }
    }
}
