//! What copying a line file from a web page, a chat or a mail leaves in it.

const FENCES: [&str; 2] = ["```", "~~~"];
/// TOML's quotes, each before the shorter one that it starts with.
const QUOTES: [&str; 4] = ["\"\"\"", "'''", "\"", "'"];

fn is_odd_space(c: char) -> bool {
    !c.is_ascii() && (c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}'))
}

/// One line with plain spaces outside its strings and its comment. `open` is the quote of a string
/// that goes on from the line before, and becomes that of one that goes on to the next.
fn with_plain_spaces(line: &str, open: &mut Option<&'static str>) -> String {
    let mut plain = String::new();
    let mut rest = line;
    while let Some(c) = rest.chars().next() {
        let quote = QUOTES.into_iter().find(|quote| rest.starts_with(quote));
        let length = match (*open, quote) {
            (None, Some(quote)) => open.insert(quote).len(),
            (None, None) if c == '#' => rest.len(),
            (Some(quote), _) if rest.starts_with(quote) => open.take().map_or(0, str::len),
            (Some(quote), _) if c == '\\' && quote.starts_with('"') => {
                rest.chars().take(2).map(char::len_utf8).sum()
            }
            _ => c.len_utf8(),
        };
        let (piece, after) = rest.split_at(length);
        plain.push_str(if open.is_none() && is_odd_space(c) {
            " "
        } else {
            piece
        });
        rest = after;
    }
    *open = open.filter(|quote| quote.len() > 1);
    plain
}

/// The text less a Markdown fence and with plain spaces, where that changes it. Each line stays
/// where it was, and any words outside the fence become comments.
pub fn tidied(text: &str) -> Option<String> {
    if !text.contains(is_odd_space) && !FENCES.iter().any(|fence| text.contains(fence)) {
        return None;
    }
    let mut open = None;
    let mut fences = Vec::new();
    let mut plain = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let is_fence = |fence: &&str| line.trim_start().starts_with(fence);
        if open.is_none() && FENCES.iter().any(is_fence) {
            fences.push(plain.len());
            plain.extend(line.ends_with('\n').then_some('\n'));
        } else {
            plain += &with_plain_spaces(line, &mut open);
        }
    }
    if let [first, .., last] = fences[..] {
        let [before, after] = [&plain[..first], &plain[last..]].map(with_prose_as_comments);
        plain = [&before, &plain[first..last], &after].concat();
    }
    Some(plain).filter(|tidied| tidied != text)
}

fn with_prose_as_comments(text: &str) -> String {
    let marked = |line| [if is_prose(line) { "# " } else { "" }, line];
    text.split_inclusive('\n').flat_map(marked).collect()
}

fn is_prose(line: &str) -> bool {
    line.trim_start().starts_with(char::is_alphabetic) && !line.contains('=')
}

#[cfg(test)]
mod tests {
    use super::tidied;

    #[test]
    fn a_fence_goes_and_the_words_round_it_stay_as_comments() {
        assert_eq!(
            tidied("Here it's:\n```toml\n[[station]]\nmean = 4\n```\nThanks\n").unwrap(),
            "# Here it's:\n\n[[station]]\nmean = 4\n\n# Thanks\n"
        );
    }

    #[test]
    fn odd_spaces_stay_in_names_and_comments() {
        let text = "\u{a0}name\u{a0}=\u{202f}\"A\u{a0}\\\"\u{a0}1\"\u{a0}# B\u{a0}2\n";
        assert_eq!(
            tidied(text).unwrap(),
            " name = \"A\u{a0}\\\"\u{a0}1\" # B\u{a0}2\n"
        );
        assert_eq!(tidied("name = \"\"\"\n```\n\u{a0}\"\"\"\n"), None);
    }
}
