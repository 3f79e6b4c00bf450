//! Where a large line file's bulk lies: in lists of times, and in runs of comments and blank lines.

use std::ops::Range;

use strum::VariantArray;
use toml_parser::Source;
use toml_parser::lexer::{Token, TokenKind};

use crate::line::{Key, Kind, limits};

/// Few enough that all the shorter stretches of a file are no burden together.
const LEAST_BYTES: usize = 80;
/// A list is parsed so much at a time.
const PIECE_BYTES: usize = 1 << 16;

#[derive(Clone, Debug)]
pub struct List {
    pub items: usize,
    /// Together they are all that stands between its brackets. Each holds whole items.
    pub pieces: Vec<Range<usize>>,
}

pub struct Stretch {
    pub range: Range<usize>,
    /// `None` for whole lines of comments and blanks, less the last line feed.
    pub list: Option<List>,
}

#[derive(Default)]
pub struct Bulk {
    /// In the order of the text.
    pub stretches: Vec<Stretch>,
    /// Where the rest of the text passes its limit, and the search stopped.
    pub excess: Option<usize>,
}

fn range(token: Token) -> Range<usize> {
    token.span().start()..token.span().end()
}

fn names_times(word: &str) -> bool {
    let mut keys = Key::VARIANTS.iter();
    keys.any(|key| key.name() == word.trim_matches(['"', '\'']) && key.kind() == Kind::Times)
}

/// Takes the tokens up to the next bracket, which in a sound file closes the list.
fn list_from(
    start: usize,
    tokens: &mut std::iter::Peekable<impl Iterator<Item = Token>>,
) -> Stretch {
    use TokenKind::*;
    let is_within = |token: &Token| {
        !matches!(
            token.kind(),
            LeftSquareBracket
                | RightSquareBracket
                | LeftCurlyBracket
                | RightCurlyBracket
                | Equals
                | Eof
        )
    };
    let (mut items, mut is_in_item) = (0, false);
    let (mut pieces, mut piece) = (Vec::new(), start..start);
    while let Some(token) = tokens.next_if(is_within) {
        piece.end = token.span().end();
        match token.kind() {
            Whitespace | Newline | Comment => {}
            Comma => {
                is_in_item = false;
                if piece.len() >= PIECE_BYTES {
                    pieces.push(piece.clone());
                    piece.start = piece.end;
                }
            }
            _ => items += usize::from(!std::mem::replace(&mut is_in_item, true)),
        }
    }
    let range = start..piece.end;
    pieces.push(piece);
    let list = Some(List { items, pieces });
    Stretch { range, list }
}

/// Whole lines with nothing but comments and blanks.
#[derive(Default)]
struct Gap {
    lines: Range<usize>,
    first_blank: Option<Range<usize>>,
    last_blank: Option<Range<usize>>,
}

impl Gap {
    fn add(&mut self, line: Range<usize>, is_blank: bool) {
        if self.lines.is_empty() {
            self.lines.start = line.start;
        }
        self.lines.end = line.end;
        if is_blank {
            self.first_blank.get_or_insert(line.clone());
            self.last_blank = Some(line);
        }
    }

    /// Its outer blank lines stay, since they say which station a comment belongs to.
    fn stretches(self) -> impl Iterator<Item = Stretch> {
        let Range { start, end } = self.lines;
        let [first, last] = [self.first_blank, self.last_blank].map(|it| it.unwrap_or(end..end));
        let parts = [start..first.start, first.end..last.start, last.end..end];
        let long = parts.into_iter().filter(|part| part.len() > LEAST_BYTES);
        long.map(|part| Stretch {
            range: part.start..part.end - 1,
            list: None,
        })
    }
}

impl Bulk {
    pub fn of(text: &str) -> Self {
        let mut bulk = Self::default();
        let mut tokens = Source::new(text).lex().peekable();
        let mut gap = Gap::default();
        let mut line_start = 0;
        // The first token of this line, and the last two of any, that are not spaces.
        let mut opening = None;
        let mut latest: [Option<Token>; 2] = [None; 2];
        let mut count = 0;
        while let Some(token) = tokens.next() {
            let Range { start, end } = range(token);
            match token.kind() {
                TokenKind::Whitespace => {}
                TokenKind::Comment => drop(opening.get_or_insert(TokenKind::Comment)),
                TokenKind::Newline => {
                    if let first @ (None | Some(TokenKind::Comment)) = opening.take() {
                        gap.add(line_start..end, first.is_none());
                    }
                    line_start = end;
                }
                kind => {
                    opening.get_or_insert(kind);
                    bulk.stretches.extend(std::mem::take(&mut gap).stretches());
                    if let (TokenKind::LeftSquareBracket, [Some(key), Some(sign)]) = (kind, latest)
                        && sign.kind() == TokenKind::Equals
                        && names_times(&text[range(key)])
                    {
                        let list = Some(list_from(end, &mut tokens));
                        bulk.stretches
                            .extend(list.filter(|it| it.range.len() > LEAST_BYTES));
                    }
                    latest = [latest[1], Some(token)];
                    count += 1;
                    if count > limits::WORDS.most {
                        bulk.excess = Some(start);
                        break;
                    }
                }
            }
        }
        bulk
    }
}
