//! Sums of money as people type them: `42,000`, `€ 42.000`, `42k`.

use super::quantity::{Decimal, could_be_grouped, narrowed, number, split_number};
use super::text::{excerpt, plain, rounded};

const CURRENCIES: [&str; 12] = [
    "us$", "€", "$", "£", "¥", "₹", "eur", "usd", "gbp", "chf", "kr", "zł",
];
/// Fewer than a float holds, so that `1.1k` is whole.
const DIGITS: usize = 12;

/// What a word such as `k` or `TEUR` multiplies a sum by.
pub fn multiplier(word: &str) -> Option<f64> {
    match word.to_lowercase().as_str() {
        "k" | "keur" | "kusd" | "kgbp" | "teur" | "tsd" | "thousand" | "thousands" | "000"
        | "000s" | "1000" => Some(1e3),
        "m" | "meur" | "musd" | "mio" | "million" | "millions" => Some(1e6),
        _ => None,
    }
}

/// A sum's digits, apart from what stands round them.
pub struct Sum {
    pub digits: String,
    pub multiplier: Option<f64>,
}

impl Sum {
    pub fn split(text: &str) -> Result<Self, String> {
        let lower = narrowed(text).to_lowercase();
        let bare = (CURRENCIES.iter()).fold(lower, |text, sign| text.replace(sign, ""));
        let (digits, word) = split_number(bare.trim().trim_end_matches(",-"));
        let multiplier = multiplier(word.trim());
        if digits.is_empty() || (!word.is_empty() && multiplier.is_none()) {
            let text = excerpt(text);
            return Err(format!("`{text}` is not a price; write one such as 42000"));
        }
        Ok(Self {
            digits: digits.into(),
            multiplier,
        })
    }

    /// Money is whole, so a mark before three digits groups them, unless the sum is in thousands.
    pub fn ungrouped(&self) -> String {
        let groups = |mark| could_be_grouped(&self.digits, |c| c == mark);
        match self.multiplier.is_none() && (groups('.') || groups(',')) {
            true => self.digits.replace(['.', ','], ""),
            false => self.digits.clone(),
        }
    }

    /// The sum, given the number that its digits make.
    pub fn whole(&self, number: f64) -> Result<u64, String> {
        match rounded(number * self.multiplier.unwrap_or(1.0), DIGITS) {
            sum if sum < 0.0 => Err(format!("{} is negative; use 0 or more", plain(sum))),
            sum if sum.fract() != 0.0 => Err(format!(
                "{} is not whole; round it, or give every price in cents",
                plain(sum)
            )),
            sum => Ok(sum as u64),
        }
    }
}

pub fn parse(text: &str) -> Result<u64, String> {
    let sum = Sum::split(text)?;
    sum.whole(number(&sum.ungrouped(), Decimal::Unknown)?)
}

/// In a file or a flag `60.000` is the number 60, which much of the world would not expect.
pub fn doubt(text: &str) -> Option<String> {
    let whole = text.trim().strip_suffix(".000")?;
    (!whole.contains('.') && could_be_grouped(whole, |_| false))
        .then(|| format!("{whole}.000 is read as {whole}; write {whole}000 for thousands"))
}

/// As [`parse`], but a plain whole number is that number, whatever zeros follow its point.
pub fn parse_stored(text: &str) -> Result<u64, String> {
    match number(text, Decimal::Point) {
        Ok(whole) if whole >= 0.0 && whole.fract() == 0.0 => Ok(whole as u64),
        _ => parse(text),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_are_read_as_people_write_them() {
        for text in [
            "42500",
            "42,500",
            "42.500",
            "42 500",
            "42'500",
            "€42.500,-",
            "$42,500.00",
            "42.5k",
            "42,5 kEUR",
            "USD 0.0425M",
            "４２５００",
        ] {
            assert_eq!(parse(text), Ok(42_500), "{text}");
            assert_eq!(parse_stored(text), Ok(42_500), "{text}");
        }
        for text in [
            "", "k", "tbd", "-5", "4.5", "40-50k", "5 s", "1,500k", "nan",
        ] {
            assert!(parse(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_stored_number_keeps_its_point_and_is_doubted() {
        assert_eq!(
            (parse("60.000"), parse_stored("60.000")),
            (Ok(60_000), Ok(60))
        );
        assert!(doubt("60.000").unwrap().contains("write 60000"));
        assert_eq!(
            ["60.0", "6000.000", "1.000.000"].map(doubt),
            [None, None, None]
        );
    }
}
