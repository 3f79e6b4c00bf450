//! A cursor over the text of a date or a time.

/// More would overflow, and belong to no date.
const MOST_DIGITS: usize = 9;

#[derive(Clone, Copy)]
pub struct Digits {
    pub value: u32,
    pub count: usize,
}

#[derive(Clone, Copy)]
pub struct Scanner<'a>(pub &'a str);

impl<'a> Scanner<'a> {
    fn take(&mut self, is_wanted: impl Fn(char) -> bool) -> &'a str {
        let end = self.0.find(|c| !is_wanted(c)).unwrap_or(self.0.len());
        let (taken, rest) = self.0.split_at(end);
        self.0 = rest;
        taken
    }

    /// Goes back to where it was if nothing is found.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        read(&mut ahead).inspect(|_| *self = ahead)
    }

    pub fn digits(&mut self) -> Option<Digits> {
        let digits = self.take(|c| c.is_ascii_digit());
        let value = digits
            .parse()
            .ok()
            .filter(|_| digits.len() <= MOST_DIGITS)?;
        Some(Digits {
            value,
            count: digits.len(),
        })
    }

    /// Takes those that end the text.
    pub fn last_digits(&mut self) -> Option<Digits> {
        let (rest, last) = self.0.rsplit_once(' ')?;
        self.0 = rest;
        Scanner(last).digits()
    }

    /// The digits after a decimal mark.
    pub fn fraction(&mut self) -> f64 {
        let digits = self.take(|c| c.is_ascii_digit()).bytes().rev();
        digits.fold(0.0, |sum, digit| (sum + f64::from(digit - b'0')) / 10.0)
    }

    pub fn word(&mut self) -> &'a str {
        self.take(char::is_alphabetic)
    }

    /// The index of the next word in a list, whatever its case.
    pub fn word_of(&mut self, words: &[&str]) -> Option<usize> {
        self.attempt(|text| {
            let word = Some(text.word()).filter(|word| !word.is_empty())?;
            words
                .iter()
                .position(|known| known.eq_ignore_ascii_case(word))
        })
    }

    pub fn is_before(self, marks: &str) -> bool {
        self.0.starts_with(|c| marks.contains(c))
    }

    pub fn one_of(&mut self, marks: &str) -> Option<char> {
        let mark = self.0.chars().next().filter(|&c| marks.contains(c))?;
        self.0 = &self.0[mark.len_utf8()..];
        Some(mark)
    }

    /// Any kind of space counts as one.
    pub fn skip(&mut self, marks: &str) {
        self.take(|c| c.is_whitespace() || marks.contains(c));
    }
}
