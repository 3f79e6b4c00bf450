//! What the code of a number format means. The crates for these codes draw rounded text, where the
//! reader needs the unit and all the digits, and they take the `s` of `0 s` for a clock's seconds.

use std::cmp::Ordering;

use super::display::{Display, Inset, is_timed, multiplies};
use crate::line::text::first_chars;

/// Excel allows 255.
const MOST_CHARACTERS: usize = 1_000;
/// The plain format, as programs in several languages save it.
const GENERAL: [&str; 4] = ["general", "standard", "g/標準", "g/通用格式"];
const DIGITS_IN_A_GROUP: usize = 3;

/// The numbers that a section is for.
#[derive(Clone, Copy, Debug)]
pub struct Condition {
    /// How they may compare with the bound.
    orders: &'static [Ordering],
    bound: f64,
}

impl Condition {
    /// As in `>=1000`.
    pub fn parse(text: &str) -> Option<Self> {
        use Ordering::*;
        let (sign, bound) = text.split_at(text.find(|c| !"<>=!".contains(c))?);
        let orders: &[Ordering] = match sign {
            "<" => &[Less],
            "<=" => &[Less, Equal],
            "=" => &[Equal],
            ">=" => &[Equal, Greater],
            ">" => &[Greater],
            "<>" | "!=" => &[Less, Greater],
            _ => return None,
        };
        let bound = bound.trim().parse().ok()?;
        Some(Self { orders, bound })
    }

    fn holds(self, number: f64) -> bool {
        let order = number.partial_cmp(&self.bound);
        order.is_some_and(|order| self.orders.contains(&order))
    }
}

#[derive(Clone, Debug, PartialEq)]
enum Token {
    /// A place for a digit, or for the whole number.
    Digit,
    Point,
    Comma,
    Percent,
    Exponent,
    /// A letter of a date or a time, as it was typed.
    Letter(char),
    /// As in `[h]`.
    Elapsed(char),
    /// The place of a cell's text.
    At,
    Text(String),
}

/// One of the parts that semicolons divide a code into.
#[derive(Default)]
struct Code {
    condition: Option<Condition>,
    tokens: Vec<Token>,
}

fn text_of(tokens: &[Token]) -> String {
    let mut all = String::new();
    for token in tokens {
        match token {
            Token::Text(text) => all += text,
            Token::Letter(letter) => all.push(*letter),
            _ => {}
        }
    }
    all
}

impl Code {
    fn take_bracketed(&mut self, inside: &str) {
        let lower = inside.to_ascii_lowercase();
        if let Some(currency) = inside.strip_prefix('$') {
            // People put a unit in the place of a currency's sign.
            let sign = currency.split('-').next().unwrap_or("");
            if is_timed(sign) || multiplies(sign) {
                self.tokens.push(Token::Text(sign.into()));
            }
        } else if lower.chars().all(|c| "hms".contains(c)) {
            self.tokens.extend(lower.chars().next().map(Token::Elapsed));
        } else {
            self.condition = Condition::parse(inside).or(self.condition);
        }
    }

    fn all(code: &str) -> Vec<Self> {
        let mut all = Vec::new();
        let mut last = Self::default();
        let mut rest = first_chars(code, MOST_CHARACTERS).chars();
        loop {
            let ahead = rest.as_str();
            let starts = |word: &&str| {
                (ahead.get(..word.len())).is_some_and(|start| start.eq_ignore_ascii_case(word))
            };
            if let Some(general) = GENERAL.into_iter().find(starts) {
                last.tokens.push(Token::Digit);
                rest = ahead[general.len()..].chars();
                continue;
            }
            let Some(c) = rest.next() else {
                all.push(last);
                return all;
            };
            let token = match c {
                ';' => {
                    all.push(std::mem::take(&mut last));
                    continue;
                }
                '[' => {
                    last.take_bracketed(&String::from_iter(
                        rest.by_ref().take_while(|&c| c != ']'),
                    ));
                    continue;
                }
                // These only leave room, as wide as the next character or filled with it.
                '_' | '*' => {
                    rest.next();
                    continue;
                }
                '"' => Token::Text(rest.by_ref().take_while(|&c| c != '"').collect()),
                '\\' => Token::Text(rest.next().into_iter().collect()),
                '0' | '#' | '?' => Token::Digit,
                '.' => Token::Point,
                ',' => Token::Comma,
                '%' => Token::Percent,
                '@' => Token::At,
                'E' | 'e' if rest.as_str().starts_with(['+', '-']) => Token::Exponent,
                _ if "ydhmsYDHMS".contains(c) => Token::Letter(c),
                '$' | '€' | '£' | '¥' if !last.tokens.contains(&Token::Digit) => continue,
                '(' | ')' => continue,
                _ => Token::Text(c.into()),
            };
            last.tokens.push(token);
        }
    }

    fn as_time(&self) -> Display {
        let has = |letter: char| {
            self.tokens.iter().any(|token| {
                matches!(token, Token::Letter(it) | Token::Elapsed(it) if it.eq_ignore_ascii_case(&letter))
            })
        };
        let is_elapsed = (self.tokens.iter()).any(|token| matches!(token, Token::Elapsed(_)));
        if has('y') || has('d') || !(has('h') || has('s') || is_elapsed) {
            return Display::Date;
        }
        Display::Clock {
            has_seconds: has('s') || !has('h'),
            is_elapsed,
        }
    }

    /// `figure` runs from the first digit to the last. Marks that only group digits are no insets.
    fn insets(figure: &[Token]) -> Vec<Inset> {
        let whole = figure.split(|token| *token == Token::Point).next();
        let between = whole.unwrap_or_default().rsplit(|it| *it == Token::Digit);
        let mut insets = Vec::from_iter(between.enumerate().map(|(digits, tokens)| Inset {
            digits,
            text: text_of(tokens),
        }));
        insets.retain(|Inset { digits, text }| {
            let is_grouping = digits % DIGITS_IN_A_GROUP == 0 && ".,'’".contains(text.trim());
            *digits > 0 && !text.trim().is_empty() && !is_grouping
        });
        insets.reverse();
        let is_fraction = matches!(&insets[..], [only] if only.text.trim() == "/");
        if is_fraction || figure.contains(&Token::Exponent) {
            insets.clear();
        }
        insets
    }

    /// Each comma that ends the whole digits or the decimals divides the number by 1,000.
    fn scaling_commas(&self) -> u8 {
        let mut count = 0_u8;
        for (at, token) in self.tokens.iter().enumerate() {
            let is_other = |token: &&Token| **token != Token::Comma;
            let before = self.tokens[..at].iter().rfind(is_other);
            let after = self.tokens[at..].iter().find(is_other);
            let scales = *token == Token::Comma
                && matches!(before, Some(Token::Digit | Token::Point))
                && after != Some(&Token::Digit);
            count = count.saturating_add(scales.into());
        }
        count
    }

    fn display(&self) -> Display {
        let tokens = &self.tokens;
        let is_digit = |token: &Token| *token == Token::Digit;
        let first = tokens.iter().position(is_digit);
        let before = &tokens[..first.unwrap_or(tokens.len())];
        // After the digits, a letter is text even without its quotes.
        if (before.iter()).any(|token| matches!(token, Token::Letter(_) | Token::Elapsed(_))) {
            return self.as_time();
        }
        let Some((first, last)) = first.zip(tokens.iter().rposition(is_digit)) else {
            return Display::Words(text_of(tokens).trim().into());
        };
        if tokens.contains(&Token::Percent) {
            return Display::Percent;
        }
        let after = text_of(&tokens[last + 1..]);
        let mut insets = Self::insets(&tokens[first..=last]);
        if !insets.is_empty() {
            insets.push(Inset {
                digits: 0,
                text: after,
            });
            return Display::Spliced(insets);
        }
        match (
            Display::labelled(&(text_of(before) + &after)),
            self.scaling_commas(),
        ) {
            (display, 0) => display,
            (Display::Labelled(label), commas) => Display::Scaled { commas, label },
            (_, commas) => Display::Scaled {
                commas,
                label: String::new(),
            },
        }
    }
}

#[derive(Clone, Debug)]
struct Section {
    /// `None` for every number that no earlier section is for.
    condition: Option<Condition>,
    display: Display,
}

/// What a format does to a cell of text.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum OfText {
    #[default]
    AsItIs,
    Followed(String),
    Hidden,
}

#[derive(Clone, Debug, Default)]
pub struct Format {
    sections: Vec<Section>,
    pub of_text: OfText,
}

impl From<Display> for Format {
    fn from(display: Display) -> Self {
        Self {
            sections: vec![Section {
                condition: None,
                display,
            }],
            of_text: OfText::AsItIs,
        }
    }
}

impl Format {
    /// The sections are for numbers above 0, below it and equal to it, unless they say otherwise,
    /// and the last may be for text.
    pub fn parse(code: &str) -> Self {
        const OF_NUMBERS: usize = 3;
        if code.trim().is_empty() {
            return Self::default();
        }
        let mut codes = Code::all(code);
        let has_fourth = codes.len() > OF_NUMBERS;
        let of_text = codes.pop_if(|last| has_fourth || last.tokens.contains(&Token::At));
        let of_text = of_text.map_or(OfText::AsItIs, |Code { tokens, .. }| {
            let after = tokens.rsplit(|token| *token == Token::At).next();
            match Display::labelled(&text_of(after.unwrap_or_default())) {
                _ if tokens.is_empty() => OfText::Hidden,
                Display::Labelled(label) if tokens.contains(&Token::At) => OfText::Followed(label),
                _ => OfText::AsItIs,
            }
        });
        let usual: &[&str] = match codes.len() {
            0 | 1 => &[],
            2 => &[">=0"],
            _ => &[">0", "<0"],
        };
        let section = |(index, code): (usize, &Code)| Section {
            condition: (code.condition).or_else(|| Condition::parse(usual.get(index)?)),
            display: code.display(),
        };
        Self {
            sections: codes.iter().enumerate().map(section).collect(),
            of_text,
        }
    }

    /// The formats that Excel knows by number.
    pub fn built_in(number: u32) -> Self {
        Self::parse(match number {
            9 | 10 => "0%",
            14..=17 | 22 | 27..=31 | 36 | 50..=58 => "d",
            18 | 20 | 32 | 34 => "h:mm",
            19 | 21 | 33 | 35 | 45 | 47 => "h:mm:ss",
            46 => "[h]:mm:ss",
            _ => "",
        })
    }

    /// Adds a section of one code, as OpenDocument lists them.
    pub fn add_section(&mut self, condition: Option<Condition>, code: &str) {
        let code = Code::all(code).swap_remove(0);
        if !code.tokens.contains(&Token::At) {
            let display = code.display();
            self.sections.push(Section { condition, display });
        }
    }

    pub fn display_of(&self, number: f64) -> &Display {
        let holds = |section: &&Section| section.condition.is_none_or(|it| it.holds(number));
        let mut displays = self.sections.iter().map(|section| &section.display);
        match self.sections.iter().find(holds).map(|it| &it.display) {
            // A dash or a blank is how accounts write 0.
            Some(own @ Display::Words(words))
                if number == 0.0 && !words.contains(char::is_alphabetic) =>
            {
                displays
                    .find(|it| !matches!(it, Display::Words(_)))
                    .unwrap_or(own)
            }
            display => display.unwrap_or(&Display::Plain),
        }
    }
}
